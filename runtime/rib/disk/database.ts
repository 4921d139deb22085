// Making, opening and reading an lmdb file without harm to the process or the data.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { open, type RootDatabase, type RootDatabaseOptionsWithPath } from "lmdb";
import { Pacer } from "../pacer.js";
import { StoreError } from "../store-error.js";
import { damaged } from "./errors.js";
import { LMDB_MAGIC } from "./pages.js";
import { type RecordChanges, RecordWriter } from "./record-writer.js";
import { FORMAT, FORMAT_KEY, type Unsealed, unseal } from "./seal.js";
import { tryInChildProcess } from "./trial.js";

export type Database = RootDatabase<string, string>;

/** More than lmdb's lock file and an empty store take together. */
const ROOM_TO_OPEN = 64 * 1024;
/** The configuration may hold the keys of BGP sessions. */
export const PRIVATE_FILE = 0o600;
export const PRIVATE_FOLDER = 0o700;

export function lockPath(path: string): string {
  return `${path}-lock`;
}

export function openDatabase(path: string): Database {
  return open(lmdbOptions(path));
}

function lmdbOptions(path: string): RootDatabaseOptionsWithPath & { path: string } {
  // With overlapping sync a commit would return before it is flushed.
  const options = { path, noSubdir: true, encoding: "string", overlappingSync: false } as const;
  // With batching, a failed commit rejects a promise of lmdb's own that nobody can handle, which ends the process.
  return Object.assign({ permissionsMode: PRIVATE_FILE, eventTurnBatching: false }, options);
}

/** Throws unless lmdb can open an existing file without crashing. It may be in use, and can be copied on the way. */
export async function checkFile(path: string, copy?: string): Promise<void> {
  const lock = lockPath(path);
  if (!fs.existsSync(lock)) checkRoom(path);
  // Without this, a lack of permission would be reported as damage.
  for (const file of [path, lock].filter(fs.existsSync)) fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
  await tryInChildProcess(lmdbOptions(path), copy);
}

/** lmdb maps its lock file before the disk has given it room, and dies by a signal if there is none. */
function checkRoom(path: string): void {
  const filler = `${path}.${randomUUID()}`;
  try {
    fs.writeFileSync(filler, new Uint8Array(ROOM_TO_OPEN));
  } finally {
    fs.rmSync(filler, { force: true });
  }
}

/**
 * The file gets its name only when whole, so that one which lacks a part is damaged and never just new. False if the
 * name was taken first.
 */
export async function createFile(path: string, records: RecordChanges): Promise<boolean> {
  const draft = `${path}.${randomUUID()}`;
  checkRoom(path);
  try {
    const database = openDatabase(draft);
    try {
      database.putSync(FORMAT_KEY, String(FORMAT));
      await new RecordWriter(database, 0n).commit(records, new Pacer());
    } finally {
      await database.close();
    }
    fs.linkSync(draft, path);
    if (process.platform !== "win32") withDescriptor(dirname(path), fs.fsyncSync);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  } finally {
    for (const file of [draft, lockPath(draft)]) fs.rmSync(file, { force: true });
  }
}

/** The verified records in key order. `name` is what errors call the file. */
export async function readRecords(database: Database, path: string, name: string = path): Promise<Unsealed> {
  checkFormat(database.get(FORMAT_KEY), name);
  if (!hasSecondHeader(database, path)) throw damaged(name, "its second header is overwritten");
  const unsealed = await new Pacer().run(unseal(database.getRange()));
  if (!unsealed.isIntact) throw damaged(name, "its records do not match their checksum");
  return unsealed;
}

export function checkFormat(stored: string | undefined, path: string): void {
  const format = Number(stored);
  if (format > FORMAT) {
    const text = `${path} has format ${format}, and this release reads format ${FORMAT}. Upgrade yangcast.`;
    throw new StoreError("newer-format", text);
  }
  if (format !== FORMAT) throw damaged(path, "it has no format version");
}

/** Commits go to two header pages in turn. lmdb checks only the first, and would quietly lose the second's commit. */
function hasSecondHeader(database: Database, path: string): boolean {
  const { pageSize } = database.getStats() as { pageSize: number };
  const start = Buffer.alloc(64);
  withDescriptor(path, (descriptor) => fs.readSync(descriptor, start, { position: pageSize }));
  return start.includes(Buffer.from(Uint32Array.of(LMDB_MAGIC).buffer));
}

export function withDescriptor<Result>(path: string, use: (descriptor: number) => Result): Result {
  const descriptor = fs.openSync(path, "r");
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
