import { Tolerance } from "../dialect/tolerance.js";
import type { DataPath } from "../path/data-path.js";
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
  readonly verdictOnly?: boolean | undefined;
}

/** What all the parts of one check share. */
export interface Context {
  readonly model: Model;
  readonly options: CheckOptions;
  readonly tolerance: Tolerance;
  readonly report: Reporter;
  readonly refusesState: boolean;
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
): Context & { readonly report: Report } {
  const type = given.type && !TYPES.includes(given.type) ? oneOf("type", given.type, TYPES) : given.type;
  const options = type === given.type ? given : { ...given, type };
  const tolerance = new Tolerance(model, options.strict);
  return {
    model,
    options,
    tolerance,
    report: new Report(base, tolerance, options),
    refusesState: type === "config" || type === "edit",
    isPartial: options.partial === true || type === "edit" || type === "partial",
  };
}
