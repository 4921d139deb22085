import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";

type Files = Record<string, string | Uint8Array>;

export const XML_ROUTE = readFileSync(join(ROOT, "examples/payloads/s-pmsi.xml"), "utf8");
export const JSON_ROUTE = readFileSync(join(ROOT, "examples/payloads/source-tree-join.json"), "utf8");
export const BAD_XML_ROUTE = XML_ROUTE.replace("203.0.113.20", "203.0.113.999");

/** A small model, for tests that are about the command and not about MVPN. */
export const SHOP = `module shop {
  yang-version 1.1; namespace "urn:shop"; prefix s;
  container shop {
    list item {
      key "id size";
      leaf id { type uint8; }
      leaf size { type string; }
      leaf price { type uint16; mandatory true; }
      leaf note { type string; }
      leaf on-sale { type boolean; }
      container box { presence "packed"; leaf width { type uint8; mandatory true; } }
      leaf sold { type uint32; config false; }
    }
    leaf-list shelf { type uint8; }
    container stats { config false; leaf visits { type uint32; } }
  }
  rpc restock { input { leaf count { type uint8; } } }
}`;

/** Runs a command line in a new folder of the given files. */
export async function runIn(files: Files | string, args: string[]) {
  const before = process.cwd();
  process.chdir(typeof files === "string" ? files : scratch(files));
  try {
    return await runInProcess(args);
  } finally {
    process.chdir(before);
  }
}

/** The exit code and the JSON report of `validate`. */
export async function validateIn(files: Files | string, ...args: string[]) {
  const { status, stdout, stderr } = await runIn(files, ["validate", "--format", "json", ...args]);
  const reports: any[] = stdout ? JSON.parse(stdout) : [];
  return {
    status,
    stderr,
    reports,
    files: reports.map(({ file }) => file),
    diagnostics: reports.flatMap(({ diagnostics }) => diagnostics),
  };
}

/** Where a piece of text first stands. */
export function positionOf(text: string, piece: string) {
  if (!text.includes(piece)) throw new Error(`no ${piece} in the text`);
  const lines = text.slice(0, text.indexOf(piece)).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
