// The compiled schema: the engine's tables, fully expanded, plus what only the generator needs.
import type {
  AnySpec,
  CaseSpec,
  ChoiceSpec,
  ContainerSpec,
  LeafListSpec,
  LeafSpec,
  ListSpec,
  ModelSpec,
  ModuleSpec,
  TypeSpec,
} from "../runtime/yang/schema.js";

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Documented {
  readonly description?: string;
  readonly reference?: string;
  readonly units?: string;
  readonly status?: "deprecated" | "obsolete";
  /** The defining statement. Every use of a grouping shares it. */
  readonly position: SourcePosition;
}

interface Compiled extends Documented {
  readonly module: string;
  /** The effective value; true inside operations, notifications and structures. */
  readonly config: boolean;
  readonly ifFeatures?: readonly string[];
}

export type CompiledNode = Compiled &
  (
    | LeafSpec
    | LeafListSpec
    | AnySpec
    | ContainerSpec<CompiledNode>
    | ListSpec<CompiledNode>
    | ChoiceSpec<CompiledNode>
    | CaseSpec<CompiledNode>
  );

/** A module's top-level typedef. Those that hold a leafref have no type until they are used, and are left out. */
export interface CompiledTypedef extends Documented {
  readonly name: string;
  readonly type: TypeSpec;
  /** As written, here or in the nearest typedef that it derives from. */
  readonly default?: string;
}

export interface CompiledSubmodule {
  readonly name: string;
  readonly revision?: string;
  readonly file: string;
}

export interface CompiledModule extends ModuleSpec, Documented {
  readonly typedefs: readonly CompiledTypedef[];
  readonly submodules?: readonly CompiledSubmodule[];
  /** The modules whose deviations were applied to its nodes. */
  readonly deviations?: readonly string[];
}

export interface ModelMessage {
  readonly position: SourcePosition;
  readonly message: string;
  /** The items of a list that the message introduces. */
  readonly details?: readonly ModelMessage[];
}

export interface ModelWarning extends ModelMessage {
  /**
   * - `left-out`: a module or a deviation is not in the model.
   * - `broken-rule`: a rule does not do what its writer meant, so data may pass that should not.
   * - `slip`: a breach of the standard, read as its writer must have meant it.
   * - `harmless`: a breach that changes nothing about the data.
   * - `no-value`: no data can be valid at some node.
   * - `revision`: one of several revisions was taken.
   */
  readonly kind: "left-out" | "broken-rule" | "slip" | "harmless" | "no-value" | "revision" | "other";
  /** For a breach, the name of its row in the table of slips. */
  readonly form?: string;
}

/** A module whose nodes are not in the model although it is among the sources. */
export interface AbsentModule {
  readonly name: string;
  readonly namespace?: string;
  readonly reason: string;
}

/** Usable as it is by the engine: `new Model(schema)`. */
export interface CompiledSchema extends ModelSpec {
  readonly modules: readonly CompiledModule[];
  readonly children: readonly CompiledNode[];
  /** The names of the modules that were asked for. */
  readonly sources: readonly string[];
  readonly warnings: readonly ModelWarning[];
  readonly absent: readonly AbsentModule[];
}
