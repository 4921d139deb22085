// Each field beside its bytes.

import { counted } from "../../checker/text/format.js";
import { HEADER_SIZE } from "../../runtime/bgp/header.js";
import { toHex } from "../../runtime/bgp/hex.js";
import type { Message } from "../../runtime/bgp/messages.js";
import type { Field } from "../../runtime/bgp/options.js";
import { printable } from "../../runtime/yang/text.js";
import { type Decoded, type Printer, placeOf, problemsOf } from "./printer.js";

const BYTES_PER_ROW = 16;
/** Rows show their bytes in groups of four. */
const BYTES_COLUMN_WIDTH = 2 * BYTES_PER_ROW + BYTES_PER_ROW / 4 - 1;
const TYPE_NAMES = [undefined, "OPEN", "UPDATE", "NOTIFICATION", "KEEPALIVE", "ROUTE-REFRESH"];

export const printer: Printer = {
  message(decoded) {
    const rows = withUnreadParts(decoded).flatMap((field) => rowsOf(field, decoded.bytes));
    const remarks = [...outcomeOf(decoded.message), ...problemsOf(decoded).map((problem) => `error: ${problem}`)];
    if (decoded.departure)
      remarks.push(`note: a receiver that keeps to the RFCs stops at ${decoded.departure.message}`);
    return paragraph([headingOf(decoded), ...rows, ...remarks.map((remark) => `  ${remark}`)]);
  },
  error: ({ origin, reason }) => paragraph([[placeOf(origin), "error", reason].filter(Boolean).join(": ")]),
};

function paragraph(lines: readonly string[]): string {
  return `${lines.map(printable).join("\n")}\n\n`;
}

function headingOf({ number, bytes, origin }: Decoded): string {
  const type = bytes[HEADER_SIZE - 1]!;
  const details = [placeOf(origin), origin.time, origin.from && `${origin.from} > ${origin.to}`].filter(Boolean);
  return `Message ${number}: ${TYPE_NAMES[type] ?? `type ${type}`}, ${bytes.length} bytes (${details.join(", ")})`;
}

/** Every byte is shown, also those that an error kept the decoder from. */
function withUnreadParts({ fields, bytes }: Decoded): Field[] {
  const all: Field[] = [];
  let shown = 0;
  const showUpTo = (offset: number): void => {
    if (offset > shown) all.push({ offset: shown, length: offset - shown, depth: 0, label: "(not read)", value: "" });
  };
  for (const field of fields) {
    showUpTo(field.offset);
    all.push(field);
    shown = Math.max(shown, field.offset + field.length);
  }
  showUpTo(bytes.length);
  return all;
}

function rowsOf({ offset, length, depth, label, value }: Field, bytes: Uint8Array): string[] {
  const rows: string[] = [];
  const end = offset + length;
  for (let at = offset; at < end || rows.length === 0; at += BYTES_PER_ROW) {
    const hex = toHex(bytes, at, Math.min(end, at + BYTES_PER_ROW)).replace(/.{8}(?!$)/g, "$& ");
    const meaning = at === offset ? "  ".repeat(depth) + [label, value].filter(Boolean).join(": ") : "";
    rows.push(`${String(at).padStart(7)}  ${hex.padEnd(BYTES_COLUMN_WIDTH)}  ${meaning}`.trimEnd());
  }
  return rows;
}

function outcomeOf(message: Message | undefined): string[] {
  if (message?.type !== "update") return [];
  const { announce, withdraw, family, withdrawFamily, endOfRib, otherFamilies } = message;
  return [
    withdraw.length > 0 && `withdraws ${counted(withdraw.length, `${withdrawFamily} MCAST-VPN route`)}`,
    announce.length > 0 && `announces ${counted(announce.length, `${family} MCAST-VPN route`)}`,
    endOfRib && `End-of-RIB for ${endOfRib} MCAST-VPN`,
    ...otherFamilies.map((other) => `${other.endOfRib ? "End-of-RIB for" : "skipped the routes of"} ${other.name}`),
  ].filter((line) => typeof line === "string");
}
