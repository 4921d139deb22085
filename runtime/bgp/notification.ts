import { quote } from "../yang/text.js";
import type { Notification } from "./messages.js";
import type { Reader } from "./octets/reader.js";

const CEASE = 6;
/** The subcodes of Cease that may carry a text from the operator (RFC 9003). */
const WITH_TEXT = [2, 4];

/** For each code: its name, then the names of its subcodes from 1 up. */
const NAMES: Readonly<Record<number, readonly (string | undefined)[]>> = {
  1: ["Message Header Error", "Connection Not Synchronized", "Bad Message Length", "Bad Message Type"],
  2: [
    "OPEN Message Error",
    "Unsupported Version Number",
    "Bad Peer AS",
    "Bad BGP Identifier",
    "Unsupported Optional Parameter",
    undefined,
    "Unacceptable Hold Time",
    "Unsupported Capability",
  ],
  3: [
    "UPDATE Message Error",
    "Malformed Attribute List",
    "Unrecognized Well-known Attribute",
    "Missing Well-known Attribute",
    "Attribute Flags Error",
    "Attribute Length Error",
    "Invalid ORIGIN Attribute",
    undefined,
    "Invalid NEXT_HOP Attribute",
    "Optional Attribute Error",
    "Invalid Network Field",
    "Malformed AS_PATH",
  ],
  4: ["Hold Timer Expired"],
  5: [
    "Finite State Machine Error",
    "Unexpected Message in OpenSent",
    "Unexpected Message in OpenConfirm",
    "Unexpected Message in Established",
  ],
  [CEASE]: [
    "Cease",
    "Maximum Number of Prefixes Reached",
    "Administrative Shutdown",
    "Peer De-configured",
    "Administrative Reset",
    "Connection Rejected",
    "Other Configuration Change",
    "Connection Collision Resolution",
    "Out of Resources",
    "Hard Reset",
    "BFD Down",
  ],
  7: ["ROUTE-REFRESH Message Error", "Invalid Message Length"],
  8: ["Send Hold Timer Expired"],
};

function subcodeName(code: number, subcode: number): string | undefined {
  return subcode === 0 ? undefined : NAMES[code]?.[subcode];
}

export function readNotification(reader: Reader): Notification {
  const code = reader.u8("error code");
  reader.explain(NAMES[code]?.[0]);
  const subcode = reader.u8("error subcode");
  reader.explain(subcodeName(code, subcode));
  const notification: Notification = { type: "notification", code, subcode, data: reader.copy(reader.left, "data") };
  if (reader.fields) reader.explain(operatorText(notification));
  return notification;
}

/** One line for a log, such as `Cease: Administrative Shutdown (6/2)`. */
export function describeNotification(notification: Notification): string {
  const { code, subcode } = notification;
  const names = [NAMES[code]?.[0] ?? "Unknown error", subcodeName(code, subcode)].filter(Boolean).join(": ");
  return [names, `(${code}/${subcode})`, operatorText(notification)].filter(Boolean).join(" ");
}

function operatorText({ code, subcode, data }: Notification): string | undefined {
  if (code !== CEASE || !WITH_TEXT.includes(subcode) || data.length < 2 || data[0] !== data.length - 1)
    return undefined;
  return quote(new TextDecoder().decode(data.subarray(1)));
}
