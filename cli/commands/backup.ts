import { backupStore } from "../../runtime/rib/backup.js";
import type { BackupFlags } from "../flags/backup.js";
import { writeOutput } from "../output.js";
import { describeCopy, failOnStoreError } from "../store-copy.js";

export async function run([destination = ""]: string[], flags: BackupFlags): Promise<number> {
  const copy = await backupStore(flags.data, destination).catch(failOnStoreError);
  await writeOutput([describeCopy(copy, destination)]);
  return 0;
}
