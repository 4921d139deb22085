import { printable } from "../../runtime/yang/text.js";

/** `1 error`, `2,500 errors`. Not `toLocaleString`, whose first call costs more than checking a small payload. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Indented JSON that is also safe on a terminal: `JSON.stringify` leaves C1 and bidirectional controls as they are. */
export function printableJson(value: unknown): string {
  return `${printableLines(JSON.stringify(value, undefined, 2))}\n`;
}
