import { Tolerance } from "../dialect/tolerance.js";
import type { DataPath } from "../path/data-path.js";
import { Report } from "../report/report.js";
import type { Model } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { oneOf } from "../text/one-of.js";
import type { NodeRule } from "./rules.js";

export interface CheckOptions {
  /** Refuses OpenDaylight's dialect: RFC 7950, 7951 and 8040 to the letter. */
  readonly strict?: boolean | undefined;
  /** "config" refuses state; "data" demands mandatory state. Left out, state is neither refused nor demanded. */
  readonly type?: "config" | "data" | undefined;
  /** For a body that is merged into something else: mandatory nodes are not demanded. */
  readonly partial?: boolean | undefined;
  /** The list whose entry the URL of a PATCH names. The body may leave its keys out (RFC 8040 section 4.6.1). */
  readonly keyedByUrl?: SchemaNode | undefined;
  /** "skip" leaves out nodes that the model does not have, with a warning: for a reply from a server that has more. */
  readonly unknown?: "skip" | undefined;
  readonly rules?: readonly NodeRule[] | undefined;
  /** Marks text that stands for a value which is not known yet, and so is not checked. */
  readonly isPlaceholder?: ((text: string) => boolean) | undefined;
  /** Lets go of a long list's entries once they are checked. No document comes back. */
  readonly verdictOnly?: boolean | undefined;
  /** How many diagnostics of each severity to keep. */
  readonly maxDiagnostics?: number | undefined;
}

/** What all the parts of one check share. */
export interface Context {
  readonly model: Model;
  readonly options: CheckOptions;
  readonly tolerance: Tolerance;
  readonly report: Report;
  /** Set by the XML reader: there a value's kind does not show which member of a union it is. */
  isFromXml?: boolean;
}

const TYPES = ["config", "data"] as const;

export function createContext(model: Model, base: DataPath, given: CheckOptions): Context {
  const isKnownType = !given.type || TYPES.includes(given.type);
  const options = isKnownType ? given : { ...given, type: oneOf("type", given.type, TYPES) };
  const tolerance = new Tolerance(model, options.strict);
  return { model, options, tolerance, report: new Report(base, tolerance, options.maxDiagnostics) };
}
