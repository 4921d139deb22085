// The folder that an SDK is written to. It may hold other files too, and those are never changed or removed.
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printable } from "../../runtime/yang/text.js";
import { compareText } from "./names.js";
import { NOTICE } from "./source-text.js";

const MANIFEST = "yangcast-manifest.json";

/** How a folder differs from an SDK, as file names. */
export interface Differences {
  readonly missing: readonly string[];
  readonly stale: readonly string[];
  /** Written by an earlier run, and no part of this SDK. */
  readonly leftOver: readonly string[];
  /** Someone else's, yet under a name that the SDK needs. */
  readonly inTheWay: readonly string[];
}

/** Files that we did not write have names that the SDK needs. */
export class FilesInTheWay extends Error {}

export class OutputFolder {
  readonly differences: Differences;
  readonly #folder: string;
  readonly #files: ReadonlyMap<string, string>;

  constructor(folder: string, sdk: ReadonlyMap<string, string>) {
    const manifest = { $comment: NOTICE, files: [...sdk.keys()].sort(compareText) };
    this.#folder = folder;
    this.#files = new Map([...sdk, [MANIFEST, `${JSON.stringify(manifest, undefined, 2)}\n`]]);
    this.differences = this.#compare();
  }

  /** Writes what differs. Files are staged first, so that a full disk leaves the old SDK whole. */
  update(): void {
    const { missing, stale, leftOver, inTheWay } = this.differences;
    if (inTheWay.length > 0) {
      const paths = inTheWay.map((name) => printable(join(this.#folder, name))).join(", ");
      throw new FilesInTheWay(`will not overwrite what yangcast did not write: ${paths}`);
    }
    const outOfDate = new Set([...missing, ...stale]);
    const changed = [...this.#files.keys()].filter((name) => outOfDate.has(name));
    const staged = (name: string): string => join(this.#folder, `.${process.pid}.${name}.tmp`);
    mkdirSync(this.#folder, { recursive: true });
    try {
      for (const name of changed) writeFileSync(staged(name), this.#files.get(name)!, { flag: "wx" });
      for (const name of leftOver) rmSync(join(this.#folder, name), { force: true });
      for (const name of changed) renameSync(staged(name), join(this.#folder, name));
    } finally {
      for (const name of changed) rmSync(staged(name), { force: true });
    }
  }

  #compare(): Differences {
    const earlier = this.#earlierFiles();
    const missing: string[] = [];
    const stale: string[] = [];
    const inTheWay: string[] = [];
    for (const [name, wanted] of [...this.#files].sort(([left], [right]) => compareText(left, right))) {
      const text = this.#read(name);
      if (text === wanted) continue;
      if (!lstatSync(join(this.#folder, name), { throwIfNoEntry: false })) missing.push(name);
      else if (text !== undefined && (earlier.has(name) || isGenerated(text))) stale.push(name);
      else inTheWay.push(name);
    }
    const leftOver = [...earlier].filter((name) => !this.#files.has(name) && isGenerated(this.#read(name) ?? ""));
    return { missing, stale, leftOver, inTheWay };
  }

  /** Bare file names only. The manifest is read as text, so that one with the marks of a merge conflict still serves. */
  #earlierFiles(): Set<string> {
    const names = this.#read(MANIFEST)?.match(/(?<=")[\w+~-][\w.+~-]*\.(?:ts|md|json)(?=")/g) ?? [];
    return new Set(names);
  }

  /** A plain file's text. Git may have changed its line ends. */
  #read(name: string): string | undefined {
    const path = join(this.#folder, name);
    if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
    return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  }
}

function isGenerated(text: string): boolean {
  return text.split("\n", 2).some((line) => line.includes(NOTICE));
}
