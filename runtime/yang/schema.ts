// A compiled model: its tables and the nodes built on them.

export { subtreeFacts } from "./check/needs.js";
export { nodesNamed } from "./place/search.js";
export { demandsItself, isAlwaysRequired, isMandatory } from "./schema/mandatory.js";
export { Model, type Mounts } from "./schema/model.js";
export { perNode } from "./schema/per-node.js";
export { type Case, type Choice, conditionsOf, isUserOrdered, SchemaNode } from "./schema/schema-node.js";
export type {
  AnnotationSpec,
  AnySpec,
  CaseSpec,
  ChoiceSpec,
  ContainerSpec,
  ErrorInfo,
  IntegerKind,
  IntervalsSpec,
  LeafListSpec,
  LeafSpec,
  ListSpec,
  ModelSpec,
  ModuleSpec,
  MustSpec,
  NodeSpec,
  PatternSpec,
  Scalar,
  ShapeCheck,
  TypeSpec,
  WhenSpec,
  XPathSpec,
} from "./schema/tables.js";
