// The engine's front door: text or values in, a verdict and normalised data out.
import { type CheckOptions, createContext } from "../check/context.js";
import { checkMembers, type Document, parentNode } from "../check/document.js";
import { StructureCheck } from "../check/structure.js";
import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { LARGEST_PAYLOAD } from "../data/limits.js";
import { Tolerance } from "../dialect/tolerance.js";
import { pathTo } from "../path/data-path.js";
import { searchRoot } from "../place/search.js";
import { checkAgainstTarget, type Place, placeAtTarget, type Target, writesData } from "../place/target.js";
import { locate } from "../report/location.js";
import type { Verdict } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { isOperation } from "../schema/schema-node.js";
import { toUtf8 } from "../text/decode.js";
import { afterSpace, errorAt, TextError } from "../text/position.js";
import { quote } from "../text/printable.js";
import { DROPPED } from "../xpath/instance.js";
import { jsonPayload, type Payload, valuePayload, xmlPayload } from "./payload.js";

export type { CheckOptions, Document, Target, Verdict };

export interface ReadOptions extends CheckOptions {
  /** Where the payload is sent or comes from. Left out, its place is found from its root. */
  readonly target?: Target | undefined;
}

export interface CheckResult extends Verdict {
  /** The data, normalised; only when it is valid. */
  readonly document?: Document;
}

export interface ReadResult extends CheckResult {
  readonly encoding: "xml" | "json";
}

const NOTHING_OMITTED = { errors: 0, warnings: 0 };
const MOST_PLACES_LISTED = 8;

/** Reads and checks XML or JSON, told apart by content. Faults are reported, never thrown. */
export function readPayload(model: Model, input: string | Uint8Array, options: ReadOptions = {}): ReadResult {
  let encoding: ReadResult["encoding"] = "json";
  const result = reportingTextErrors(true, () => {
    const bytes = toUtf8(input);
    encoding = detectEncoding(bytes);
    return judge(model, encoding === "xml" ? xmlPayload(model, bytes) : jsonPayload(model, bytes), options);
  });
  return { ...result, encoding };
}

/** The same for JSON that is already parsed, which is left unchanged. */
export function readValue(model: Model, payload: unknown, options: ReadOptions = {}): ReadResult {
  return { ...reportingTextErrors(false, () => judge(model, valuePayload(model, payload), options)), encoding: "json" };
}

/** Either of the two, by what the caller was given. */
export function readTextOrValue(model: Model, input: string | Uint8Array | object, options: ReadOptions): ReadResult {
  const isText = typeof input === "string" || input instanceof Uint8Array;
  return isText ? readPayload(model, input, options) : readValue(model, input, options);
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

function withDocument(verdict: Verdict, document: Document | undefined): CheckResult {
  return verdict.valid && document ? { ...verdict, document } : verdict;
}

function reportingTextErrors(hasText: boolean, read: () => CheckResult): CheckResult {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    const diagnostic = { severity: "error", tag, path: "/", ...(hasText && { line, column }), message } as const;
    return { valid: false, diagnostics: [diagnostic], omitted: NOTHING_OMITTED };
  }
}

