import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { Model, Mounts } from "../../runtime/yang/schema.js";
import type { Review } from "../reports/waivers.js";

/** What the check of one file needs. */
export interface CheckContext extends Pick<ReadOptions, "rules" | "unknown"> {
  readonly model: Model;
  readonly strict: boolean;
  readonly mounts: Mounts;
  /** Applies the waivers that cover the file, if there are any. */
  readonly review?: Review;
  /** The variables of the run; they win over a request file's own. */
  readonly overrides: ReadonlyMap<string, string>;
  /** The variables of the project file; a request file's own win over them. */
  readonly defaults: ReadonlyMap<string, string>;
  /** The context for a payload or a URL: it also has the modules and the devices' models that the text names. */
  including(text: string | Uint8Array): Promise<CheckContext>;
}
