import type { ErrorInfo, Scalar, TypeSpec } from "../schema/tables.js";

/** How the names inside a value (an identity, an instance-identifier) map to modules. */
export interface ValueScope {
  /** The module of a name with no prefix. */
  readonly module: string | undefined;
  moduleOf(prefix: string): string | undefined;
  /** In XML, what a prefix is bound to, whether or not a module has that namespace. */
  readonly namespaceOf?: (prefix: string) => string | undefined;
  /** In XML, the attribute that would make a prefix stand for a module. */
  readonly declarationOf?: (prefix: string, module: string) => string;
  /** Checks an instance-identifier against the schema, where there is one, and makes it canonical. */
  readonly canonicalPath?: (text: string) => string | Mismatch;
}

/** Why a value is not of a type, beyond what the type's `expected` says. */
export class Mismatch {
  constructor(
    readonly reason?: string,
    readonly details: ErrorInfo & { readonly suggestion?: string | undefined } = {},
  ) {}
}

export const MISMATCH = new Mismatch();

/** One YANG type's rules. Values come back in canonical RFC 7951 form. */
export interface LeafType {
  readonly spec: TypeSpec;
  /** The valid values in a person's words. */
  readonly expected: string;
  /** Reads the lexical form that XML, URLs and YANG share. */
  fromText(text: string, scope: ValueScope): Scalar | Mismatch;
  fromJson(value: unknown, scope: ValueScope): Scalar | Mismatch;
}

/** What each built-in type supplies; `leafType` adds the rest. */
export interface TypeRules {
  /** Called only when a message is written. */
  describe(): string;
  fromText: LeafType["fromText"];
  /** Left out, the JSON form is a string holding the lexical form. */
  fromJson?: LeafType["fromJson"];
}

export type SpecOf<Kind extends TypeSpec["kind"]> = TypeSpec & { readonly kind: Kind };
