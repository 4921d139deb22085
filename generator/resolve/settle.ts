// Takes out what features and deviations remove, and works out what each node inherits.
import { quote } from "../../runtime/yang/text.js";
import { first, isYang11 } from "../parse/statement.js";
import type { Context } from "./context.js";
import { type Draft, type DraftKind, withoutProperties } from "./draft.js";
import { isKey } from "./lists.js";
import { resolveNamesakes } from "./namesakes.js";

const NOT_DATASTORE = new Set<DraftKind>(["rpc", "action", "notification", "structure"]);

export function settle(parent: Draft, context: Context): void {
  const { features, failures, library } = context;
  for (const draft of parent.children) {
    try {
      if (isKey(draft)) keepKey(draft, parent, context);
      draft.removal ??= features.whyOff(draft.properties);
    } catch (error) {
      failures.blame(library.culpritFor(draft.module), error);
    }
    draft.message = NOT_DATASTORE.has(draft.kind) ? draft : parent.message;
    draft.config =
      draft.message !== undefined || (parent.config && first(draft.properties, "config")?.argument !== "false");
    if (draft.children.length > 0) settle(draft, context);
  }
  if (parent.children.some(({ removal }) => removal !== undefined)) prune(parent);
  // The top level waits until the structures, which have names of their own, are sorted out.
  if (parent.kind !== "root" && parent.removal === undefined) resolveNamesakes(parent, context);
}

/** An operation keeps its input and output, emptied, and a case in short form goes with its only node. */
export function prune(parent: Draft): void {
  if (parent.kind === "rpc" || parent.kind === "action") {
    for (const side of parent.children.filter(({ removal }) => removal !== undefined)) {
      for (const child of side.children) child.removal ??= side.removal;
      Object.assign(side, { removal: undefined, properties: [] });
      prune(side);
    }
    return;
  }
  const removed = parent.children.filter(({ removal }) => removal !== undefined);
  parent.removed = [...(parent.removed ?? []), ...removed];
  parent.children = parent.children.filter(({ removal }) => removal === undefined);
  const isShortCase = parent.kind === "case" && parent.statement === removed[0]?.statement;
  if (isShortCase && parent.children.length === 0) parent.removal ??= removed[0]?.removal;
}

/** An entry cannot do without its key, whatever is said of the leaf. */
function keepKey(key: Draft, list: Draft, { warnings, features }: Context): void {
  const subject = `the key ${quote(key.name)}`;
  if (key.removal !== undefined)
    warnings.tolerate("conditionalKey", key.deviation!, `${subject} cannot be marked not-supported`);
  key.removal = undefined;
  const [when, condition, config] = ["when", "if-feature", "config"].map((keyword) => first(key.properties, keyword));
  if (when) warnings.tolerate("conditionalKey", when, `${subject} cannot depend on a when`);
  // YANG 1.0 did not forbid it.
  if (condition && (isYang11(condition) || (features.allow(list.properties) && !features.allow([condition])))) {
    warnings.tolerate("conditionalKey", condition, `${subject} cannot depend on a feature`);
  }
  const isState = config?.argument === "false" && list.config && !list.message;
  if (isState) warnings.tolerate("conditionalKey", key.statement, `${subject} is state in a configuration list`);
  if (when || condition || isState) withoutProperties(key, "when", "if-feature", "config");
}
