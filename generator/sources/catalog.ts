// Decides which files make up a model, and which file each import or include means.
import { quote } from "../../runtime/yang/text.js";
import { fail, wholeOf } from "../model-error.js";
import { type CompileOptions, sourcesOf } from "../options.js";
import type { ModuleFile, ModuleHeader } from "../parse/module-file.js";
import { argumentOf } from "../parse/statement.js";
import type { AbsentModule, ModelWarning } from "../schema.js";
import { Disk } from "./disk.js";
import { Exclusions } from "./exclusions.js";
import { type Place, Places } from "./places.js";
import { groupBy, Search } from "./search.js";
import { type LibraryModule, readYangLibrary } from "./yang-library.js";

/** A module or submodule that no file holds. */
export interface Missing {
  readonly name: string;
  readonly revision: string | undefined;
  /** Those that files do hold. */
  readonly otherRevisions: readonly string[];
}

export function newest<Item>(items: readonly Item[], revisionOf: (item: Item) => string): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best && revisionOf(best) >= revisionOf(item) ? best : item),
    undefined,
  );
}

export class Catalog {
  /** The modules to implement, one revision of each, in order of name. */
  readonly roots: ModuleFile[] = [];
  /** The other source files: submodules, and modules that do not scan. */
  readonly rest: ModuleFile[] = [];
  /** The files that the user named one by one, and the modules of such submodules. */
  readonly named = new Set<ModuleFile>();
  /** The modules that the YANG library lists, if there is one. */
  readonly listed: readonly LibraryModule[] | undefined;
  /** Those of them that it implements and that no file holds. */
  readonly missing: (Missing & Pick<LibraryModule, "namespace">)[] = [];
  readonly excluded: AbsentModule[] = [];
  readonly exclusions: Exclusions;
  readonly search: Search;
  /** For each file that was taken as the newest, the older revisions beside it. */
  readonly olderRevisions = new Map<ModuleFile, string[]>();
  private readonly places: Places;
  private readonly sourcePlaces: readonly Place[];
  private readonly sourcesByName: ReadonlyMap<string, readonly ModuleFile[]> = new Map();
  private readonly listedRevisions = new Map<string, string>();
  private readonly conflictWarnings: ModelWarning[] = [];

  /** `wanted` are the names of modules in the sources' subfolders to implement as well. */
  constructor(options: CompileOptions, disk: Disk = new Disk(), wanted: readonly string[] = []) {
    const { yangLibrary, searchPaths = [], exclude = [] } = options;
    const sources = sourcesOf(options);
    this.places = new Places(disk);
    this.listed = yangLibrary === undefined ? undefined : readYangLibrary(disk.read(yangLibrary), yangLibrary);
    this.sourcePlaces = sources.map((source) => this.places.at(source));
    this.search = new Search(
      this.places,
      this.sourcePlaces,
      searchPaths.map((path) => this.places.at(path)),
    );
    this.exclusions = new Exclusions(exclude, sources);
    if (this.listed) this.takeListed(this.listed);
    else {
      const files = this.sourceFiles(new Set(wanted)).filter((file) => !this.isExcluded(file));
      this.sourcesByName = groupBy(files, (file) => file.header.name);
      this.takeSources(files);
    }
    this.roots.sort((a, b) => (a.header.name < b.header.name ? -1 : 1));
  }

  get warnings(): ModelWarning[] {
    const unreadable = this.places.unreadable.flatMap(({ messages }) => messages);
    return [
      ...unreadable.map(
        ({ position, message }): ModelWarning => ({
          kind: "left-out",
          position,
          message: `${message}; it is left out`,
        }),
      ),
      ...this.exclusions.unused.map(
        (glob): ModelWarning => ({
          kind: "other",
          ...wholeOf("--exclude"),
          message: `${quote(glob)} matches no module`,
        }),
      ),
      ...this.conflictWarnings,
    ];
  }

  /** The modules that are loaded only when a payload names them. */
  get inSubfolders(): ModuleHeader[] {
    if (this.listed) return [];
    const files = this.sourcePlaces.flatMap((place) => place.nested()).filter((file) => !this.exclusions.has(file));
    return files
      .map((file) => file.roughHeader)
      .filter(({ name, isSubmodule }) => !isSubmodule && !this.sourcesByName.has(name));
  }

  /** The names of the sources' modules that a setting may mention although they are not loaded. */
  get unloadedNames(): string[] {
    return [...this.excluded, ...this.missing, ...this.inSubfolders].map(({ name }) => name);
  }

