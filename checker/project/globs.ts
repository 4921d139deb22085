import { relative, sep } from "node:path";

const matchers = new WeakMap<readonly string[], (path: string) => boolean>();

/** Whether globs that start at a folder match a path. A glob that matches a folder matches all that is in it. */
export async function matchesGlobs(globs: readonly string[], folder: string, path: string): Promise<boolean> {
  let matcher = matchers.get(globs);
  if (!matcher) {
    const { default: picomatch } = await import("picomatch");
    const patterns = globs.flatMap((glob) => [glob, `${glob.replace(/\/$/, "")}/**`]);
    matcher = picomatch(patterns, { dot: true });
    matchers.set(globs, matcher);
  }
  return matcher(relative(folder, path).replaceAll(sep, "/"));
}
