import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { open, type RootDatabase, type RootDatabaseOptionsWithPath } from "lmdb";
import { StoreError } from "../store-error.js";
import { damaged, systemFault } from "./faults.js";
import { tryInChildProcess } from "./trial.js";

const FILE_NAME = "rib.mdb";
const FORMAT = 1;
const FORMAT_KEY = "format";
const SEAL_KEY = "seal";
/** More than lmdb's lock file and an empty store take together. */
const ROOM_TO_OPEN = 64 * 1024;
const LMDB_MAGIC = Buffer.from(Uint32Array.of(0xbeefc0de).buffer);

type Database = RootDatabase<string, string>;

/** lmdb shares one handle among a process's users of a file, so its table of readers cannot tell them apart. */
const openFiles = new Set<string>();

/**
 * Text records in an lmdb file that one store at a time may open. lmdb has no checksums, so each commit renews a
 * seal: the XOR of the hashes of all records, which costs the same however many there are.
 */
export class RecordFile {
  private seal = 0n;

  private constructor(
    private readonly folder: string,
    readonly path: string,
    private readonly database: Database,
  ) {}

  /** Opens the file in a folder, creating both if need be, and gives its verified records in key order. */
  static async open(folder: string): Promise<{ file: RecordFile; records: Map<string, string> }> {
    let file: RecordFile | undefined;
    try {
      const path = await prepare(folder);
      if (openFiles.has(path)) throw inUse(folder, process.pid);
      const database: Database = open(lmdbOptions(path));
      file = new RecordFile(folder, path, database);
      openFiles.add(path);
      claim(database, folder);
      checkFormat(database, path);
      checkSecondHeader(database, path);
      const { records, seal } = readSealed(database, path);
      file.seal = seal;
      return { file, records };
    } catch (error) {
      await file?.close();
      throw systemFault(folder, error);
    }
  }

  /** Writes or (for `undefined`) removes records, all or none, and returns when they are on the disk. */
  commit(changes: Iterable<readonly [key: string, value: string | undefined]>): void {
    const { database } = this;
    let seal = this.seal;
    try {
      database.transactionSync(() => {
        for (const [key, value] of changes) {
          seal ^= hashOf(key, database.get(key)) ^ hashOf(key, value);
          if (value === undefined) database.removeSync(key);
          else database.putSync(key, value);
        }
        database.putSync(SEAL_KEY, seal.toString(16));
      });
    } catch (error) {
      throw systemFault(this.folder, error);
    }
    this.seal = seal;
  }

  async close(): Promise<void> {
    await this.database.close();
    openFiles.delete(this.path);
  }
}

/**
 * The lock is our slot in lmdb's table of readers, which a first read takes and closing frees. The system backs each
 * slot with a file lock, so the slot of a dead process is known for stale even if its number is in use again.
 */
function claim(database: Database, folder: string): void {
  database.get(FORMAT_KEY);
  database.readerCheck();
  const readers = Array.from(database.readerList().matchAll(/^\s*(\d+) /gm), (match) => Number(match[1]));
  if (readers.length > 1) throw inUse(folder, readers.find((pid) => pid !== process.pid) ?? process.pid);
}

function checkFormat(database: Database, path: string): void {
  const format = Number(database.get(FORMAT_KEY));
  if (format > FORMAT) {
    const text = `${path} has format ${format}, and this release reads format ${FORMAT}. Upgrade yangcast.`;
    throw new StoreError("newer-format", text);
  }
  if (format !== FORMAT) throw damaged(path, "it has no format version");
}

/** Commits go to two header pages in turn. lmdb checks only the first, and would quietly lose the second's commit. */
function checkSecondHeader(database: Database, path: string): void {
  const { pageSize } = database.getStats() as { pageSize: number };
  const start = Buffer.alloc(64);
  withDescriptor(path, (descriptor) => fs.readSync(descriptor, start, { position: pageSize }));
  if (!start.includes(LMDB_MAGIC)) throw damaged(path, "its second header is overwritten");
}

function readSealed(database: Database, path: string): { records: Map<string, string>; seal: bigint } {
  const records = new Map<string, string>();
  let seal = 0n;
  for (const { key, value } of database.getRange()) {
    if (key === FORMAT_KEY || key === SEAL_KEY) continue;
    records.set(key, value);
    seal ^= hashOf(key, value);
  }
  if (database.get(SEAL_KEY) !== seal.toString(16)) throw damaged(path, "its records do not match their checksum");
  return { records, seal };
}

function lmdbOptions(path: string): RootDatabaseOptionsWithPath & { path: string } {
  // With overlapping sync a commit would return before it is flushed.
  return { path, noSubdir: true, encoding: "string", overlappingSync: false };
}

function hashOf(key: string, value: string | undefined): bigint {
  if (value === undefined) return 0n;
  // By way of text, since making a Buffer costs as much as the hash.
  return BigInt(`0x${createHash("sha256").update(`${key}\n${value}`).digest("hex").slice(0, 16)}`);
}

function inUse(folder: string, pid: number): StoreError {
  return new StoreError("in-use", `${folder} is in use by process ${pid}. Stop it, or choose another folder.`);
}

/** Gives the path of a file that lmdb can open without harm. */
async function prepare(folder: string): Promise<string> {
  fs.mkdirSync(resolve(folder), { recursive: true });
  const path = join(fs.realpathSync(folder), FILE_NAME);
  const lock = `${path}-lock`;
  if (!fs.existsSync(lock)) checkRoom(path);
  if (!fs.existsSync(path)) await create(path);
  else {
    // Without this, a want of permission would pass for damage.
    for (const file of [path, lock].filter(fs.existsSync)) fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
    await tryInChildProcess(lmdbOptions(path));
  }
  return path;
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

/** The file gets its name only when whole, so that one which lacks a part is damaged and never just new. */
async function create(path: string): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeEmptyStore(draft);
    fs.linkSync(draft, path);
    if (process.platform !== "win32") withDescriptor(dirname(path), fs.fsyncSync);
  } catch (error) {
    // Another server made it first, and the lock decides between us.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  } finally {
    for (const file of [draft, `${draft}-lock`]) fs.rmSync(file, { force: true });
  }
}

async function writeEmptyStore(path: string): Promise<void> {
  const database: Database = open(lmdbOptions(path));
  try {
    database.transactionSync(() => {
      database.putSync(FORMAT_KEY, String(FORMAT));
      database.putSync(SEAL_KEY, "0");
    });
  } finally {
    await database.close();
  }
}

function withDescriptor(path: string, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, "r");
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