  /** With no revision asked for or listed: a source, or else the newest. An excluded file is the last resort. */
  find(name: string, revision: string | undefined = this.listedRevisions.get(name)): ModuleFile | Missing {
    const seen: ModuleFile[] = [];
    const fits = (file: ModuleFile): boolean => revision === undefined || file.header.revision === revision;
    for (const candidates of this.candidates(name)) {
      const namesakes = candidates.filter((file) => file.header.name === name);
      const found = this.newestOf(
        namesakes.filter((file) => file.isScanned && fits(file) && !this.exclusions.has(file)),
      );
      if (found) return found;
      // Another revision from further away would hide that the file at hand is broken.
      const broken = namesakes.find((file) => !file.isScanned && (fits(file) || file.header.revision === ""));
      if (broken && !this.exclusions.has(broken)) return broken;
      seen.push(...namesakes);
    }
    const otherRevisions = [...new Set(seen.map(({ header }) => header.revision || "one with no revision"))];
    return this.newestOf(seen.filter(fits)) ?? { name, revision, otherRevisions };
  }

  private *candidates(name: string): Generator<readonly ModuleFile[]> {
    yield this.sourcesByName.get(name) ?? [];
    yield* this.search.candidates(name);
  }

  private newestOf(files: readonly ModuleFile[]): ModuleFile | undefined {
    const taken = newest(files, ({ header }) => header.revision);
    const others = new Set(
      files.map(({ header }) => header.revision).filter((other) => other !== taken?.header.revision),
    );
    if (taken && others.size > 0)
      this.olderRevisions.set(
        taken,
        [...others].sort().map((other) => other || "the one with no revision"),
      );
    return taken;
  }

  private sourceFiles(wanted: ReadonlySet<string>): ModuleFile[] {
    const files = this.sourcePlaces.flatMap((place) => {
      const own = place.own();
      if (own.length === 0) fail(wholeOf(place.name), "this holds no .yang file");
      if (place.isFile) for (const file of own) this.named.add(file);
      return wanted.size === 0 ? own : [...own, ...place.nested().filter((file) => wanted.has(file.roughHeader.name))];
    });
    return [...new Set(files)];
  }

  private isExcluded(file: ModuleFile): boolean {
    if (!this.exclusions.has(file)) return false;
    const { name, namespace, isSubmodule } = file.roughHeader;
    if (!isSubmodule) this.excluded.push({ name, namespace, reason: `module ${quote(name)} is excluded` });
    return true;
  }

  private takeSources(files: readonly ModuleFile[]): void {
    const modules = new Set<ModuleFile>();
    for (const file of files) {
      const owner = file.header.isSubmodule ? argumentOf(file.root.children, "belongs-to") : undefined;
      const module = owner === undefined ? file : this.find(owner);
      if (module !== file || !file.isScanned || file.header.isSubmodule) this.rest.push(file);
      if (!("path" in module) || !module.isScanned || module.header.isSubmodule || this.exclusions.has(module))
        continue;
      if (this.named.has(file)) this.named.add(module);
      modules.add(module);
    }
    for (const copies of groupBy(modules, ({ header }) => header.name).values()) {
      const taken = this.newestOf(copies)!;
      this.roots.push(taken);
      for (const copy of copies) this.warnOfConflict(copy, taken);
    }
  }

  /** Checkouts and caches are full of exact copies, which need no warning. */
  private warnOfConflict(copy: ModuleFile, taken: ModuleFile): void {
    const { name, revision } = copy.header;
    if (revision !== taken.header.revision || copy.root.source.text === taken.root.source.text) return;
    const message = `this revision of ${quote(name)} is also in ${taken.path}, which is used`;
    this.conflictWarnings.push({ kind: "other", position: copy.root.position, message });
  }

  private takeListed(listed: readonly LibraryModule[]): void {
    // Later entries win: an implemented revision over an imported one, and a newer over an older.
    const rank = ({ isImplemented, revision }: LibraryModule): string => `${Number(isImplemented)}${revision}`;
    const ranked = new Map(
      listed.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).map((module) => [module.name, module]),
    );
    for (const { name, revision } of [...ranked.values()].flatMap((module) => [module, ...module.submodules])) {
      if (revision !== "") this.listedRevisions.set(name, revision);
    }
    for (const { name, namespace, isImplemented } of ranked.values()) {
      if (!isImplemented) continue;
      const found = this.find(name);
      if ("path" in found) {
        if (!this.isExcluded(found) && !found.header.isSubmodule) this.roots.push(found);
      } else if (!this.exclusions.hasName(name)) this.missing.push({ ...found, namespace });
    }
  }
}
