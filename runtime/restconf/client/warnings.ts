import { type Diagnostic, isObject } from "../../yang/data.js";
import { printable } from "../../yang/text.js";
import { parseOrNothing } from "./errors.js";

export type Warn = (warning: Diagnostic) => void;

/** The warnings of one write: first the client's own, then those that only the server could find. */
export class WriteWarnings {
  private readonly messages = new Set<string>();

  constructor(private readonly listener: Warn | undefined) {}

  readonly warn: Warn = (warning) => {
    if (!this.listener) return;
    this.messages.add(warning.message);
    this.listener(warning);
  };

  /** `yangcast serve` checks the route that results, of which a request may hold only a part. */
  addFrom(headers: Headers): void {
    const report = this.listener && parseOrNothing(headers.get("yangcast-warnings") ?? "");
    if (!isObject(report)) return;
    for (const { path, message } of [report.warnings].flat().filter(isObject)) {
      if (typeof path !== "string" || typeof message !== "string" || this.messages.has(message)) continue;
      this.listener?.({ severity: "warning", tag: "interoperability", path, message });
    }
  }
}

/** Prints each distinct warning once. */
export function consoleListener(): Warn {
  const printed = new Set<string>();
  return ({ path, message }) => {
    const line = printable(`yangcast: ${path}: ${message}`);
    if (!printed.has(line)) console.warn(line);
    printed.add(line);
  };
}
