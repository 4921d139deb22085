// The members of a message in the output of `decode`, which people edit before they give it to `encode`.
import { nearest, quote } from "../../runtime/yang/text.js";

/** These decide what is written. */
const READ = ["announce", "withdraw", "family", "withdraw-family", "end-of-rib"];
const IGNORED = [
  "type",
  "line",
  "column",
  "offset",
  "packet",
  "record",
  "time",
  "from",
  "to",
  "errors",
  "hex",
  "rejected",
  "other-families",
  "as",
  "my-as",
  "hold-time",
  "identifier",
  "capabilities",
  "code",
  "subcode",
  "data",
  "description",
  "afi",
  "safi",
  "name",
  "subtype",
  "filters",
];

export interface UnknownMember {
  readonly kind: "unknown-member";
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** A misspelling would change the messages, so it is an error. Any other unknown member may be someone's note. */
export function unknownMember(name: string, line: number): UnknownMember[] {
  if (READ.includes(name) || IGNORED.includes(name)) return [];
  const meant = nearest(name, READ);
  const message = `a message has no member ${quote(name)}${meant ? `; did you mean "${meant}"?` : ", so it is left out"}`;
  return [{ kind: "unknown-member", line, severity: meant ? "error" : "warning", message }];
}
