// The two ends of a backup or a recovery.
import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { StoreError } from "../store-error.js";
import { checkFile, createFile, openDatabase, PRIVATE_FOLDER, type RecordChanges, readRecords } from "./database.js";
import { systemError } from "./errors.js";
import { FILE_NAMES } from "./record-file.js";

export { checkFormat } from "./database.js";
export { salvage } from "./salvage.js";

/** The name of the store's file in a folder. */
export function storeIn(folder: string): string {
  const name = FILE_NAMES.find((each) => existsSync(join(folder, each)));
  if (name) return name;
  throw new StoreError("unavailable", `${folder} holds no store: there is no ${FILE_NAMES[0]} in it.`);
}

/** The records of the last commit. A store that has the file open goes on writing meanwhile. */
export async function readSnapshot(folder: string, name: string): Promise<Map<string, string>> {
  try {
    const path = join(realpathSync(folder), name);
    await checkFile(path);
    const database = openDatabase(path);
    return (await readRecords(database, path).finally(() => database.close())).records;
  } catch (error) {
    throw systemError(folder, error);
  }
}

export async function writeNewStore(folder: string, name: string, records: RecordChanges): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
    const isTaken = FILE_NAMES.some((each) => existsSync(join(folder, each)));
    if (!isTaken && (await createFile(join(folder, name), records))) return;
  } catch (error) {
    throw systemError(folder, error);
  }
  throw new StoreError("unavailable", `${folder} holds a store already, and it was left as it is. Name a new folder.`);
}
