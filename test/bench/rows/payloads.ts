import { rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT } from "../../support/cli.js";
import { conformancePath } from "../../support/conformance.js";
import { odlRibArguments } from "../../support/yanglint.js";
import { inTurn, measure } from "../process.js";
import { faster, folder, node, show, within } from "../report.js";
import { writeTable } from "../workload.js";

function table(count: number, encoding: "json" | "xml") {
  const file = join(folder, `${count}.${encoding}`);
  writeTable(file, count, encoding);
  return file;
}

export const payloadsRows = {
  validate() {
    const yanglint = ["yanglint", ...odlRibArguments(join(folder, "odl"))];
    const [json, xml] = [table(100_000, "json"), table(100_000, "xml")];
    const bareParse = [node, "-e", "JSON.parse(fs.readFileSync(process.argv[1], 'utf8'))", json];
    const commands = [json, xml].flatMap((file) => [
      [node, CLI, "validate", file],
      [...yanglint, file],
    ]);
    const [ourJson, theirJson, ourXml, theirXml, floor] = inTurn([...commands, bareParse], 9, folder);
    faster("`validate`, 100,000 routes of JSON", ourJson, "yanglint", theirJson, 5);
    console.log(
      `| the same | | bare \`JSON.parse\`: ${show(floor)} | ${(ourJson.ms / floor.ms).toFixed(2)} times the time | | |`,
    );
    faster("`validate`, 100,000 routes of XML", ourXml, "yanglint", theirXml, 4);
  },
  validateWithYang() {
    const json = table(100_000, "json");
    const bundled = [node, CLI, "validate", json];
    const compiled = [
      "env",
      `YANGCAST_CACHE_DIR=${join(folder, "cache")}`,
      ...bundled,
      "--yang",
      conformancePath("models/odl-2.0.1"),
    ];
    // The first run fills the cache.
    measure(compiled, folder);
    const [ours, peer] = inTurn([compiled, bundled], 9, folder);
    within("`validate --yang`, 100,000 routes, warm cache", ours, "the bundled model", peer, 1.15);
  },
  startup() {
    const validate = [node, CLI, "validate", join(ROOT, "examples/payloads/s-pmsi.xml")];
    const [ours, bare] = inTurn([validate, [node, "-e", "0"]], 41, folder);
    within("`validate`, one small payload", ours, "`node -e 0`", bare, 2);
  },
  million() {
    for (const [encoding, other] of [
      ["json", "xml"],
      ["xml", "json"],
    ] as const) {
      const files = [table(1_000_000, encoding), table(100_000, encoding)];
      for (const [command, ...flags] of [["validate"], ["convert", "--to", other]]) {
        const [million, tenth] = inTurn(
          files.map((file) => [node, CLI, command, file, ...flags]),
          1,
          folder,
        );
        within(`\`${command}\`, 1,000,000 routes of ${encoding.toUpperCase()}`, million, "100,000", tenth, 12);
      }
      for (const file of files) rmSync(file);
    }
  },
};
