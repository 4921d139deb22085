// The cache's folder. Nothing here throws: an entry that cannot be read or written is simply not there.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import { statusOf } from "../sources/disk.js";

const ENTRY_NAME = /^[\da-f]{16}\.yangcast$/;
const CHECKSUM_LENGTH = 16;
const LINE_FEED = 0x0a;
const MOST_BYTES = 512 * 1024 * 1024;
const MOST_ENTRIES = 500;

export interface Entry<Head> {
  readonly head: Head;
  readonly body: Buffer;
}

export function defaultCacheFolder(): string | undefined {
  const { YANGCAST_CACHE_DIR: chosen, XDG_CACHE_HOME: xdg, LOCALAPPDATA: windows } = process.env;
  if (chosen) return chosen;
  return quietly(() => {
    const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
    return join(xdg || (process.platform === "win32" && windows) || join(homedir(), usual), "yangcast");
  });
}

/** An entry is a checksum, a line of JSON with its key and its head, and its body. */
export class Store {
  constructor(private readonly folder: string) {}

  read<Head>(key: string): Entry<Head> | undefined {
    return quietly(() => {
      const path = this.pathOf(key);
      const stats = statusOf(path);
      // An entry may hold code, so one that another user wrote is not trusted.
      if (!stats?.isFile() || stats.uid !== (process.geteuid?.() ?? stats.uid)) return undefined;
      const bytes = readFileSync(path);
      if (bytes.toString("latin1", 0, CHECKSUM_LENGTH) !== checksumOf(bytes.subarray(CHECKSUM_LENGTH)))
        return undefined;
      const end = bytes.indexOf(LINE_FEED);
      const [storedKey, head] = JSON.parse(bytes.toString("utf8", CHECKSUM_LENGTH, end)) as [string, Head];
      return storedKey === key ? { head, body: bytes.subarray(end + 1) } : undefined;
    });
  }

  /** The checksum exposes a half-written entry, so there is no temporary file for an interrupt to leave behind. */
  write<Head>(key: string, { head, body }: Entry<Head>): void {
    quietly(() => {
      const bytes = Buffer.concat([
        Buffer.alloc(CHECKSUM_LENGTH),
        Buffer.from(`${JSON.stringify([key, head])}\n`),
        body,
      ]);
      bytes.write(checksumOf(bytes.subarray(CHECKSUM_LENGTH)), "latin1");
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      rmSync(this.pathOf(key), { force: true });
      writeFileSync(this.pathOf(key), bytes, { flag: "wx", mode: 0o600 });
      this.removeOldest();
    });
  }

  private pathOf(key: string): string {
    return join(this.folder, `${checksumOf(Buffer.from(key))}.yangcast`);
  }

  private removeOldest(): void {
    const paths = readdirSync(this.folder).flatMap((name) => (ENTRY_NAME.test(name) ? join(this.folder, name) : []));
    const entries = paths.map((path) => ({ path, stats: statusOf(path) }));
    let total = 0;
    for (const [index, { path, stats }] of entries
      .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))
      .entries()) {
      total += stats?.size ?? 0;
      if (index >= MOST_ENTRIES || (index > 0 && total > MOST_BYTES)) rmSync(path, { force: true });
    }
  }
}

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function checksumOf(bytes: Uint8Array): string {
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  return createHash("sha1").update(bytes).digest("hex").slice(0, CHECKSUM_LENGTH);
}
