// Checks a payload whose place in the schema is known.
import { type CheckOptions, type Context, createContext } from "../check/context.js";
import { checkMembers, type Document, parentNode } from "../check/document.js";
import { StructureCheck } from "../check/structure.js";
import { checkAgainstTarget, type Place, type Target } from "../place/target.js";
import { locate } from "../report/location.js";
import type { Verdict } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { DROPPED } from "../xpath/instance.js";
import type { Payload } from "./payload.js";

export interface ReadOptions extends CheckOptions {
  /** Where the payload is sent or comes from. Left out, its place is found from its root. */
  readonly target?: Target | undefined;
}

export interface CheckResult extends Verdict {
  /** The data, normalised; only when it is valid. */
  readonly document?: Document;
}

export function checkAt(model: Model, payload: Payload, place: Place, options: ReadOptions): CheckResult {
  try {
    return checkOnce(createContext(model, place.parent, options), payload, place, options.target);
  } catch (error) {
    // A rule elsewhere looked into a list that had been let go, so it is read again and kept.
    if (error === DROPPED) return checkAt(model, payload, place, { ...options, verdictOnly: false });
    throw error;
  }
}

function checkOnce(context: Context, payload: Payload, place: Place, target: Target | undefined): CheckResult {
  const { model, options, report } = context;
  const { parent } = place;
  const structure = new StructureCheck(context);
  const node = parentNode(model, parent);
  const at = locate(undefined, node);
  const knownRoot = place.root && payload.root && { written: payload.root, node: place.root };
  const { members, root } = payload.members(context, structure, node, knownRoot);
  const checked = checkMembers(context, structure, { parent, node, members }, isWholeDatastore(place, target), root);
  if (target) checkAgainstTarget(context, at, checked, target, place);
  if (payload.hadEventTime)
    report.add(at, { severity: "info", tag: "left-out", message: "the envelope's eventTime is left out" });
  return withDocument(
    report.result(payload.locator),
    options.verdictOnly ? undefined : { parent, node, members: checked },
  );
}

function isWholeDatastore({ parent, root }: Place, target: Target | undefined): boolean {
  const namesDatastore = !target || (target.path.length === 0 && target.method !== "POST");
  return namesDatastore && parent.length === 0 && root?.isData !== false;
}

/** Checks nodes at a known place. With an empty `parent` they are the whole datastore, unless `isFragment` is set. */
export function checkDocument(
  model: Model,
  { parent, members }: Omit<Document, "node">,
  options: CheckOptions & { readonly isFragment?: boolean } = {},
): CheckResult {
  const context = createContext(model, parent, { ...options, verdictOnly: false });
  const document = { parent, node: parentNode(model, parent), members };
  const isWhole = parent.length === 0 && !options.isFragment;
  const checked = checkMembers(context, new StructureCheck(context), document, isWhole);
  return withDocument(context.report.result(), { ...document, members: checked });
}

function withDocument(result: Verdict, document: Document | undefined): CheckResult {
  return result.valid && document ? { ...result, document } : result;
}
