// The tolerances that name particular nodes, as data. Nodes are named `module:name`; `strict` turns them all off.

export interface Dialect {
  /** Other names that a node goes by, within its own module. */
  readonly aliases?: readonly { readonly node: string; readonly alias: string }[];
  /** A URL that goes on to `node` means the entry of its parent list with this key, whichever it names. */
  readonly impliedKeys?: readonly { readonly node: string; readonly key: string; readonly value: string }[];
  readonly leaves?: readonly LeafDialect[];
}

/** For every leaf or leaf-list of this name in these modules. */
export interface LeafDialect {
  readonly name: string;
  readonly modules: readonly string[];
  /** Another way to write the value, which is the first group that matched. */
  readonly longForm?: RegExp;
  /** The path that a leafref is taken to have, with no prefixes. */
  readonly leafrefPath?: string;
  /** Values of a leafref that need no target. */
  readonly builtInValues?: readonly string[];
  /** A configuration leaf-list that may hold a value twice. */
  readonly repeats?: boolean;
}
