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

export interface CompiledModule extends ModuleSpec, Documented {
  readonly typedefs: readonly CompiledTypedef[];
}

export interface ModelMessage {
  readonly position: SourcePosition;
  readonly message: string;
}

export interface ModelWarning extends ModelMessage {
  /** Names the kind of breach, where it changes nothing about the data. */
  readonly harmlessForm?: string;
  /** A rule does not do what its writer meant, so data may pass that should not. */
  readonly defeatsRule?: boolean;
}

/** Usable as it is by the engine: `new Model(schema)`. */
export interface CompiledSchema extends ModelSpec {
  readonly modules: readonly CompiledModule[];
  readonly children: readonly CompiledNode[];
  /** The names of the modules that were asked for. */
  readonly sources: readonly string[];
  /** Dialect forms that the modules use and that were tolerated. */
  readonly warnings: readonly ModelWarning[];
  /** Every file that was read. */
  readonly files: readonly string[];
}
