// Copies of a data folder. Each copy is a data folder itself.
import { join } from "node:path";
import { checkConfig, checkRoutes } from "./check.js";
import { systemError } from "./disk/errors.js";
import type { SalvagedEntry } from "./disk/salvage.js";
import { FORMAT_KEY, unseal } from "./disk/seal.js";
import { tableKey } from "./draft.js";
import { Pacer } from "./pacer.js";
import { CONFIG, parseRouteRecord, REVISION, ROUTE, routeRecordStart, STORE_FILE } from "./records.js";
import { StoreError } from "./store-error.js";

export interface StoreCopy {
  readonly hasConfig: boolean;
  /** How many application routes it holds. */
  readonly routes: number;
}

export interface StoreRecovery extends StoreCopy {
  /** Whether the checksum proves that the copy is all that the store last held. */
  readonly isComplete: boolean;
  /** How many records were found, but left out because they are not valid. */
  readonly invalidRecords: number;
  /** Names what came from old pages of the file, and so may have been changed or deleted since. */
  readonly mayBeOutdated: readonly string[];
}

interface ValidRecord extends SalvagedEntry {
  /** What it holds, in words. No two records of a store have the same. */
  readonly name: string;
}

/** Copies a store as it is at one instant, whether or not a server is using it. `destination` must hold no store. */
export async function backupStore(folder: string, destination: string): Promise<StoreCopy> {
  const { prepareDestination, readSnapshot, storeIn, writeNewStore } = await import("./disk/copy.js");
  const name = storeIn(folder);
  prepareDestination(destination);
  const records = await readSnapshot(folder, name, destination);
  await writeNewStore(destination, name, records);
  return contentsOf([...records.keys()]);
}

/** Copies the valid records that can still be read from a damaged store, which is left as it is. */
export async function recoverStore(folder: string, destination: string): Promise<StoreRecovery> {
  const { checkFormat, prepareDestination, salvage, storeIn, writeNewStore } = await import("./disk/copy.js");
  const name = storeIn(folder);
  const path = join(folder, name);
  const { entries, hasBothHeaders } = await Promise.resolve(path)
    .then(salvage)
    .catch((error: unknown) => Promise.reject(systemError(folder, error)));
  const format = entries.find(({ key }) => key === FORMAT_KEY)?.value;
  if (Number(format) > 0) checkFormat(format, path);
  const { records, isIntact } = await new Pacer().run(unseal(entries));
  const found = entries.filter(({ key }) => records.has(key));
  const valid = found.flatMap((entry) => validRecord(entry, name === STORE_FILE) ?? []);
  // A route that was deleted and written again has had two records. The later one has the higher number.
  const kept = [...new Map(valid.map((record) => [record.name, record])).values()];
  const contents = contentsOf(kept.map(({ key }) => key));
  if (!contents.hasConfig && contents.routes === 0 && !isIntact) {
    throw new StoreError("damaged", `${path} holds no record that can be read. Restore a backup.`);
  }
  prepareDestination(destination);
  await writeNewStore(destination, name, new Map(kept.map(({ key, value }) => [key, value])));
  const doubtful = isIntact ? [] : kept.filter(({ key, mayBeOutdated }) => mayBeOutdated && key !== REVISION);
  return {
    ...contents,
    isComplete: isIntact && hasBothHeaders && valid.length === found.length,
    invalidRecords: found.length - valid.length,
    mayBeOutdated: doubtful.map((record) => record.name),
  };
}

function contentsOf(keys: readonly string[]): StoreCopy {
  return { hasConfig: keys.includes(CONFIG), routes: keys.filter((key) => key.startsWith(ROUTE)).length };
}

/** The records of a stand-in can only be checked to be JSON. Its server validates them when it starts. */
function validRecord(entry: SalvagedEntry, isBundledModel: boolean): ValidRecord | undefined {
  const { key, value } = entry;
  try {
    const parsed = JSON.parse(value);
    if (key === CONFIG)
      return { ...entry, name: "the configuration", value: isBundledModel ? checkConfig(parsed) : value };
    if (!isBundledModel || (key === REVISION && Number.isSafeInteger(parsed))) return { ...entry, name: key };
    return new RegExp(`^${ROUTE}\\d{16}$`).test(key) ? validRoute(entry) : undefined;
  } catch {
    return undefined;
  }
}

function validRoute(entry: SalvagedEntry): ValidRecord {
  const stored = parseRouteRecord(entry.value);
  const { written, packed } = checkRoutes(stored.ribId, stored.family, [stored.route])[0]!;
  const name = `route ${JSON.stringify(written.routeKey)} (path-id ${packed.pathId}) of ${tableKey(stored)}`;
  return { ...entry, name, value: `${routeRecordStart(stored)}${written.json}]` };
}
