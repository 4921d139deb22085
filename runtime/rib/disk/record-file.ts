import * as fs from "node:fs";
import { join, resolve } from "node:path";
import type { Pacer } from "../pacer.js";
import { StoreError } from "../store-error.js";
import {
  checkFile,
  createFile,
  type Database,
  lockPath,
  openDatabase,
  PRIVATE_FILE,
  PRIVATE_FOLDER,
  readRecords,
} from "./database.js";
import { systemError } from "./errors.js";
import { type RecordChanges, RecordWriter } from "./record-writer.js";
import { FORMAT_KEY } from "./seal.js";

/** A folder holds one of them: the data of the BGP server, or of a stand-in for another model. */
export const FILE_NAMES = ["rib.mdb", "model.mdb"] as const;

/** lmdb shares one handle among a process's users of a file, so its table of readers cannot tell them apart. */
const openFiles = new Set<string>();

/** Text records in an lmdb file that one store at a time may open. */
export class RecordFile {
  private writer: RecordWriter;
  private readonly identity: string;
  private isLost = false;

  private constructor(
    private readonly folder: string,
    readonly path: string,
    private readonly database: Database,
  ) {
    this.writer = new RecordWriter(database, 0n);
    this.identity = identityOf(path);
  }

  /** Opens the file in a folder, creating both if need be, and gives its verified records in key order. */
  static async open(
    folder: string,
    name: (typeof FILE_NAMES)[number],
  ): Promise<{ file: RecordFile; records: Map<string, string> }> {
    let file: RecordFile | undefined;
    try {
      const path = await prepare(folder, name);
      if (openFiles.has(path)) throw inUse(folder, process.pid);
      const database = openDatabase(path);
      file = new RecordFile(folder, path, database);
      openFiles.add(path);
      claim(database, folder);
      const { records, seal } = await readRecords(database, path);
      file.writer = new RecordWriter(database, seal);
      // An earlier release left the file readable by all.
      if (fs.statSync(path).mode & 0o077) await fs.promises.chmod(path, PRIVATE_FILE).catch(ignoreIfNotOurs);
      return { file, records };
    } catch (error) {
      await file?.close();
      throw systemError(folder, error);
    }
  }

  /** Writes or (for `undefined`) removes records, all or none, and resolves when they are on the disk. */
  async commit(changes: RecordChanges, pacer: Pacer): Promise<void> {
    try {
      await this.writer.commit(changes, pacer, () => this.requireOwnership());
    } catch (error) {
      throw systemError(this.folder, error);
    }
    this.requireOwnership();
  }

  /**
   * lmdb goes on writing to a file that has been deleted, and a second server can start once the lock file has been.
   * So a write counts only if both are still the files that were opened, before its commit and after.
   */
  requireOwnership(): void {
    try {
      this.isLost ||= identityOf(this.path) !== this.identity;
    } catch (error) {
      throw systemError(this.folder, error);
    }
    if (!this.isLost) return;
    const cause = `${this.path} or its lock file was removed or replaced while in use`;
    throw new StoreError("unavailable", `${cause}. No write can be kept until the store is opened again.`);
  }

  async close(): Promise<void> {
    await this.database.close();
    openFiles.delete(this.path);
  }
}

/** An inode is not given to another file while we hold it open. */
function identityOf(path: string): string {
  const stats = [path, lockPath(path)].map((file) => fs.statSync(file, { bigint: true, throwIfNoEntry: false }));
  return stats.map((each) => `${each?.dev}:${each?.ino}`).join();
}

/** A file of another owner, or on a file system without modes, is used as it is. */
function ignoreIfNotOurs(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPERM" && error.code !== "ENOTSUP") throw error;
}

/**
 * The lock is our slot in lmdb's table of readers, which a first read takes and closing frees. The system backs each
 * slot with a file lock, so the slot of a dead process is known for stale even if its number is in use again.
 */
function claim(database: Database, folder: string): void {
  // That file lock is named by the process number, so a namesake in another container keeps us from reading at all.
  if (readersOf(database).includes(process.pid)) throw inUse(folder, `${process.pid} of another container`);
  database.get(FORMAT_KEY);
  database.readerCheck();
  const readers = readersOf(database);
  if (readers.length > 1) throw inUse(folder, readers.find((pid) => pid !== process.pid) ?? process.pid);
}

function readersOf(database: Database): number[] {
  return Array.from(database.readerList().matchAll(/^\s*(\d+) /gm), (match) => Number(match[1]));
}

function inUse(folder: string, user: number | string): StoreError {
  return new StoreError("in-use", `${folder} is in use by process ${user}. Stop it, or choose another folder.`);
}

/** Gives the path of a file that lmdb can open without harm. */
async function prepare(folder: string, name: string): Promise<string> {
  fs.mkdirSync(resolve(folder), { recursive: true, mode: PRIVATE_FOLDER });
  if (FILE_NAMES.some((other) => other !== name && fs.existsSync(join(folder, other)))) {
    throw new StoreError("unavailable", `${folder} holds the data of another model. Choose another folder.`);
  }
  const path = join(fs.realpathSync(folder), name);
  // If another server makes it first, the lock decides between us.
  if (!fs.existsSync(path)) await createFile(path, []);
  else await checkFile(path);
  return path;
}
