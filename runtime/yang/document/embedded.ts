// Payloads inside a payload: the content of anydata and anyxml, mounted data, and an operation among its ancestors.
// Each is checked by the schema of the modules that it names. What names no loaded module is kept, and not checked.
import {
  type CheckOptions,
  type Context,
  createContext,
  type EditOperation,
  type EmbeddedCheck,
  isFirst,
} from "../check/context.js";
import { checkMembers, parentNode } from "../check/document.js";
import { setOperation } from "../check/edits.js";
import { firstOfRepeated } from "../check/shapes.js";
import { StructureCheck } from "../check/structure.js";
import { withoutUnchecked } from "../check/unchecked.js";
import { type BareDiagnostic, errorDiagnostic, notChecked, ValidationError } from "../data/diagnostics.js";
import { type EmbeddedPart, embeddedData, membersIn } from "../data/embedded.js";
import { type Guests, resolveStandIns } from "../data/stand-ins.js";
import { isObject, type JsonObject } from "../data/values.js";
import { Tolerance } from "../dialect/tolerance.js";
import { type DataPath, lastKey } from "../path/data-path.js";
import { type WrittenNode, writtenMember } from "../path/unknown-node.js";
import { parseRelativePath } from "../path/url.js";
import { placeOf } from "../place/candidates.js";
import { searchRoot } from "../place/search.js";
import { type Location, pathOf } from "../report/location.js";
import { reporterWithin } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { absenceNote } from "../schema/notes.js";
import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import { quote } from "../text/printable.js";
import { MIXED, xmlOrigins } from "../xml/any.js";
import { XmlGuests } from "../xml/read.js";
import { type AnyKind, kindOfAny } from "./any-kinds.js";
import { type InnerContent, type InnerRoot, jsonContent, xmlContent } from "./inner-content.js";

export const EMBEDDED_CHECK: EmbeddedCheck = { content: checkAnyContent, guests: checkGuests };

/** Where inner roots belong; `root` is left out for top-level nodes, which are checked together. */
interface InnerPlace {
  readonly parent: DataPath;
  readonly root?: SchemaNode | undefined;
}

interface Reading {
  readonly model: Model;
  readonly options: CheckOptions;
  readonly operation?: EditOperation | undefined;
  /** Whether the top-level nodes are a whole datastore. */
  readonly isWhole?: boolean;
  /** Undefined for a root that stays unchecked. */
  placeOf(written: WrittenNode): InnerPlace | undefined;
}

const TOP_LEVEL: InnerPlace = { parent: [] };

function checkAnyContent(context: Context, at: Location, value: unknown): unknown {
  const kind = kindOfAny(at);
  const origin = isObject(value) ? xmlOrigins.get(value) : undefined;
  if (!isObject(value) || kind.holds === "patch-value") return withoutStandIns(context, at, value);
  const reading = readingOfAny(context, at, kind);
  const elements = origin?.content.filter((item) => typeof item !== "string");
  const content = elements ? xmlContent(reading.model, at.node, elements) : jsonContent(at.node, value);
  const hasText = Object.hasOwn(value, MIXED);
  if (hasText && kind.holds === "datastore") {
    context.report.add(
      at,
      errorDiagnostic("bad-element", `"${at.node.name}" holds only elements, and has text among them`),
    );
  }
  if (!hasText && content.roots.some(({ written }) => reading.placeOf(written))) {
    const own = value["@"] === undefined ? {} : { "@": value["@"] };
    return checkContent(context, at, own, content, reading);
  }
  if (content.roots.length > 0)
    context.report.add(at, noSchema(at, reading.model, content.roots, kind.holds === "no-data"));
  return withoutStandIns(context, at, value);
}

function readingOfAny(context: Context, at: Location, kind: AnyKind): Reading {
  const { content } = context.options.saved ?? {};
  const model = content?.model ?? context.model;
  const type = kind.holds === "datastore" ? (content?.type ?? kind.type) : "partial";
  const options = { ...innerOptions(context), type, partial: false };
  if (kind.holds === "datastore") {
    const operation = type === "edit" ? kind.operation : undefined;
    const isWhole = type === "config" || type === "data";
    return { model, options, operation, isWhole, placeOf: (written) => topLevelPlace(model, written) };
  }
  if (kind.holds === "target") return { model, options, placeOf: atTarget(context, at, model, kind.target) };
  return {
    model,
    options,
    placeOf: (written) => (kind.holds === "anything" ? anyPlace(model, at.node, written) : undefined),
  };
}

function innerOptions({ options }: Context): CheckOptions {
  return {
    ...options,
    keyedByUrl: undefined,
    checkOnly: false,
    saved: options.saved && { onMeet: options.saved.onMeet },
  };
}

/** The name of a top-level node in another namespace, or in none, is likelier a slip than another module's data. */
function topLevelPlace(model: Model, { module, name }: WrittenNode): InnerPlace | undefined {
  const isKnown = model.implements(module) || model.root.children.some((node) => node.name === name && node.isData);
  return isKnown ? TOP_LEVEL : undefined;
}

/** Content in the holder's own module is mostly there because it names none, so only a top-level node counts. */
function anyPlace(model: Model, holder: SchemaNode, written: WrittenNode): InnerPlace | undefined {
  const { module, name } = written;
  if (!model.implements(module)) return undefined;
  if (model.root.childIn(module!, name)?.isData) return TOP_LEVEL;
  if (module === holder.module) return undefined;
  const found = searchRoot(model, new Tolerance(model, true), written);
  if (!Array.isArray(found)) return found.suggestion === undefined ? undefined : TOP_LEVEL;
  return found.length === 1 && !isOperation(found[0]) ? placeOf(found[0]!) : undefined;
}

