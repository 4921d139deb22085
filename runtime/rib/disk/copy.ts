// The two ends of a backup or a recovery.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { StoreError } from "../store-error.js";
import { checkFile, createFile, lockPath, openDatabase, PRIVATE_FOLDER, readRecords } from "./database.js";
import { systemError } from "./errors.js";
import { FILE_NAMES } from "./record-file.js";
import type { RecordChanges } from "./record-writer.js";

export { checkFormat } from "./database.js";
export { salvage } from "./salvage.js";

/** The name of the store's file in a folder. */
export function storeIn(folder: string): string {
  const name = FILE_NAMES.find((each) => existsSync(join(folder, each)));
  if (name) return name;
  throw new StoreError("unavailable", `${folder} holds no store: there is no ${FILE_NAMES[0]} in it.`);
}

/**
 * The records of the last commit, by way of a copy in `workFolder` that another process makes. This one might have the
 * file open already, or share its number with the server's, and either would keep it from reading.
 */
export async function readSnapshot(folder: string, name: string, workFolder: string): Promise<Map<string, string>> {
  const copy = join(workFolder, `${name}.${randomUUID()}`);
  try {
    const path = join(realpathSync(folder), name);
    await checkFile(path, copy);
    const database = openDatabase(copy);
    return (await readRecords(database, copy, path).finally(() => database.close())).records;
  } catch (error) {
    throw systemError(workFolder, error);
  } finally {
    for (const file of [copy, lockPath(copy)]) rmSync(file, { force: true });
  }
}

export function prepareDestination(folder: string): void {
  if (FILE_NAMES.some((each) => existsSync(join(folder, each)))) throw taken(folder);
  try {
    mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
  } catch (error) {
    throw systemError(folder, error);
  }
}

export async function writeNewStore(folder: string, name: string, records: RecordChanges): Promise<void> {
  const isNew = await createFile(join(folder, name), records).catch((error: unknown) => {
    throw systemError(folder, error);
  });
  if (!isNew) throw taken(folder);
}

function taken(folder: string): StoreError {
  return new StoreError("unavailable", `${folder} holds a store already, and it was left as it is. Name a new folder.`);
}