function detectEncoding(bytes: Uint8Array): "xml" | "json" {
  if (bytes.length > LARGEST_PAYLOAD) throw errorAt(bytes, 0, "the payload is larger than 2 GiB", "too-big");
  const start = afterSpace(bytes, 0);
  if (start === bytes.length) throw errorAt(bytes, 0, "the payload is empty");
  const text = new TextDecoder().decode(bytes.subarray(start, start + 40)).split("\n")[0]!;
  if (/^[<{[]|^\/[/*]/.test(text)) return text.startsWith("<") ? "xml" : "json";
  throw errorAt(
    bytes,
    start,
    `this is neither XML, which starts with "<", nor JSON, with "{": it starts ${quote(text)}`,
  );
}

function judge(model: Model, payload: Payload, given: ReadOptions): CheckResult {
  const { target } = given;
  const options: ReadOptions = {
    ...given,
    type: given.type ?? (target && writesData(target) ? "config" : undefined),
    partial: given.partial ?? target?.method === "PATCH",
    keyedByUrl: target?.method === "PATCH" ? target.path.at(-1)?.node : undefined,
  };
  const lacking = payload.root ? undefined : judgeAbsentInput(model, payload, options);
  if (lacking?.valid === false) return lacking;
  const places = findPlaces(model, payload, options);
  if (!Array.isArray(places)) return refuse(model, payload, options, places);
  if (places.length === 1) return judgeAt(model, payload, places[0]!, options);

  // The places differ in a way that matters only if the schema judges the payload differently at them.
  const faultsAt = (place: Place): string => {
    const { diagnostics } = judgeAt(model, payload, place, { ...options, rules: [], verdictOnly: true });
    return diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ line, column, tag }) => [line, column, tag])
      .join();
  };
  const faults = places.map(faultsAt);
  if (new Set(faults).size > 1) return refuse(model, payload, options, ambiguity(places, faults));
  const first = judgeAt(model, payload, places[0]!, options);
  for (const place of first.valid || faults[0] !== "" ? [] : places.slice(1)) {
    const result = judgeAt(model, payload, place, options);
    if (result.valid) return result;
  }
  return first;
}

/** A call with no input is judged as one with an empty input, which may lack mandatory nodes (RFC 8040 section 3.6.1). */
function judgeAbsentInput(model: Model, { locator }: Payload, options: ReadOptions): CheckResult | undefined {
  const { path = [], method } = options.target ?? {};
  const operation = path.at(-1)?.node;
  const input = method === "POST" && isOperation(operation) ? operation?.child("input") : undefined;
  if (!input) return undefined;
  const empty = { ...valuePayload(model, { [input.qualifiedName]: {} }), locator };
  return judgeAt(model, empty, { parent: path, root: input }, options);
}

function findPlaces(
  model: Model,
  { root, rootHoldsNodes }: Payload,
  { target, strict, type }: ReadOptions,
): Place[] | BareDiagnostic {
  if (!root) {
    const input = isOperation(target?.path.at(-1)?.node);
    if (target && !input && (target.path.length > 0 || target.method === "POST"))
      return fault("malformed-message", "the payload holds no node");
    return [{ parent: target?.path ?? [], root }];
  }
  const tolerance = new Tolerance(model, strict);
  if (target) {
    const place = placeAtTarget(model, tolerance, target, root);
    return "parent" in place ? [place] : place;
  }
  const nodes = searchRoot(model, tolerance, root);
  if (!Array.isArray(nodes)) return nodes;
  const usable = nodes.filter((node) => type === undefined || node.inDatastore);
  if (usable.length === 0) return fault("unknown-element", `${quote(root.name)} is not datastore content`);
  const holders = rootHoldsNodes ? usable.filter((node) => !node.type) : [];
  // NETCONF names an operation where RESTCONF names its input.
  const roots = (holders.length > 0 ? holders : usable).map((node) =>
    isOperation(node) ? node.child("input")! : node,
  );
  return roots.map((node) => ({ parent: pathTo(node.parent!), root: node }));
}

function ambiguity(places: readonly Place[], faults: readonly string[]): BareDiagnostic {
  const paths = places.map(({ root }) => root!.schemaPath);
  const listed = [
    ...paths.filter((_, index) => faults[index] === "").map((path) => `${path} (valid there)`),
    ...paths.filter((_, index) => faults[index] !== ""),
  ];
  const more = listed.length > MOST_PLACES_LISTED ? `, and ${listed.length - MOST_PLACES_LISTED} more` : "";
  const name = places[0]!.root!.name;
  const list = listed.slice(0, MOST_PLACES_LISTED).join(", ");
  return fault(
    "ambiguous-root",
    `"${name}" has different rules in different places; say which with --url: ${list}${more}`,
  );
}

/** Reports a fault of the root itself. */
function refuse(
  model: Model,
  { root, locator }: Payload,
  options: ReadOptions,
  diagnostic: BareDiagnostic,
): CheckResult {
  const { report } = createContext(model, options.target?.path ?? [], options);
  const name = root && (root.module === undefined ? root.name : `${root.module}:${root.name}`);
  report.add(locate(undefined, model.root), diagnostic, { name });
  return report.result(locator);
}

function judgeAt(model: Model, payload: Payload, place: Place, options: ReadOptions): CheckResult {
  const { parent } = place;
  const { target } = options;
  const context = createContext(model, parent, options);
  const structure = new StructureCheck(context);
  const node = parentNode(model, parent);
  const at = locate(undefined, node);
  const knownRoot = place.root && payload.root && { written: payload.root, node: place.root };
  const { members, root } = payload.members(context, structure, node, knownRoot);
  const isDatastore = !target || (target.path.length === 0 && target.method !== "POST");
  const isWhole = isDatastore && parent.length === 0 && place.root?.isData !== false;
  try {
    const checked = checkMembers(context, structure, { parent, node, members }, isWhole, root);
    if (target) checkAgainstTarget(context, at, checked, target, place);
    if (payload.hadEventTime) {
      context.report.add(at, { severity: "info", tag: "not-checked", message: "the envelope's eventTime is left out" });
    }
    return withDocument(
      context.report.result(payload.locator),
      options.verdictOnly ? undefined : { parent, node, members: checked },
    );
  } catch (error) {
    // A rule elsewhere looked into a list that had been let go, so it is read again and kept.
    if (error === DROPPED) return judgeAt(model, payload, place, { ...options, verdictOnly: false });
    throw error;
  }
}
