import { recoverStore, type StoreRecovery } from "../../runtime/rib/backup.js";
import { printable } from "../../runtime/yang/text.js";
import type { RecoverFlags } from "../flags/recover.js";
import { writeOutput } from "../output.js";
import { describeCopy, failOnStoreError } from "../store-copy.js";

export async function run([destination = ""]: string[], flags: RecoverFlags): Promise<number> {
  const recovery = await recoverStore(flags.data, destination).catch(failOnStoreError);
  await writeOutput([describeCopy(recovery, destination), ...caveats(recovery)]);
  return recovery.isComplete ? 0 : 1;
}

function* caveats({ isComplete, invalidRecords, mayBeOutdated }: StoreRecovery): Generator<string> {
  if (isComplete) {
    yield "The checksum matches: nothing is lost.\n";
    return;
  }
  yield "Records may be missing or altered. Check the data before the server sends it to peers.\n";
  if (invalidRecords > 0) yield `Records left out because they are not valid: ${invalidRecords}\n`;
  if (mayBeOutdated.length > 0) yield "These come from old pages, and may have been changed or deleted since:\n";
  for (const name of mayBeOutdated) yield `  ${printable(name)}\n`;
}
