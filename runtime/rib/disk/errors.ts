import { constants } from "node:os";
import { StoreError } from "../store-error.js";

// Node names an errno and lmdb numbers it. lmdb reports a short write, the first sign of a full disk, as EIO.
const NO_ROOM: ReadonlySet<unknown> = new Set(
  (["ENOSPC", "EDQUOT", "EFBIG", "EIO"] as const).flatMap((name) => [name, constants.errno[name]]),
);

export function damaged(file: string, reason: string): StoreError {
  return new StoreError(
    "damaged",
    `${file} is damaged: ${reason}. It was left as it is. Restore a backup, or save what is readable with yangcast recover.`,
  );
}

/** What the system's refusal of a read or write means to the user. */
export function systemError(folder: string, cause: unknown): StoreError {
  if (cause instanceof StoreError) return cause;
  const { code, message } = cause as NodeJS.ErrnoException;
  if (NO_ROOM.has(code)) {
    const text = `Cannot write to ${folder}: the disk is full or failing. Nothing was changed.`;
    return new StoreError("disk-full", text, { cause });
  }
  const reason = code === "EEXIST" ? "it is a file, not a folder" : message;
  return new StoreError("unavailable", `Cannot keep data in ${folder}: ${reason}`, { cause });
}
