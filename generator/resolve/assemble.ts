// Builds the draft tree of all implemented modules: the sources, and those that their paths lead into.
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { all, first, required, type Statement } from "../parse/statement.js";
import { deviate } from "./amend.js";
import type { Context } from "./context.js";
import { openLeafrefs } from "./declared-type.js";
import { bareTopName } from "./dialect.js";
import { addChild, createRoot, type Draft, dataChildren, descendants, describe } from "./draft.js";
import { Expander, type PendingAugment } from "./expand.js";
import { ExpansionSize } from "./expansion-size.js";
import { knownExtension } from "./extensions.js";
import { inspectModule } from "./inspect.js";
import type { Module } from "./library.js";
import { readTarget, type Search, searchTarget, targetOf } from "./targets.js";
import { checkUnusedGroupings } from "./unused-groupings.js";

export interface Assembly {
  readonly root: Draft;
  readonly implemented: ReadonlySet<string>;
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
      for (const draft of descendants(this.root)) this.implementLeafrefTargets(draft.properties);
    }
    for (const module of library.sources) checkUnusedGroupings(module, this.expander, this.size);
    this.applyDeviations();
    this.removeDisabled(this.root);
    this.removeHiddenStructures();
    return { root: this.root, implemented: this.implemented };
  }

  private implement(module: Module): void {
    inspectModule(module, this.context);
    for (const statement of module.body) {
      const keyword = knownExtension(statement, this.context.library) ?? statement.keyword;
      if (keyword.includes(":")) continue;
      this.size.admit(statement);
      if (keyword === "augment" || keyword === "augment-structure") this.queueAugment(statement, module);
      else if (keyword === "deviation") this.queueDeviation(statement);
      else if (keyword === "structure") this.addStructure(statement, module);
      else if (keyword === "yang-data") this.addTemplate(statement, module);
      else this.expander.expand([statement], this.root, module.name);
    }
  }

  /** Implements the modules along the statement's path, and returns the search for its target. */
  private aim(statement: Statement): () => Search {
    const steps = readTarget(statement, "absolute", this.context.library);
    for (const { module } of steps) if (module) this.implemented.add(module);
    const wantsStructure = statement.keyword.includes(":");
    return () => {
      const fitting = this.root.children.filter(({ kind }) => (kind === "structure") === wantsStructure);
      return searchTarget(this.root, steps, undefined, [...fitting, ...this.root.children]);
    };
  }

  private queueAugment(statement: Statement, module: Module): void {
    this.augments.push({ statement, module: module.name, search: this.aim(statement) });
  }

  private queueDeviation(deviation: Statement): void {
    this.aim(deviation);
    this.deviations.push(deviation);
    for (const { children } of all(deviation.children, "deviate")) this.implementLeafrefTargets(children);
  }

  private implementLeafrefTargets(properties: readonly Statement[]): void {
    const type = first(properties, "type");
    for (const { path } of type ? openLeafrefs(this.context.types.of(type).shape) : []) {
      const top = bareTopName(path);
      const meansOwnModule = top !== undefined && !dataChildren(this.root).some(({ name }) => name === top);
      for (const [prefix, module] of Object.entries(this.context.xpaths.of(path).spec.prefixes)) {
        if (prefix !== "" || meansOwnModule) this.implemented.add(module);
      }
    }
  }

  private addStructure(statement: Statement, { name: module }: Module): void {
    const { argument: name, children: properties } = statement;
    const structure = addChild(this.root, { kind: "structure", name, module, statement, properties });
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
        const breach = `yang-data must yield a container, not ${describe(draft)} (RFC 8040 section 8)`;
        this.context.warnings.tolerate(draft.statement, breach, "it is left out");
      }
    }
  }

  /** Targets are all found first: one deviation may remove the ancestor of another's. */
  private applyDeviations(): void {
    const aimed = this.deviations.map((deviation) => ({
      deviation,
      target: targetOf(deviation, this.aim(deviation)()),
    }));
    for (const { deviation, target } of aimed) {
      const deviates = all(deviation.children, "deviate");
      for (const statement of deviates) deviate(target, statement);
      if (!deviates.some(({ argument }) => argument === "not-supported")) continue;
      if (deviates.length > 1) fail(required(deviates, "deviate"), "deviate not-supported must stand alone");
      remove(target);
    }
  }

  private removeDisabled(draft: Draft): void {
    for (const child of draft.children) {
      if (this.context.features.allow(child.properties)) this.removeDisabled(child);
      else remove(child);
    }
  }

  /** Structures have names of their own, but a payload's root is known by its name alone. */
  private removeHiddenStructures(): void {
    const nameOf = ({ module, name }: Draft): string => `${module}:${name}`;
    const data = dataChildren(this.root).filter(({ kind }) => kind !== "structure");
    const taken = new Set(data.map(nameOf));
    for (const draft of this.root.children.filter(({ kind }) => kind === "structure")) {
      if (taken.has(nameOf(draft))) {
        this.context.warnings.warn(draft.statement, `another node is named ${quote(draft.name)}; this one is left out`);
        remove(draft);
      }
      taken.add(nameOf(draft));
    }
  }
}

/** An operation keeps its input and output, emptied, and a case in short form goes with its only node. */
function remove(draft: Draft): void {
  const { parent } = draft;
  if (draft.kind === "input" || draft.kind === "output") {
    draft.children = [];
    draft.properties = [];
  } else if (parent) {
    parent.children = parent.children.filter((sibling) => sibling !== draft);
    (parent.removed ??= []).push(draft.name);
    if (parent.kind === "case" && parent.statement === draft.statement && parent.children.length === 0) remove(parent);
  }
}
