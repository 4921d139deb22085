import { printableLines } from "../checker/text/format.js";
import type { PayloadFlags } from "./flags/payload.js";
import type { StatusLine } from "./progress.js";

/** The checker's options for a command's flags, with its progress and notices on standard error. */
export function payloadOptions<Flags extends PayloadFlags>(flags: Flags, status: StatusLine): Flags {
  return {
    ...flags,
    variables: flags.var,
    onProgress: (text: string) => status.show(text),
    onNotice(line: string) {
      status.clear();
      process.stderr.write(`${printableLines(line)}\n`);
    },
  };
}
