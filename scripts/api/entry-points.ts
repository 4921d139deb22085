import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface EntryPoint {
  /** As a program imports it. */
  readonly specifier: string;
  readonly declarations: string;
  /** One of the many files behind a `*` in the package's exports. */
  readonly isWildcard: boolean;
}

/** What the built package in `root` lets a program import. */
export function entryPoints(root: string): EntryPoint[] {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return Object.entries<{ types?: string }>(exports).flatMap(([subpath, { types }]): EntryPoint[] => {
    if (types === undefined) return [];
    const specifier = `yangcast${subpath.slice(1)}`;
    if (!types.includes("*")) return [{ specifier, declarations: join(root, types), isWildcard: false }];
    return readdirSync(join(root, dirname(types)))
      .flatMap((file) => /^(.*)\.d\.ts$/.exec(file)?.[1] ?? [])
      .map((name) => ({
        specifier: specifier.replace("*", name),
        declarations: join(root, types.replace("*", name)),
        isWildcard: true,
      }));
  });
}
