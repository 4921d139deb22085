import { perNode } from "./per-node.js";
import type { CaseSpec, ChoiceSpec, ModuleSpec, NodeSpec, TypeSpec, WhenSpec } from "./tables.js";

export type DataSpec = Exclude<NodeSpec, ChoiceSpec | CaseSpec>;

/** A choice under a data node. */
export interface Choice {
  readonly kind: "choice";
  readonly spec: ChoiceSpec;
  readonly module: string;
  readonly config: boolean;
  readonly cases: readonly Case[];
}

export interface Case {
  readonly choice: Choice;
  readonly spec: CaseSpec;
  readonly module: string;
  readonly content: readonly (SchemaNode | Choice)[];
  /** Its data nodes, those of nested choices included. */
  readonly nodes: readonly SchemaNode[];
}

/** A `when` that governs a node, with the module that its unprefixed names are in. */
export interface Condition {
  readonly when: WhenSpec;
  readonly module: string;
  readonly onParent: boolean;
}

interface Surroundings {
  readonly module: string;
  readonly config: boolean;
  readonly cases: readonly Case[];
}

interface Family {
  readonly content: readonly (SchemaNode | Choice)[];
  readonly children: readonly SchemaNode[];
  readonly byMember: ReadonlyMap<string, SchemaNode>;
  readonly keys: readonly SchemaNode[];
}

const NOT_DATA = new Set(["rpc", "action", "notification", "structure"]);

/** A table at one place in the data tree. Choices are flattened away, and children are made when first asked for. */
export class SchemaNode {
  readonly kind: DataSpec["kind"];
  readonly name: string;
  /** Empty for the root. */
  readonly module: string;
  readonly qualifiedName: string;
  /** Its RFC 7951 name in its parent. */
  readonly member: string;
  readonly config: boolean;
  /** The cases it sits in below its parent, outermost first. */
  readonly cases: readonly Case[];
  /** False for operations, notifications and structures, which are payloads of their own and never part of a parent. */
  readonly isData: boolean;
  /** False for those and for everything inside them. */
  readonly inDatastore: boolean;
  /** A list or a leaf-list. */
  readonly isRepeated: boolean;
  readonly type: TypeSpec | undefined;
  private built: Family | undefined;

  constructor(
    readonly spec: DataSpec,
    readonly parent: SchemaNode | undefined,
    readonly modules: ReadonlyMap<string, ModuleSpec>,
    around: Surroundings = { module: "", config: true, cases: [] },
  ) {
    this.kind = spec.kind;
    this.name = spec.name;
    this.module = spec.module ?? around.module;
    this.qualifiedName = `${this.module}:${this.name}`;
    this.member = this.module === parent?.module ? this.name : this.qualifiedName;
    this.isData = !NOT_DATA.has(spec.kind);
    this.inDatastore = this.isData && (parent?.inDatastore ?? true);
    this.config = !this.inDatastore || (spec.config ?? around.config);
    this.cases = around.cases;
    this.isRepeated = spec.kind === "list" || spec.kind === "leaf-list";
    this.type = "type" in spec ? spec.type : undefined;
  }

  get children(): readonly SchemaNode[] {
    return this.family.children;
  }

  /** Its children as YANG arranges them, with choices kept. */
  get content(): readonly (SchemaNode | Choice)[] {
    return this.family.content;
  }

  get keys(): readonly SchemaNode[] {
    return this.family.keys;
  }

  /** Member names from the root, with no keys. */
  get schemaPath(): string {
    return this.parent ? `${this.parent.parent ? this.parent.schemaPath : ""}/${this.member}` : "/";
  }

  get isPresence(): boolean {
    return this.spec.kind === "container" && this.spec.presence === true;
  }

  get isMountPoint(): boolean {
    return "mountPoint" in this.spec && this.spec.mountPoint !== undefined;
  }

  get root(): SchemaNode {
    return this.parent?.root ?? this;
  }

  child(member: string): SchemaNode | undefined {
    return this.family.byMember.get(member);
  }

  childIn(module: string, name: string): SchemaNode | undefined {
    return this.child(module === this.module ? name : `${module}:${name}`);
  }

  private get family(): Family {
    if (this.built) return this.built;
    const specs = "children" in this.spec ? this.spec.children : [];
    const content = this.arrange(specs, { module: this.module, config: this.config, cases: [] });
    const children = dataNodes(content);
    const byMember = new Map(children.map((child) => [child.member, child]));
    const keyNames = (this.spec.kind === "list" && this.spec.keys) || [];
    return (this.built = { content, children, byMember, keys: keyNames.map((name) => byMember.get(name)!) });
  }

  private arrange(specs: readonly NodeSpec[], around: Surroundings): (SchemaNode | Choice)[] {
    return specs.map((spec) => {
      if (spec.kind !== "choice") return new SchemaNode(spec as DataSpec, this, this.modules, around);
      const cases: Case[] = [];
      const config = !this.inDatastore || (spec.config ?? around.config);
      const choice: Choice = { kind: "choice", spec, module: spec.module ?? around.module, config, cases };
      for (const caseSpec of spec.children as readonly CaseSpec[]) {
        const module = caseSpec.module ?? choice.module;
        const made = { choice, spec: caseSpec, module, content: [] as Case["content"], nodes: [] as Case["nodes"] };
        const inside = { module, config: caseSpec.config ?? config, cases: [...around.cases, made] };
        made.content = this.arrange(caseSpec.children, inside);
        made.nodes = dataNodes(made.content);
        cases.push(made);
      }
      return choice;
    });
  }
}

function dataNodes(content: readonly (SchemaNode | Choice)[]): SchemaNode[] {
  return content.flatMap((item) => (item.kind === "choice" ? item.cases.flatMap(({ nodes }) => nodes) : item));
}

/** The `when`s on one node, choice or case, without those of the choices around it. */
export function ownConditions({ spec, module }: SchemaNode | Choice | Case): Condition[] {
  const onParent = spec.kind === "choice" || spec.kind === "case";
  return (spec.when ?? []).map((when) => ({ when, module, onParent: onParent || when.onParent === true }));
}

/** Every `when` that must hold for the node to exist. */
export const conditionsOf = perNode((node: SchemaNode): readonly Condition[] =>
  [...node.cases.flatMap((inCase) => [inCase.choice, inCase]), node].flatMap(ownConditions),
);

export function isOperation(node: SchemaNode | undefined): boolean {
  return node?.kind === "rpc" || node?.kind === "action";
}

export function isUserOrdered({ spec }: SchemaNode): boolean {
  return "userOrdered" in spec && spec.userOrdered === true;
}
