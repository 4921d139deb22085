// Looks for a module or submodule by name, in ever wider sets of files, so that unrelated ones are seldom read.
import type { ModuleFile } from "../parse/module-file.js";
import { bundledModuleFile } from "../parse/yang-js.js";
import type { Place, Places } from "./places.js";

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** Some files, indexed on demand. */
class Shelf {
  private byStem: Map<string, ModuleFile[]> | undefined;
  private byName: Map<string, ModuleFile[]> | undefined;

  constructor(readonly files: () => readonly ModuleFile[]) {}

  namedLike(name: string): readonly ModuleFile[] {
    return (this.byStem ??= groupBy(new Set(this.files()), ({ stem }) => stem)).get(name) ?? [];
  }

  holding(name: string): readonly ModuleFile[] {
    return (this.byName ??= groupBy(new Set(this.files()), (file) => file.roughHeader.name)).get(name) ?? [];
  }
}

export class Search {
  private readonly near: Shelf;
  private readonly nested: Shelf;

  /** `sources` are searched before `searchPaths`. */
  constructor(
    private readonly places: Places,
    private readonly sources: readonly Place[],
    private readonly searchPaths: readonly Place[],
  ) {
    const everywhere = [...sources, ...searchPaths];
    this.near = new Shelf(() => everywhere.flatMap((place) => [...place.near(), ...place.own()]));
    this.nested = new Shelf(() => everywhere.flatMap((place) => place.nested()));
  }

  /** For messages. */
  get placeNames(): string[] {
    return [...new Set([...this.sources, ...this.searchPaths].map(({ name }) => name))];
  }

  *candidates(name: string): Generator<readonly ModuleFile[]> {
    yield this.near.namedLike(name);
    const bundled = bundledModuleFile(name);
    if (bundled !== undefined) yield [this.places.file(bundled)];
    yield this.near.holding(name);
    yield this.nested.namedLike(name);
    yield this.nested.holding(name);
  }

  /** The file of the module with this name or namespace, among the first `most` files. */
  fileOf(nameOrNamespace: string, most: number): ModuleFile | undefined {
    const files = [...this.near.files(), ...this.nested.files()];
    const isIt = ({ roughHeader: { name, namespace, isSubmodule } }: ModuleFile): boolean =>
      !isSubmodule && (name === nameOrNamespace || namespace === nameOrNamespace);
    return [...files.filter(({ stem }) => nameOrNamespace.endsWith(stem)), ...files.slice(0, most)].find(isIt);
  }
}
