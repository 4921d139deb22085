import type { Dialect } from "./dialect.js";
import { SchemaNode } from "./schema-node.js";
import type { ModelSpec, ModuleSpec, ShapeCheck } from "./tables.js";

export interface ModelOptions {
  readonly dialect?: Dialect;
  /** Builds the ajv validator for a list whose table has none. Called only for long lists, since it is slow. */
  readonly checkFor?: (node: SchemaNode) => ShapeCheck | undefined;
  /** A clause that says why a module, given by name or namespace, is not in the model. Called only to word an error. */
  readonly whyNoModule?: (nameOrNamespace: string) => string | undefined;
}

/**
 * The model behind a mount point, or undefined to leave its data unchecked. `device` is the last list key on the way
 * there, and `module` the first module that is named behind it.
 */
export type Mounts = (device: string, module: string | undefined) => Model | undefined;

/** A set of YANG modules, ready to check data. */
export class Model {
  /** Stands above the top-level nodes of all modules. */
  readonly root: SchemaNode;
  readonly modules: ReadonlyMap<string, ModuleSpec>;
  private readonly byNamespace: ReadonlyMap<string, string>;

  constructor(
    readonly spec: ModelSpec,
    readonly options: ModelOptions = {},
  ) {
    this.modules = new Map(spec.modules.map((module) => [module.name, module]));
    this.byNamespace = new Map(spec.modules.map((module) => [module.namespace, module.name]));
    const { children, removed } = spec;
    this.root = new SchemaNode({ kind: "container", name: "", children, removed }, undefined, this.modules);
  }

  /** The node at a path of member names such as `/module:list/leaf`. */
  node(schemaPath: string): SchemaNode {
    let node = this.root;
    for (const member of schemaPath.split("/").filter(Boolean)) {
      const child = node.child(member);
      if (!child) throw new RangeError(`The model has no node ${schemaPath}`);
      node = child;
    }
    return node;
  }

  moduleOfNamespace(namespace: string): string | undefined {
    return this.byNamespace.get(namespace);
  }

  /** Whether the module's data nodes are in the model. */
  implements(module: string | undefined): boolean {
    const spec = module === undefined ? undefined : this.modules.get(module);
    return spec !== undefined && !spec.importOnly;
  }

  /** Whether an identity derives from another, directly or not; both are `module:name`. */
  isDerived(identity: string, base: string): boolean {
    const { identities } = this.spec;
    const ancestors = new Set(Object.hasOwn(identities, identity) ? identities[identity] : []);
    for (const ancestor of ancestors) for (const further of identities[ancestor] ?? []) ancestors.add(further);
    return ancestors.has(base);
  }
}
