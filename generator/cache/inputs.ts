// What a compiled model was made from: every file and folder that was looked at, by its content.
import type { Stats } from "node:fs";
import { createRequire } from "node:module";
import { catching } from "../model-error.js";
import { Disk, type Listing, type Observer, statusOf } from "../sources/disk.js";

/** While the `stamp` is the same, the content need not be read. With no `digest`, the stamp is only the path's kind. */
export type Input = readonly [path: string, stamp: string, digest?: string];

/** A file that changes again within one tick of the file system's clock keeps its times, so a young one gets no stamp. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000;

export class InputRecorder implements Observer {
  private readonly byPath = new Map<string, Input>();

  get inputs(): Input[] {
    return [...this.byPath.values()];
  }

  sawStatus(path: string, stats: Stats | undefined): void {
    if (!this.byPath.has(path)) this.byPath.set(path, [path, kindOf(stats)]);
  }

  sawContent(path: string, stats: Stats | undefined, content: Uint8Array | Listing | undefined): void {
    if (this.byPath.get(path)?.[2] !== undefined) return;
    const tick = stats && stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
    const isSettled = stats && content && (stats.isFile() || stats.isDirectory()) && Date.now() - stats.ctimeMs > tick;
    this.byPath.set(path, [path, isSettled ? stampOf(stats) : "", digestOf(content)]);
  }
}

/** Undefined if any has changed. Otherwise `inputs` itself, or a copy with the stamps that have become better. */
export function recheck(inputs: readonly Input[]): readonly Input[] | undefined {
  let current = inputs;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index]!;
    const stats = statusOf(input[0]);
    if (input[1] === (input[2] === undefined ? kindOf(stats) : stats && stampOf(stats))) continue;
    const fresh = input[2] === undefined ? undefined : readAgain(input[0], stats);
    if (!fresh || fresh[2] !== input[2]) return undefined;
    if (fresh[1] === input[1]) continue;
    if (current === inputs) current = [...inputs];
    (current as Input[])[index] = fresh;
  }
  return current;
}

function readAgain(path: string, stats: Stats | undefined): Input | undefined {
  // A pipe can be read only once, and the compiler may need it.
  if (stats && !stats.isFile() && !stats.isDirectory()) return undefined;
  const recorder = new InputRecorder();
  const disk = new Disk(recorder);
  catching(() => (stats?.isDirectory() ? disk.list(path) : disk.read(path)));
  return recorder.inputs[0];
}

function kindOf(stats: Stats | undefined): string {
  return !stats ? "nothing" : stats.isDirectory() ? "folder" : "file";
}

/** A program can set a file's modification time back, but not its change time. */
function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

function digestOf(content: Uint8Array | Listing | undefined): string {
  if (!content) return "unreadable";
  // Loading it takes a tenth of a run that finds all stamps unchanged.
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  return createHash("sha1")
    .update(content instanceof Uint8Array ? content : JSON.stringify(content))
    .digest("base64");
}
