// Resolves `type` statements down their typedef chains (RFC 7950 section 9).
import type { IntegerKind, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { INTEGER_BOUNDS } from "../../runtime/yang/types.js";
import { fail } from "../model-error.js";
import {
  all,
  argumentOf,
  first,
  isDocumentation,
  isExtension,
  isYang11,
  required,
  type Statement,
} from "../parse/statement.js";
import { builtInStatements } from "../parse/yang-js.js";
import { checkUnionSize, type DeclaredType, isClosed, type Shape } from "./declared-type.js";
import type { Definitions } from "./definitions.js";
import type { Features } from "./features.js";
import type { Identities } from "./identities.js";
import { checkChain, Memo, PairMap } from "./memo.js";
import { enabledPairs, readNamedValues } from "./named-values.js";
import { narrow, readPattern } from "./restrictions.js";
import type { Warnings } from "./warnings.js";

interface BuiltIn {
  /** The substatement that defines it. */
  readonly needs?: string;
  /** The substatements that it, or a type derived from it, may have. */
  readonly restrictions: readonly string[];
}

const BUILT_INS = new Map<string, BuiltIn>([
  ...Object.keys(INTEGER_BOUNDS).map((kind): [string, BuiltIn] => [kind, { restrictions: ["range"] }]),
  ["binary", { restrictions: ["length"] }],
  ["bits", { needs: "bit", restrictions: ["bit"] }],
  ["boolean", { restrictions: [] }],
  ["decimal64", { needs: "fraction-digits", restrictions: ["range"] }],
  ["empty", { restrictions: [] }],
  ["enumeration", { needs: "enum", restrictions: ["enum"] }],
  ["identityref", { needs: "base", restrictions: [] }],
  ["instance-identifier", { restrictions: ["require-instance"] }],
  ["leafref", { needs: "path", restrictions: ["require-instance"] }],
  ["string", { restrictions: ["length", "pattern"] }],
  ["union", { needs: "type", restrictions: [] }],
]);

const BUILT_IN_NAMES = [...BUILT_INS.keys()];

/** All that the substatements say, or undefined if that depends on where they stand. */
function contentKey({ children }: Statement): string | undefined {
  let key = "";
  for (const child of children) {
    const { keyword } = child;
    if (keyword === "type" || keyword === "base" || keyword === "path" || keyword === "if-feature") return undefined;
    if (isDocumentation(child)) continue;
    const inner = contentKey(child);
    if (inner === undefined) return undefined;
    // YANG text holds no NUL.
    key += `${keyword} ${child.argument}\0${inner}\0`;
    // Anchors in a pattern mean something else in each version.
    if (keyword === "pattern") key += isYang11(child);
  }
  return key;
}

export class Types {
  private readonly declared = new Map<Statement, DeclaredType>();
  /** Types that say the same are one object, which saves all who read them most of their work. */
  private readonly alike = new PairMap<BuiltIn | DeclaredType, string, DeclaredType>();
  private readonly identityrefs = new Map<string, TypeSpec>();
  private readonly typedefs = new Memo<Statement, DeclaredType>(
    "typedef",
    (typedef) => typedef.argument,
    (typedef) => this.define(typedef),
  );

  constructor(
    private readonly definitions: Definitions,
    private readonly features: Features,
    private readonly identities: Identities,
    private readonly warnings: Warnings,
  ) {}

  of(type: Statement): DeclaredType {
    const known = this.declared.get(type);
    if (known) return known;
    const builtIn = BUILT_INS.get(type.argument);
    const base =
      builtIn ?? this.typedefs.get(this.definitions.resolve("typedef", type, type.argument, BUILT_IN_NAMES), type);
    const key = contentKey(type);
    let declared = key === undefined ? undefined : this.alike.get(base, key);
    if (!declared) {
      const slipCount = this.warnings.slipCount;
      declared = "shape" in base ? this.fromTypedef(type, base) : this.fromBuiltIn(type, base);
      // A slip is reported at every statement that has it.
      if (key !== undefined && slipCount === this.warnings.slipCount) this.alike.set(base, key, declared);
    }
    this.declared.set(type, declared);
    return declared;
  }

  ofTypedef(typedef: Statement): DeclaredType {
    return this.typedefs.get(typedef, typedef);
  }

  private define(typedef: Statement): DeclaredType {
    if (BUILT_INS.has(typedef.argument)) fail(typedef, `${quote(typedef.argument)} is the name of a built-in type`);
    const base = this.of(required(typedef.children, "type"));
    const typedefs = [this.definitions.qualifiedName(typedef), ...(base.shape.typedefs ?? [])];
    checkChain(typedefs.length, "typedef", typedef);
    return {
      shape: { ...base.shape, typedefs },
      default: first(typedef.children, "default") ?? base.default,
      units: argumentOf(typedef.children, "units") ?? base.units,
      namedValues: base.namedValues,
    };
  }

  private fromTypedef(type: Statement, base: DeclaredType): DeclaredType {
    const kind = base.shape.kind.replace("open-", "");
    return this.restrict(base, this.fitting(type, kind, BUILT_INS.get(kind)?.restrictions ?? []));
  }

  private fromBuiltIn(type: Statement, { needs, restrictions }: BuiltIn): DeclaredType {
    if (needs && !first(type.children, needs)) fail(type, `type ${type.argument} needs a ${needs} statement`);
    return this.restrict({ shape: this.unrestricted(type) }, this.fitting(type, type.argument, restrictions, needs));
  }

  /** The restrictions that a type of this kind can have. */
  private fitting(type: Statement, kind: string, allowed: readonly string[], defining?: string): Statement[] {
    return type.children.filter((child) => {
      if (allowed.includes(child.keyword)) return true;
      if (child.keyword === defining) return false;
      if (isExtension(child) || builtInStatements().get("type")?.frequencyOf(child.keyword) === "never") return false;
      const subject = kind === type.argument ? `type ${kind}` : `${quote(type.argument)}, which derives from ${kind}`;
      this.warnings.tolerate("strayRestriction", child, `${child.keyword} does not apply to ${subject}`);
      return false;
    });
  }

  private unrestricted(type: Statement): Shape {
    const { argument: kind, children } = type;
    switch (kind) {
      case "bits":
        return { kind, bits: [] };
      case "enumeration":
        return { kind, enums: [] };
      case "decimal64":
        return { kind, fractionDigits: Number(argumentOf(children, "fraction-digits")) };
      case "instance-identifier":
        return { kind, requireInstance: true };
      case "leafref":
        return { kind: "open-leafref", path: required(children, "path"), requireInstance: true };
      case "union":
        return this.union(type);
      case "identityref": {
        const bases = all(children, "base").map((base) => this.identities.resolveBase(base));
        const shape = this.identityrefs.get(bases.join()) ?? {
          kind,
          bases,
          identities: this.identities.derivedFromAll(bases),
        };
        this.identityrefs.set(bases.join(), shape);
        return shape;
      }
      default:
        return { kind: kind as IntegerKind | "string" | "binary" | "boolean" | "empty" };
    }
  }

  private union(type: Statement): Shape {
    const members = all(type.children, "type").map((member) => this.of(member).shape);
    const union: Shape = members.every(isClosed) ? { kind: "union", members } : { kind: "open-union", members };
    checkUnionSize(union, type);
    return union;
  }

  private restrict(base: DeclaredType, restrictions: readonly Statement[]): DeclaredType {
    const { shape } = base;
    if (restrictions.length === 0) return base;
    const members = all(restrictions, shape.kind === "bits" ? "bit" : "enum");
    if (members.length === 0) {
      return { ...base, shape: restrictions.reduce((restricted, child) => this.apply(child, restricted), shape) };
    }
    const namedValues = readNamedValues(members, base.namedValues, this.features, this.warnings);
    const pairs = enabledPairs(namedValues);
    const listed = shape.kind === "bits" ? { bits: pairs.sort((a, b) => a[1] - b[1]) } : { enums: pairs };
    return { ...base, namedValues, shape: { ...shape, ...listed } };
  }

  private apply(restriction: Statement, shape: Shape): Shape {
    const { keyword, argument } = restriction;
    switch (shape.kind) {
      case "instance-identifier":
      case "open-leafref":
        return keyword === "require-instance" ? { ...shape, requireInstance: argument === "true" } : shape;
      case "string":
      case "binary": {
        if (keyword === "length") return { ...shape, length: narrow(restriction, shape, this.warnings) };
        if (keyword !== "pattern" || shape.kind !== "string") return shape;
        const added = readPattern(restriction, this.warnings);
        return added.length > 0 ? { ...shape, patterns: [...(shape.patterns ?? []), ...added] } : shape;
      }
      default:
        return keyword === "range" && isNumeric(shape)
          ? { ...shape, range: narrow(restriction, shape, this.warnings) }
          : shape;
    }
  }
}

function isNumeric(shape: Shape): shape is Extract<TypeSpec, { kind: IntegerKind | "decimal64" }> {
  return shape.kind === "decimal64" || shape.kind in INTEGER_BOUNDS;
}
