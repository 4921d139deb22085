// Each field beside its bytes.

import { counted } from "../../checker/text/format.js";
import { FAMILY, isMvpnFamily } from "../../runtime/bgp/families.js";
import { HEADER_SIZE } from "../../runtime/bgp/header.js";
import { toHex } from "../../runtime/bgp/hex.js";
import type { Message } from "../../runtime/bgp/messages.js";
import type { RouteFamily, WithdrawalOf } from "../../runtime/bgp/model.js";
import type { Field } from "../../runtime/bgp/options.js";
import { type DecodedMessage, describeErrors, type Origin, placeOf } from "../../runtime/capture/index.js";
import { formatRoute } from "../../runtime/mvpn/routes/format.js";
import { summarizeIn } from "../../runtime/mvpn/routes/summarize.js";
import { printable } from "../../runtime/yang/text.js";
import type { Printer } from "./printer.js";

const BYTES_PER_ROW = 16;
/** Rows show their bytes in groups of four. */
const BYTES_COLUMN_WIDTH = 2 * BYTES_PER_ROW + BYTES_PER_ROW / 4 - 1;
const TYPE_NAMES = [undefined, "OPEN", "UPDATE", "NOTIFICATION", "KEEPALIVE", "ROUTE-REFRESH"];

export const printer: Printer = {
  message(decoded) {
    const rows = withUnreadParts(decoded).flatMap((field) => rowsOf(field, decoded.bytes));
    const remarks = [...outcomeOf(decoded.message), ...describeErrors(decoded).map((problem) => `error: ${problem}`)];
    remarks.push(...notesOf(decoded).map((note) => `note: ${note}`));
    return paragraph([headingOf(decoded), ...rows, ...remarks.map((remark) => `  ${remark}`)]);
  },
  error: ({ origin, reason }) => paragraph([[placeOf(origin), "error", reason].filter(Boolean).join(": ")]),
};

function paragraph(lines: readonly string[]): string {
  return `${lines.map(printable).join("\n")}\n\n`;
}

function headingOf({ number, bytes, origin }: DecodedMessage): string {
  const type = bytes[HEADER_SIZE - 1]!;
  const details = [
    placeOf(origin),
    origin.time,
    origin.from && `${origin.from} > ${origin.to}`,
    ...bmpDetails(origin),
  ].filter(Boolean);
  return `Message ${number}: ${TYPE_NAMES[type] ?? `type ${type}`}, ${bytes.length} bytes (${details.join(", ")})`;
}

function bmpDetails({ bmp, peer }: Origin): string[] {
  if (!peer) return [];
  const instance = peer.distinguisher ? ` in ${peer.distinguisher}` : "";
  return [
    `BMP ${peer.rib ?? bmp} of peer ${peer.address}${instance}`,
    `AS ${peer.as}`,
    `identifier ${peer.identifier}`,
  ];
}

/** Every byte is shown, also those that an error kept the decoder from. */
function withUnreadParts({ fields, bytes }: DecodedMessage): Field[] {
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

function notesOf({ message, departure }: DecodedMessage): readonly string[] {
  if (message?.type === "update" && message.notes) return message.notes;
  return departure ? [`a receiver that keeps to the RFCs stops at ${departure.message}`] : [];
}

function outcomeOf(message: Message<RouteFamily> | undefined): string[] {
  if (message?.type !== "update") return [];
  const { announce, withdraw, rejected, family, withdrawFamily, endOfRib, otherFamilies } = message;
  return [
    ...routeLines("withdraws", withdrawFamily, withdraw),
    ...routeLines("announces", family, announce),
    ...routeLines("a receiver rejects", family, rejected),
    ...(endOfRib ? [`End-of-RIB for ${nameOf(endOfRib)}`] : []),
    ...otherFamilies.map((other) => `${other.endOfRib ? "End-of-RIB for" : "skipped the routes of"} ${other.name}`),
  ];
}

function routeLines(
  verb: string,
  family: RouteFamily | undefined,
  routes: readonly WithdrawalOf<RouteFamily>[],
): string[] {
  if (family === undefined || routes.length === 0) return [];
  const lines = routes.map((route) => {
    const pathId = route["path-id"] === 0 ? "" : `, path-id ${route["path-id"]}`;
    return `  ${formatRoute(summarizeIn(family, route))}${pathId}`;
  });
  return [`${verb} ${counted(routes.length, `${nameOf(family)} route`)}`, ...lines];
}

function nameOf(family: RouteFamily): string {
  return isMvpnFamily(family) ? `${family} MCAST-VPN` : FAMILY[family].title;
}
