// Checks a payload whose place in the schema is known.
import { type CheckOptions, type Context, createContext } from "../check/context.js";
import { checkMembers, type Document, parentNode } from "../check/document.js";
import { StructureCheck } from "../check/structure.js";
import { withoutUnchecked } from "../check/unchecked.js";
import { leftOut } from "../data/diagnostics.js";
import { checkAgainstTarget, type Place, type Target } from "../place/target.js";
import { locate } from "../report/location.js";
import { ENOUGH_ERRORS, type Report, type ReportResult } from "../report/report.js";
import type { Locator } from "../report/wanted.js";
import type { Model } from "../schema/model.js";
import { DROPPED } from "../xpath/instance.js";
import { EMBEDDED_CHECK } from "./embedded.js";
import type { Payload } from "./payload.js";

export interface ReadOptions extends CheckOptions {
  /** Where the payload is sent or comes from. Left out, its place is found from its root. */
  readonly target?: Target | undefined;
}

export interface CheckResult extends ReportResult {
  /** The data, normalised; only when it is valid. */
  readonly document?: Document;
}

export function checkAt(model: Model, payload: Payload, place: Place, options: ReadOptions): CheckResult {
  const context = createContext(model, place.parent, options, EMBEDDED_CHECK);
  try {
    return resultOf(context.report, payload.locator, () => checkOnce(context, payload, place, options.target));
  } catch (error) {
    // A rule elsewhere looked into a list that had been let go, so it is read again and kept.
    if (error === DROPPED) return checkAt(model, payload, place, { ...options, checkOnly: false });
    throw error;
  }
}

function checkOnce(context: Context, payload: Payload, place: Place, target: Target | undefined): Document | undefined {
  const { model, options, report } = context;
  const { parent } = place;
  const structure = new StructureCheck(context);
  const node = parentNode(model, parent);
  const at = locate(undefined, node);
  const knownRoot = place.root && payload.root && { written: payload.root, node: place.root };
  const { members, root } = payload.members(context, structure, node, knownRoot);
  const checked = checkMembers(context, structure, { parent, node, members }, isWholeDatastore(place, target), root);
  if (target) checkAgainstTarget(context, at, checked, target, place);
  if (payload.hadEventTime && !options.checkOnly) report.add(at, leftOut("the envelope's eventTime"));
  return options.checkOnly ? undefined : { parent, node, members: checked };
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
  const context = createContext(model, parent, { ...options, checkOnly: false }, EMBEDDED_CHECK);
  const document = { parent, node: parentNode(model, parent), members };
  const isWhole = parent.length === 0 && !options.isFragment;
  return resultOf(context.report, undefined, () => ({
    ...document,
    members: checkMembers(context, new StructureCheck(context), document, isWhole),
  }));
}

/** Runs a check to its end, or until the report has enough errors. */
export function resultOf(report: Report, locator: Locator | undefined, check: () => Document | undefined): CheckResult {
  let document: Document | undefined;
  try {
    document = check();
  } catch (error) {
    if (error !== ENOUGH_ERRORS) throw error;
  }
  const result = report.result(locator);
  if (!result.valid || !document) return result;
  const members = report.counts.defects > 0 ? withoutUnchecked(document.node, document.members) : document.members;
  return { ...result, document: { ...document, members } };
}
