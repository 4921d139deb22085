import { statSync } from "node:fs";
import { join } from "node:path";
import { type Pulled, pull, savePulled } from "../../checker/pull/pull.js";
import { counted } from "../../checker/text/format.js";
import { ModelError } from "../../generator/model-error.js";
import { printable } from "../../runtime/yang/text.js";
import { environmentCredentials } from "../credentials.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import type { PullFlags } from "../flags/pull.js";
import { writeOutput } from "../output.js";
import { StatusLine } from "../progress.js";
import { failureOf } from "../remote/session.js";
import { uninterrupted } from "../uninterrupted.js";

export async function run(_: string[], flags: PullFlags): Promise<number> {
  const { out } = flags;
  if (out === "" || statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new CommandFailure(`the output folder "${printable(out)}" is not a folder`);
  }
  const pulled = await fetchAll(flags);
  if (!pulled)
    throw new CommandFailure("The server has no YANG library, so its modules cannot be listed.", EXIT_INVALID_INPUT);
  await uninterrupted(() => savePulled(pulled, out));
  const { files, failures, libraryFile } = pulled;
  for (const [name, reason] of failures)
    process.stderr.write(`${printable(`error: cannot fetch ${name}: ${reason}`)}\n`);
  const missing = failures.size > 0 ? `; ${failures.size} could not be fetched` : "";
  await writeOutput([
    `${printable(out)}: saved ${counted(files.size - 1, "module")} and ${libraryFile}${missing}\n`,
    `Load them with --yang-library ${printable(join(out, libraryFile))}\n`,
  ]);
  return failures.size > 0 ? EXIT_INVALID_INPUT : 0;
}

async function fetchAll({ server, style, timeout }: PullFlags): Promise<Pulled | undefined> {
  const status = new StatusLine();
  const credentials = environmentCredentials();
  try {
    return await pull({
      url: server,
      style,
      credentials,
      timeout: timeout * 1000,
      onProgress: (text) => status.show(text),
    });
  } catch (error) {
    if (error instanceof RangeError) throw new CommandFailure(error.message);
    throw error instanceof ModelError ? new CommandFailure(error.message, EXIT_INVALID_INPUT) : failureOf(error);
  } finally {
    status.clear();
  }
}
