import { printable } from "../../runtime/yang/text.js";

export type Cell = string | number | undefined;

/** Each heading with the way to a row's cell under it. */
export type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

/** One long value does not widen every line. */
const WIDEST_COLUMN = 64;

/** Lines of aligned text, without the columns that are empty throughout. A cell cannot steer the terminal. */
export function* tableLines<Row>(columns: Columns<Row>, rows: readonly Row[]): Generator<string> {
  const filled = Object.entries(columns)
    .map(([heading, cellOf]) => [heading, ...rows.map((row) => printable(String(cellOf(row) ?? "")))])
    .filter((cells) => cells.findLastIndex(Boolean) > 0);
  const widths = filled.map((cells) => cells.reduce((width, cell) => Math.max(width, cell.length), 0));
  for (let line = 0; line <= rows.length; line++) {
    const cells = filled.map((column, index) => (column[line] || "-").padEnd(Math.min(widths[index]!, WIDEST_COLUMN)));
    yield `${cells.join("  ").trimEnd()}\n`;
  }
}
