// The members of a message in the output of `decode`, which people edit before they give it to `encode`.
import { nearest, quote } from "../../yang/text.js";
import { VPN_IP } from "../message-record.js";
import type { Part } from "./part.js";

/** These decide what is written. */
const READ = ["announce", "withdraw", "family", "withdraw-family", "end-of-rib", VPN_IP];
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
  "bmp",
  "peer",
  "notes",
  "attributes",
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

/** A misspelling would change the messages, so it is an error. Any other unknown member may be someone's note. */
export function unknownMember(name: string, line: number): Part[] {
  if (READ.includes(name) || IGNORED.includes(name)) return [];
  const meant = nearest(name, READ);
  const message = `a message has no member ${quote(name)}${meant ? `; did you mean "${meant}"?` : ", so it is left out"}`;
  return [{ kind: "unknown-member", line, severity: meant ? "error" : "warning", message }];
}
