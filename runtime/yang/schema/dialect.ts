// The tolerances that name particular nodes, as data. Nodes are named `module:name`; `strict` turns them all off.

export interface Dialect {
  /** Other names that a node goes by, within its own module. */
  readonly aliases?: readonly { readonly node: string; readonly alias: string }[];
  /** A URL that goes on to `node` means the entry of its parent list with this key, whichever it names. */
  readonly impliedKeys?: readonly { readonly node: string; readonly key: string; readonly value: string }[];
  readonly leaves?: readonly LeafDialect[];
  /** Top-level nodes inside which a root with no module name is looked for only if it is found nowhere else. */
  readonly searchedLast?: readonly string[];
  /** In modules whose namespace starts with one of these, an input may omit a container that has mandatory nodes. */
  readonly lenientInputs?: readonly string[];
  /** The names of binary leaves that hold an unsigned number. An error tells one who gave the number its base64. */
  readonly numbersInOctets?: readonly string[];
}

/** For every leaf or leaf-list of this name in these modules. */
export interface LeafDialect {
  readonly name: string;
  readonly modules: readonly string[];
  /** For a leafref that the server resolves only when it is written as a path: the path for a name. */
  readonly pathForm?: (name: string) => string;
  /** The path that a leafref is taken to have, with no prefixes. */
  readonly leafrefPath?: string;
  /** Values of a leafref that need no target. */
  readonly builtInValues?: readonly string[];
  /** A configuration leaf-list that may hold a value twice. */
  readonly repeats?: boolean;
}