function atTarget(context: Context, at: Location, model: Model, target: string): Reading["placeOf"] {
  const { strict } = context.options;
  try {
    const module = writtenMember(target.replace(/^\/|[/=].*/gs, "")).module;
    if (module !== undefined && !model.implements(module)) return () => undefined;
    const path = parseRelativePath(model, [], target, { strict });
    const place = { parent: path.slice(0, -1), root: path.at(-1)?.node };
    return ({ name }) => (name === place.root?.name ? place : { parent: place.parent });
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const { tag, message } = error.diagnostics[0]!;
    context.report.add(at.parent!, errorDiagnostic(tag, `the edit's target: ${message}`), { name: "target" });
    return () => undefined;
  }
}

function checkGuests(context: Context, at: Location, own: JsonObject, guests: JsonObject | Guests): JsonObject {
  const contentIn = (model: Model): InnerContent =>
    guests instanceof XmlGuests
      ? xmlContent(model, at.node, guests.elements)
      : jsonContent(at.node, guests as JsonObject);
  const path = [...context.base, ...pathOf(at)];
  const content = contentIn(context.model);
  const { module, name } = content.roots[0]?.written ?? {};
  const operation = module === undefined ? undefined : at.node.childIn(module, name!);
  if (operation) return checkOperation(context, at, own, content, path, operation);

  const { mounts = () => context.model } = context.options;
  const model = mounts(lastKey(path), module);
  const isDevicesOwn = model !== undefined && model !== context.model;
  return checkContent(context, at, own, isDevicesOwn ? contentIn(model) : content, {
    model: model ?? context.model,
    options: { ...innerOptions(context), partial: context.isPartial },
    operation: context.operation,
    placeOf: (written) => model && (isDevicesOwn ? TOP_LEVEL : topLevelPlace(model, written)),
  });
}

/** RFC 7950 sections 7.15.2 and 7.16.2. */
function checkOperation(
  context: Context,
  at: Location,
  own: JsonObject,
  content: InnerContent,
  path: DataPath,
  operation: SchemaNode,
): JsonObject {
  const { model, options, report } = context;
  options.saved?.onMeet?.("operation");
  const others = Object.keys(own).filter(
    (member) => !member.startsWith("@") && !at.node.keys.some((key) => key.member === member),
  );
  if (others.length > 0 || content.roots.length > 1 || !isFirst(context, "an operation")) {
    const message = `"${operation.name}" is not data but ${operation.kind === "action" ? "an" : "a"} ${operation.kind}, which stands alone with the keys of its ancestors`;
    report.add(at, errorDiagnostic("unknown-element", message, { value: operation.name }), content.roots[0]!.pinpoint);
    return own;
  }
  const place = isOperation(operation)
    ? { parent: [...path, { node: operation }], root: operation.child("input") }
    : { parent: path, root: operation };
  return checkContent(context, at, own, content, {
    model,
    options: { ...innerOptions(context), type: undefined, partial: false },
    placeOf: () => place,
  });
}

/** Returns `own` with the content added, normalised. */
function checkContent(
  context: Context,
  at: Location,
  own: JsonObject,
  content: InnerContent,
  reading: Reading,
): JsonObject {
  const groups = new Map<InnerPlace | undefined, InnerRoot[]>();
  for (const root of content.roots) {
    const place = reading.placeOf(root.written);
    if (!groups.get(place)?.push(root)) groups.set(place, [root]);
  }
  const unplaced = groups.get(undefined) ?? [];
  if (unplaced.length > 0) context.report.add(at, noSchema(at, reading.model, unplaced, false), unplaced[0]!.pinpoint);
  const parts = [...groups].flatMap(([place, roots]) =>
    place ? checkPart(context, at, content, roots, place, reading) : [],
  );
  const rest = unplaced.length > 0 ? (withoutStandIns(context, at, content.plain(unplaced)) as JsonObject) : {};
  const whole = { ...own, ...Object.fromEntries(parts.flatMap((part) => membersIn(at.node, part))), ...rest };
  embeddedData.set(whole, { parts, rest });
  return whole;
}

function checkPart(
  outer: Context,
  at: Location,
  content: InnerContent,
  roots: readonly InnerRoot[],
  { parent, root }: InnerPlace,
  reading: Reading,
): EmbeddedPart {
  const { model, options, operation, isWhole = false } = reading;
  const context = {
    ...createContext(model, parent, options, EMBEDDED_CHECK),
    report: reporterWithin(outer.report, at),
  };
  if (operation) setOperation(context, operation);
  const structure = new StructureCheck(context);
  const node = parentNode(model, parent);
  const read = content.members(roots, context, structure, node, root && { written: roots[0]!.written, node: root });
  const checked = checkMembers(context, structure, { parent, node, members: read.members }, isWhole, read.root);
  const members = context.report.counts.defects > 0 ? withoutUnchecked(node, checked) : checked;
  return { parent: node, members, rootName: isOperation(node) ? node.name : undefined };
}

function noSchema({ node }: Location, model: Model, roots: readonly InnerRoot[], isNoData: boolean): BareDiagnostic {
  if (isNoData) return notChecked(`the content of "${node.name}", which is no data`);
  const { name, module, namespace } = roots[0]!.written;
  const more = roots.length > 1 ? ` and ${roots.length - 1} more` : "";
  return notChecked(
    `no loaded module describes ${quote(name)}${more} in "${node.name}"${absenceNote(model, module ?? namespace)}`,
  );
}

function withoutStandIns(context: Context, at: Location, value: unknown): unknown {
  return resolveStandIns(value, (repeated) => firstOfRepeated(context, at, repeated));
}
