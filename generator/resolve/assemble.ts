// Builds the draft tree of all implemented modules: the sources, and those that their paths lead into.
import { quote } from "../../runtime/yang/text.js";
import { all, first, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { openLeafrefs } from "./declared-type.js";
import { applyDeviations } from "./deviations.js";
import { createRoot, Draft, dataChildren, descendants, describe, holdsValues } from "./draft.js";
import { Expander, type PendingAugment } from "./expand.js";
import { ExpansionSize } from "./expansion-size.js";
import { knownExtension } from "./extensions.js";
import { inspectModule } from "./inspect.js";
import type { Module } from "./library.js";
import { bareTopName } from "./loose-paths.js";
import { resolveNamesakes } from "./namesakes.js";
import { prune, settle } from "./settle.js";
import { readTarget } from "./targets.js";
import { checkUnusedGroupings } from "./unused-groupings.js";

interface Assembly {
  readonly root: Draft;
  readonly implemented: ReadonlySet<string>;
  /** For each module, those whose deviations were applied to its nodes. */
  readonly deviators: ReadonlyMap<string, ReadonlySet<string>>;
}

export function assemble(context: Context): Assembly {
  return new Assembler(context).run();
}

class Assembler {
  private readonly root = createRoot();
  /** Grows as it is worked through. */
  private readonly implemented = new Set<string>();
  private readonly augments: PendingAugment[] = [];
  private readonly deviations: Statement[] = [];
  private readonly expander: Expander;
  private readonly size: ExpansionSize;

  constructor(private readonly context: Context) {
    this.expander = new Expander(context);
    this.size = new ExpansionSize(context.definitions);
  }

  run(): Assembly {
    const { library } = this.context;
    for (const { name } of library.sources) this.implemented.add(name);
    let done = 0;
    for (const name of this.implemented) {
      const module = library.modules.get(name);
      if (module) this.implement(module);
      if (++done < this.implemented.size) continue;
      this.expander.augmentAll(this.augments.splice(0));
      this.implementLeafrefTargets(descendants(this.root).filter(holdsValues));
    }
    for (const module of library.sources) checkUnusedGroupings(module, this.expander, this.size, this.context);
    const deviators = applyDeviations(this.deviations, this.root, this.context);
    settle(this.root, this.context);
    this.removeHiddenStructures();
    resolveNamesakes(this.root, this.context);
    return { root: this.root, implemented: this.implemented, deviators };
  }

  private implement(module: Module): void {
    const { library, failures, malformed } = this.context;
    inspectModule(module, this.context);
    for (const statement of module.body) {
      const keyword = knownExtension(statement, library) ?? statement.keyword;
      if (keyword.includes(":") || malformed.has(statement) || failures.has(statement)) continue;
      try {
        this.size.admit(statement);
        if (keyword === "augment" || keyword === "augment-structure") this.queueAugment(statement, module);
        else if (keyword === "deviation") this.queueDeviation(statement, module);
        else if (keyword === "structure") this.addStructure(statement, module);
        else if (keyword === "yang-data") this.addTemplate(statement, module);
        else this.expander.expand([statement], this.root, module.name);
      } catch (error) {
        failures.blame(keyword === "deviation" ? statement : module.root, error);
        if (keyword !== "deviation") this.root.isIncomplete = true;
      }
    }
  }

  private isExcluded(name: string): boolean {
    const { catalog, library } = this.context;
    return catalog.exclusions.has(library.modules.get(name)!.file);
  }

  /** Implements a module whose nodes `user` needs. */
  private require(name: string, user: string): void {
    if (this.implemented.has(name)) return;
    if (this.isExcluded(name)) this.context.failures.of(this.context.library.culpritFor(user)).needsExcluded ??= name;
    else this.implemented.add(name);
  }

  private queueAugment(statement: Statement, { name }: Module): void {
    const steps = readTarget(statement, "absolute", this.context.library);
    for (const step of steps) this.require(step.module!, name);
    this.augments.push({ statement, parent: this.root, steps, ownModule: name });
  }

  /** A deviation of nodes that were kept out of the model on purpose has nothing to do. */
  private queueDeviation(deviation: Statement, { name }: Module): void {
    const { library, catalog } = this.context;
    const targets = readTarget(deviation, "absolute", library).map((step) => step.module!);
    if (targets.some((target) => !this.implemented.has(target) && (catalog.listed || this.isExcluded(target)))) return;
    for (const target of targets) this.implemented.add(target);
    this.deviations.push(deviation);
    this.implementLeafrefTargets(
      all(deviation.children, "deviate").map(({ children }) => ({ properties: children, module: name })),
    );
  }

  private implementLeafrefTargets(leaves: readonly Pick<Draft, "properties" | "module">[]): void {
    const { types, xpaths, failures, library } = this.context;
    let topNames: Set<string> | undefined;
    for (const { properties, module: user } of leaves) {
      try {
        const type = first(properties, "type");
        for (const { path } of type ? openLeafrefs(types.of(type).shape) : []) {
          const top = bareTopName(path);
          const meansOwnModule =
            top !== undefined && !(topNames ??= new Set(dataChildren(this.root).map(({ name }) => name))).has(top);
          for (const [prefix, module] of Object.entries(xpaths.of(path).spec.prefixes)) {
            if (prefix !== "" || meansOwnModule) this.require(module, user);
          }
        }
      } catch (error) {
        failures.blame(library.culpritFor(user), error);
      }
    }
  }

  private addStructure(statement: Statement, { name: module }: Module): void {
    const { argument: name, children: properties } = statement;
    const structure = new Draft("structure", name, module, statement, properties, this.root);
    this.expander.expand(properties, structure, module);
  }

  /** Each container that a `yang-data` can yield is the root of a payload. */
  private addTemplate(statement: Statement, module: Module): void {
    const holder = createRoot();
    this.expander.expand(statement.children, holder, module.name);
    for (const draft of dataChildren(holder)) {
      if (draft.kind === "container") {
        draft.kind = "structure";
        draft.parent = this.root;
        this.root.children.push(draft);
      } else {
        const breach = `yang-data must yield a container, not ${describe(draft)}`;
        this.context.warnings.tolerate("yangDataContent", draft.statement, breach);
      }
    }
  }

  /** Structures have names of their own, but a payload's root is known by its name alone. */
  private removeHiddenStructures(): void {
    const nameOf = ({ module, name }: Draft): string => `${module}:${name}`;
    const data = dataChildren(this.root).filter(({ kind }) => kind !== "structure");
    const taken = new Set(data.map(nameOf));
    for (const draft of this.root.children.filter(({ kind }) => kind === "structure")) {
      if (taken.has(nameOf(draft))) {
        draft.removal = `another node is named ${quote(draft.name)}`;
        this.context.warnings.warn("other", draft.statement, `${draft.removal}; this one is left out`);
      }
      taken.add(nameOf(draft));
    }
    prune(this.root);
  }
}
