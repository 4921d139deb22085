import { printable } from "../../runtime/yang/text.js";

type Cell = string | number | undefined;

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

/** In the order of their cells, with numbers by value wherever they stand, so that 10.0.0.9 is before 10.0.0.10. */
export function sortedBy<Row>(rows: readonly Row[], cellsOf: (row: Row) => readonly Cell[]): Row[] {
  // Putting its length before each number makes the order of the text that of the numbers.
  const keyOf = (row: Row): string =>
    cellsOf(row)
      .join("\0")
      .replace(/\d+/g, (digits) => `0${String.fromCharCode(digits.length)}${digits}`);
  return rows
    .map((row) => ({ row, key: keyOf(row) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ row }) => row);
}
