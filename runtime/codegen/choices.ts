// The types that generated code builds choices from. `Cases` maps the name of each case to the members it holds.

/** An object with no members. */
export type Empty = { [member: string]: never };

/** The value of an `anydata` node. */
export type AnyData = { [member: string]: unknown };

type MemberOf<Union> = Union extends unknown ? keyof Union : never;

type Excluding<Case, Members extends PropertyKey> = Case extends unknown
  ? Case & { [Member in Exclude<Members, keyof Case>]?: never }
  : never;

/** A mandatory choice: the members of one case, and none of the others. */
export type OneOf<Cases> = Excluding<Cases[keyof Cases], MemberOf<Cases[keyof Cases]>>;

/** A choice that may also be left out. */
export type AtMostOneOf<Cases> = OneOf<Cases> | { [Member in MemberOf<Cases[keyof Cases]>]?: never };

type ValueOf<Union, Member> = Union extends unknown ? Union[Member & keyof Union] : never;

/** A choice whose cases only validation keeps apart, because its object has too many combinations for a union. */
export type AnyOf<Cases> = { [Member in MemberOf<Cases[keyof Cases]>]?: ValueOf<Cases[keyof Cases], Member> };

/** A case whose members are all optional, with at least one of them. */
export type SomeOf<Case> = Case extends unknown
  ? {
      [Member in keyof Case]-?: [Case[Member]] extends [undefined] ? never : Case & Required<Pick<Case, Member>>;
    }[keyof Case]
  : never;

/** The case that a value has, with the value narrowed to it. */
export type PresentCase<Value, Cases> =
  | { [Name in keyof Cases]: { readonly name: Name; readonly value: Value & Cases[Name] } }[keyof Cases]
  | { readonly name: undefined; readonly value: Value };
