import type { ModelFlags } from "./model-options.js";
import type { Destination } from "./settings.js";

/** How a payload is read. */
export interface PayloadOptions extends ModelFlags, Destination {
  /** Values for `{{name}}`, `$name` and `${name}`. They win over those of a request file and the project file. */
  readonly variables?: Readonly<Record<string, string>>;
  /** Called with each line about the model or the project file, as soon as it is known. */
  readonly onNotice?: (line: string) => void;
}
