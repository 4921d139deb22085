import { type ExecFileException, execFile } from "node:child_process";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import type { RootDatabaseOptionsWithPath } from "lmdb";
import { damaged } from "./errors.js";

// It visits every page that holds data, then the list of free pages by way of a write that it takes back.
const TRIAL = `
  const [, library, options, copy] = process.argv;
  process.on("uncaughtExceptionMonitor", ({ code, message }) => console.log(JSON.stringify({ code, message })));
  const { open, ABORT } = require(library);
  const database = open(JSON.parse(options));
  for (const _ of database.getRange());
  database.transactionSync(() => {
    database.putSync("trial", "x".repeat(65536));
    if (!database.get("trial")) throw new Error("the write was lost");
    return ABORT;
  });
  process.umask(0o077);
  Promise.resolve(copy && database.backup(copy)).then(
    () => database.close(),
    (error) => Promise.reject(Object.assign(error, { code: "copy-failed" })),
  );
`;

const { EACCES, EAGAIN, EMFILE, ENOLCK, ENOSPC, EPERM, EROFS } = constants.errno;
/** Failures that say nothing about what the file holds. */
const SYSTEM_REFUSALS: readonly unknown[] = [EACCES, EAGAIN, EMFILE, ENOLCK, ENOSPC, EPERM, EROFS, "copy-failed"];
const INTERRUPTIONS: readonly unknown[] = ["SIGHUP", "SIGINT", "SIGKILL", "SIGTERM"];

/**
 * lmdb trusts its file, and a damaged one kills the process that reads it. So another process reads it first. With
 * `copy`, it also copies the last commit to that path.
 */
export async function tryInChildProcess(
  options: RootDatabaseOptionsWithPath & { path: string },
  copy = "",
): Promise<void> {
  // lmdb would take an empty file for a new store.
  if (statSync(options.path).size === 0) throw damaged(options.path, "it is empty");
  const operands = ["-e", TRIAL, createRequire(import.meta.url).resolve("lmdb"), JSON.stringify(options), copy];
  await new Promise<void>((resolve, reject) => {
    execFile(process.execPath, operands, { env: { ...process.env, NODE_OPTIONS: "" } }, (error, report) => {
      if (error) reject(causeOf(error, report, options.path));
      else resolve();
    });
  });
}

function causeOf(error: ExecFileException, report: string, path: string): unknown {
  if (error.syscall) return error;
  if (INTERRUPTIONS.includes(error.signal)) return new Error(`the check of its data was ended by ${error.signal}`);
  const thrown = (report.startsWith("{") ? JSON.parse(report) : {}) as { code?: unknown };
  if (SYSTEM_REFUSALS.includes(thrown.code)) return thrown;
  return damaged(path, "it is cut short, overwritten or no store at all");
}
