import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type { RootDatabaseOptionsWithPath } from "lmdb";
import { damaged } from "./faults.js";

// It visits every page that holds data, then the list of free pages by way of a write that it takes back.
const TRIAL = `
  const [, library, options] = process.argv;
  const { open, ABORT } = require(library);
  const database = open(JSON.parse(options));
  for (const _ of database.getRange());
  database.transactionSync(() => (database.putSync("trial", "x".repeat(65536)), ABORT));
  database.close();
`;

/** lmdb trusts its file, and a damaged one kills the process that reads it. So another process reads it first. */
export async function tryInChildProcess(options: RootDatabaseOptionsWithPath & { path: string }): Promise<void> {
  // lmdb would take an empty file for a new store.
  if (statSync(options.path).size === 0) throw damaged(options.path, "it is empty");
  const operands = ["-e", TRIAL, createRequire(import.meta.url).resolve("lmdb"), JSON.stringify(options)];
  await new Promise<void>((resolve, reject) => {
    execFile(process.execPath, operands, { env: { ...process.env, NODE_OPTIONS: "" } }, (error) => {
      if (!error) resolve();
      else if (error.syscall) reject(error);
      else reject(damaged(options.path, "it is cut short, overwritten or no store at all"));
    });
  });
}
