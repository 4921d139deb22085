// `npm run bench [ROW...]`: runs us and each peer in turn, and prints ratios and peak memory. ROW picks by name.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { CLI, ROOT } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";

import { odlRibArguments } from "../support/yanglint.js";
import { bundleOneRoute } from "./bundle.js";
import { inTurn, type Measurement } from "./process.js";
import { writeTable } from "./workload.js";

const MIB = 2 ** 20;
const node = process.execPath;
const folder = mkdtempSync(join(tmpdir(), "yangcast-bench-"));

function show({ ms, peakBytes }: Measurement) {
  return `${ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(2)} s`}${peakBytes ? `, ${(peakBytes / MIB).toFixed(0)} MiB` : ""}`;
}

function print(work: string, ours: string, peer: string, ratio: string, target: string, isMet: boolean) {
  console.log(`| ${work} | ${ours} | ${peer} | ${ratio} | ${target} | ${isMet ? "yes" : "NO"} |`);
}

function faster(work: string, ours: Measurement, name: string, peer: Measurement, least: number) {
  const ratio = peer.ms / ours.ms;
  const isMet = ratio >= least && ours.peakBytes <= peer.peakBytes;
  const target = `${least} or more${peer.peakBytes ? ", less memory" : ""}`;
  print(work, show(ours), `${name}: ${show(peer)}`, `${ratio.toFixed(2)} times as fast`, target, isMet);
}

function within(work: string, ours: Measurement, name: string, peer: Measurement, most: number, mostMib = Infinity) {
  const ratio = ours.ms / peer.ms;
  const target = `${most} or less${mostMib < Infinity ? `, under ${mostMib} MiB` : ""}`;
  const isMet = ratio <= most && ours.peakBytes < mostMib * MIB;
  print(work, show(ours), `${name}: ${show(peer)}`, `${ratio.toFixed(2)} times the time`, target, isMet);
}

function table(count: number, encoding: "json" | "xml") {
  const file = join(folder, `${count}.${encoding}`);
  writeTable(file, count, encoding);
  return file;
}

/** The JSON lines of a benchmark that runs in its own process. */
function rowsOf(script: string, ...args: string[]) {
  const output = execFileSync(node, ["--expose-gc", "--import", "tsx", join(ROOT, "test/bench", script), ...args], {
    encoding: "utf8",
  });
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const timeOnly = (ms: number) => ({ ms, peakBytes: 0 });

/** A row with no target. */
function besideJsonParse(work: string, { ours, peer }: { ours: number; peer: number }) {
  const ratio = `${(peer / ours).toFixed(2)} times as fast`;
  console.log(`| ${work} | ${show(timeOnly(ours))} | \`JSON.parse\`: ${show(timeOnly(peer))} | ${ratio} | | |`);
}

const ROWS: Record<string, () => void> = {
  validate() {
    const yanglint = ["yanglint", ...odlRibArguments(join(folder, "odl"))];
    const [json, xml] = [table(100_000, "json"), table(100_000, "xml")];
    const bareParse = [node, "-e", "JSON.parse(fs.readFileSync(process.argv[1], 'utf8'))", json];
    const commands = [json, xml].flatMap((file) => [
      [node, CLI, "validate", file],
      [...yanglint, file],
    ]);
    const [ourJson, theirJson, ourXml, theirXml, floor] = inTurn([...commands, bareParse], 9, folder);
    faster("`validate`, 100,000 routes of JSON", ourJson, "yanglint", theirJson, 4);
    console.log(
      `| the same | | bare \`JSON.parse\`: ${show(floor)} | ${(ourJson.ms / floor.ms).toFixed(2)} times the time | | |`,
    );
    faster("`validate`, 100,000 routes of XML", ourXml, "yanglint", theirXml, 2.5);
  },
  startup() {
    const validate = [node, CLI, "validate", join(ROOT, "examples/payloads/s-pmsi.xml")];
    const [ours, bare] = inTurn([validate, [node, "-e", "0"]], 41, folder);
    within("`validate`, one small payload", ours, "`node -e 0`", bare, 3);
  },
  generate() {
    const models = conformancePath("models/odl-2.0.1");
    const generate = [node, CLI, "generate", models, "--out", join(folder, "sdk")];
    const load = [node, "-e", "require('yang-js').import(process.argv[1])", join(models, "bgp-mvpn-ipv4.yang")];
    const [ours, peer] = inTurn([generate, load], 5, folder);
    within("`generate`, ODL 2.0.1", ours, "yang-js loading one module", peer, 2);
  },
  codec() {
    const [decode, uncollected, reflected, encode] = ["decode", "uncollected", "reflected", "encode"].map(
      (row) => rowsOf("codec.ts", row)[0],
    );
    faster("decoding 100,000 UPDATEs", timeOnly(decode.cpu.ours), "`JSON.parse`", timeOnly(decode.cpu.peer), 2);
    besideJsonParse("the same, by the clock", decode.wall);
    besideJsonParse("the same, with no collection between turns", uncollected.cpu);
    besideJsonParse("the same routes from a reflector", reflected.cpu);
    faster("encoding 100,000 routes", timeOnly(encode.cpu.ours), "`JSON.stringify`", timeOnly(encode.cpu.peer), 1);
  },
  speaker() {
    const [{ ours, peer, peakBytes }] = rowsOf("speaker.ts");
    within("reflecting 1,000,000 routes", { ms: ours, peakBytes }, "100,000", timeOnly(peer), 12, 1536);
  },
  posts() {
    const [{ ours, peer }] = rowsOf("posts.ts");
    const [full, empty] = [ours, peer].map((rate) => `${Math.round(rate)} a second`);
    const ratio = `${(ours / peer).toFixed(2)} of the rate`;
    print(
      "durable POSTs into a table of 100,000",
      full,
      `an empty table: ${empty}`,
      ratio,
      "0.8 or more",
      ours / peer >= 0.8,
    );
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
  bundle() {
    const { bytes, gzipped } = bundleOneRoute();
    console.log(
      `\nBrowser bundle that validates one route: ${Math.round(bytes / 1000)} kB, ${Math.round(gzipped / 1000)} kB gzipped.`,
    );
  },
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown) throw new Error(`There is no row "${unknown}"; the rows are ${Object.keys(ROWS).join(", ")}.`);
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}\n`,
  );
  console.log("| Work | yangcast | Beside | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
  for (const name of names) ROWS[name]();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
