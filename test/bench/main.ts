// `npm run bench [ROW...]`: runs us and each peer in turn, and prints ratios and peak memory. ROW picks by name.
import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { folder } from "./report.js";
import { codecRows } from "./rows/codec.js";
import { explainRows } from "./rows/explain.js";
import { modelsRows } from "./rows/models.js";
import { payloadsRows } from "./rows/payloads.js";
import { serverRows } from "./rows/server.js";
import { speakerRows } from "./rows/speaker.js";

const ROWS: Record<string, () => void | Promise<void>> = {
  ...payloadsRows,
  ...modelsRows,
  ...codecRows,
  ...speakerRows,
  ...serverRows,
  ...explainRows,
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown) throw new Error(`There is no row "${unknown}"; the rows are ${Object.keys(ROWS).join(", ")}.`);
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}\n`,
  );
  console.log("| Work | yangcast | Beside | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
  for (const name of names) await ROWS[name]();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
