// The schema as plain data: what the generator emits and the engine reads.
// Generated SDKs hold these tables, so a change here must keep older tables working.

/** What a module asks to be reported when one of its restrictions fails. */
export interface ErrorInfo {
  readonly errorMessage?: string;
  readonly errorAppTag?: string;
}

/** The effective `range` or `length`: ascending inclusive intervals, in decimal text so that they stay exact. */
export interface IntervalsSpec extends ErrorInfo {
  readonly intervals: readonly (readonly [min: string, max: string])[];
}

export interface PatternSpec extends ErrorInfo {
  /** An XML Schema regular expression. */
  readonly xsd: string;
  readonly invert?: boolean;
}

export interface XPathSpec {
  readonly xpath: string;
  /** The module behind each prefix that the expression uses, in names or literals; "" is where it was written. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** Why it cannot work as written. Outside `strict` such a rule never refuses data; such a reference is not checked. */
  readonly broken?: string;
  /** Why these tables cannot evaluate it. It is reported as not checked. */
  readonly unchecked?: string;
}

export interface MustSpec extends XPathSpec, ErrorInfo {}

export interface WhenSpec extends XPathSpec {
  /** Set when it came from a `uses` or `augment`, whose context is the parent data node, as a choice's or case's is. */
  readonly onParent?: boolean;
}

export type IntegerKind = "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64";

/** A type with every typedef resolved and every restriction of the chain folded in. */
export type TypeSpec = {
  /** The typedefs it derives from as `module:name`, nearest first. */
  readonly typedefs?: readonly string[];
} & (
  | { readonly kind: IntegerKind; readonly range?: IntervalsSpec }
  | { readonly kind: "decimal64"; readonly fractionDigits: number; readonly range?: IntervalsSpec }
  | { readonly kind: "string"; readonly length?: IntervalsSpec; readonly patterns?: readonly PatternSpec[] }
  | { readonly kind: "binary"; readonly length?: IntervalsSpec }
  | { readonly kind: "boolean" }
  | { readonly kind: "empty" }
  | { readonly kind: "enumeration"; readonly enums: readonly (readonly [name: string, value: number])[] }
  | { readonly kind: "bits"; readonly bits: readonly (readonly [name: string, position: number])[] }
  /** Both hold `module:name`; `identities` are the values allowed. */
  | { readonly kind: "identityref"; readonly bases: readonly string[]; readonly identities: readonly string[] }
  | { readonly kind: "leafref"; readonly path: XPathSpec; readonly requireInstance: boolean; readonly target: TypeSpec }
  | { readonly kind: "instance-identifier"; readonly requireInstance: boolean }
  | { readonly kind: "union"; readonly members: readonly TypeSpec[] }
);

/** A leaf's value in RFC 7951 form; `[null]` is the value of type `empty`. */
export type Scalar = string | number | boolean | readonly [null];

/** An ajv validator of one object: a container, a list entry, an input, an output or a notification. */
export type ShapeCheck = (value: unknown) => boolean;

interface NamedSpec {
  readonly name: string;
  /** Left out, it is that of the enclosing spec, which lets one table serve several modules. */
  readonly module?: string;
  /** Left out, it is that of the enclosing spec. It has no meaning inside operations, notifications and structures. */
  readonly config?: boolean;
  readonly when?: readonly WhenSpec[];
  readonly must?: readonly MustSpec[];
}

interface RepeatedSpec {
  readonly minElements?: number;
  readonly maxElements?: number;
  readonly userOrdered?: boolean;
}

/** A data node that a feature or a deviation took away. */
export interface RemovedSpec {
  readonly name: string;
  readonly module: string;
  /** A clause, such as `the feature "m:f" is off`. */
  readonly reason: string;
}

interface ParentSpec<Child> extends NamedSpec {
  /** May be a getter that loads them, so it is read only where a payload leads. */
  readonly children: readonly Child[];
  /** `subtreeFacts` of this table, stored so that its children need not be loaded to learn them. */
  readonly facts?: number;
  /** Whether any table below has this name, for a table whose children are loaded on demand. Not enumerable. */
  readonly holdsName?: (name: string) => boolean;
  /** With choices flattened. */
  readonly removed?: readonly RemovedSpec[];
}

export interface LeafSpec extends NamedSpec {
  readonly kind: "leaf";
  readonly type: TypeSpec;
  readonly mandatory?: boolean;
  /** Its own default or its type's, canonical. Keys and mandatory leaves have none. */
  readonly default?: Scalar;
}

export interface LeafListSpec extends NamedSpec, RepeatedSpec {
  readonly kind: "leaf-list";
  readonly type: TypeSpec;
  readonly defaults?: readonly Scalar[];
}

export interface AnySpec extends NamedSpec {
  readonly kind: "anydata" | "anyxml";
  readonly mandatory?: boolean;
}

/**
 * An RPC or action always has the children `input` and `output`. A `structure` is the root of a payload that is no
 * datastore content: an RFC 8791 structure, or a top container of an RFC 8040 `yang-data`.
 */
export interface ContainerSpec<Child = NodeSpec> extends ParentSpec<Child> {
  readonly kind: "container" | "rpc" | "action" | "input" | "output" | "notification" | "structure";
  readonly presence?: boolean;
  /** The label of an RFC 8528 mount point. */
  readonly mountPoint?: string;
  readonly check?: ShapeCheck;
}

export interface ListSpec<Child = NodeSpec> extends ParentSpec<Child>, RepeatedSpec {
  readonly kind: "list";
  readonly keys?: readonly string[];
  readonly mountPoint?: string;
  /** Each `unique` as its leaves; a leaf is the JSON member names that lead to it from an entry, joined by "/". */
  readonly unique?: readonly (readonly string[])[];
  readonly check?: ShapeCheck;
}

/** Its children are all cases: the short form is written out. */
export interface ChoiceSpec<Child = NodeSpec> extends ParentSpec<Child> {
  readonly kind: "choice";
  readonly mandatory?: boolean;
  readonly defaultCase?: string;
}

export interface CaseSpec<Child = NodeSpec> extends ParentSpec<Child> {
  readonly kind: "case";
}

export type NodeSpec = LeafSpec | LeafListSpec | AnySpec | ContainerSpec | ListSpec | ChoiceSpec | CaseSpec;

export interface ModuleSpec {
  readonly name: string;
  readonly namespace: string;
  readonly prefix: string;
  readonly revision?: string;
  /** Revisions that were found and not taken. */
  readonly otherRevisions?: readonly string[];
  readonly features?: readonly string[];
  /** Set when the module is there only because another imports it. */
  readonly importOnly?: boolean;
}

/** An RFC 7952 annotation. */
export interface AnnotationSpec {
  readonly module: string;
  readonly name: string;
  readonly type: TypeSpec;
}

export interface ModelSpec {
  readonly modules: readonly ModuleSpec[];
  /** Each identity with its direct bases, all as `module:name`. */
  readonly identities: Readonly<Record<string, readonly string[]>>;
  readonly annotations?: readonly AnnotationSpec[];
  /** The top-level nodes of all modules; each names its module. */
  readonly children: readonly NodeSpec[];
  readonly removed?: readonly RemovedSpec[];
  /** Set when the tables hold only some subtrees of their modules. */
  readonly isSubset?: boolean;
}
