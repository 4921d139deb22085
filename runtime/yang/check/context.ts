import type { Guests } from "../data/stand-ins.js";
import type { JsonObject } from "../data/values.js";
import { Tolerance } from "../dialect/tolerance.js";
import type { DataPath } from "../path/data-path.js";
import type { Location } from "../report/location.js";
import { Report, type Reporter, type ReportOptions } from "../report/report.js";
import type { Model, Mounts } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { oneOf } from "../text/one-of.js";
import type { NodeRule } from "./rules.js";

/**
 * "config" refuses state, and "data" demands mandatory state. "edit" is the content of a NETCONF edit, and "partial"
 * a filtered reply: neither need hold mandatory nodes or the targets of its references.
 */
export type PayloadType = "config" | "data" | "edit" | "partial";

export interface CheckOptions extends ReportOptions {
  /** Refuses OpenDaylight's dialect: RFC 7950, 7951 and 8040 to the letter. */
  readonly strict?: boolean | undefined;
  readonly type?: PayloadType | undefined;
  /** For a body that is merged into something else: mandatory nodes are not demanded. */
  readonly partial?: boolean | undefined;
  /** The list whose entry the URL of a PATCH names. The body may leave its keys out (RFC 8040 section 4.6.1). */
  readonly keyedByUrl?: SchemaNode | undefined;
  /** For a reply to `fields` or `depth`, which can cut off a list's keys. */
  readonly mayLackKeys?: boolean | undefined;
  /** Leaves out, as not checked, any node that the model lacks, or only those of modules that it lacks. */
  readonly unknown?: "skip" | "skip-modules" | undefined;
  /** Left out, the data under an RFC 8528 mount point is checked against the same model. */
  readonly mounts?: Mounts | undefined;
  readonly rules?: readonly NodeRule[] | undefined;
  /** Marks text that stands for a value which is not known yet, and so is not checked. */
  readonly isPlaceholder?: ((text: string) => boolean) | undefined;
  /** Lets go of a long list's entries once they are checked. No document comes back. */
  readonly checkOnly?: boolean | undefined;
  /** The payload comes from a server, so there is no advice on what to send. */
  readonly isReply?: boolean | undefined;
  /** Set for a payload as people save it, and not a value that a program or a store relies on. */
  readonly saved?: SavedOptions | undefined;
}

/** A saved payload gains no nodes, may have NETCONF's and vendors' attributes, and need not hold mandatory state. */
export interface SavedOptions {
  /** Whether an action or a notification may stand inside its ancestors. */
  readonly nestsOperations?: boolean;
  /** Told of what shows that the payload is no datastore content. */
  readonly onMeet?: (sign: "edit" | "operation") => void;
  /** For a protocol message that is checked against tables of its own: how to read the data inside it. */
  readonly content?: { readonly model: Model; readonly type: PayloadType | undefined };
}

export type EditOperation = "merge" | "replace" | "create" | "delete" | "remove";

/** Checks data that stands inside a payload and has its schema elsewhere. Both return the value normalised. */
export interface EmbeddedCheck {
  /** The content of anydata or anyxml. */
  content(context: Context, at: Location, value: unknown): unknown;
  /** An object's members that are not its own data: mounted nodes, an action or a notification. */
  guests(context: Context, at: Location, own: JsonObject, guests: JsonObject | Guests): JsonObject;
}

/** What all the parts of one check share. */
export interface Context {
  readonly model: Model;
  readonly options: CheckOptions;
  readonly tolerance: Tolerance;
  readonly report: Reporter;
  /** The path to the parent of the payload's roots. */
  readonly base: DataPath;
  readonly embedded: EmbeddedCheck;
  readonly refusesState: boolean;
  readonly isStateOptional: boolean;
  /** The diagnostics that are given only once. */
  readonly said: Set<string>;
  /** In an edit, the operation in force. */
  operation: EditOperation | undefined;
  /** Whether the nodes being checked may have children that the payload does not show. */
  isPartial: boolean;
  /** Set by the XML reader: there a value's kind does not show which member of a union it is. */
  isFromXml?: boolean;
}

const TYPES: readonly PayloadType[] = ["config", "data", "edit", "partial"];

export function createContext(
  model: Model,
  base: DataPath,
  given: CheckOptions,
  embedded: EmbeddedCheck,
): Context & { readonly report: Report } {
  const type = given.type && !TYPES.includes(given.type) ? oneOf("type", given.type, TYPES) : given.type;
  const options = type === given.type ? given : { ...given, type };
  const tolerance = new Tolerance(model, options.strict);
  return {
    model,
    options,
    tolerance,
    report: new Report(base, tolerance, options),
    base,
    embedded,
    isStateOptional: options.saved !== undefined && type !== "data",
    said: new Set(),
    operation: type === "edit" ? "merge" : undefined,
    refusesState: type === "config" || type === "edit",
    isPartial: options.partial === true || type === "edit" || type === "partial",
  };
}

/** Whether this is the first time that something is to be said. */
export function isFirst({ said }: Context, key: string): boolean {
  return said.size < said.add(key).size;
}
