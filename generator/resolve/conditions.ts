// `when` and `must`.

import { splitName } from "../../runtime/yang/data.js";
import { type MustSpec, perNode, type TypeSpec, type WhenSpec, type XPathSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import type { Expression } from "../../runtime/yang/xpath.js";
import { all, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { findBrokenRules, originOf } from "./dead-paths.js";
import { type Draft, holdsValues } from "./draft.js";
import type { Leafrefs } from "./leafrefs.js";
import { errorInfo } from "./properties.js";
import { allParts } from "./xpaths.js";

/** A literal that may name an identity: in a derived-from(), or compared with the leaf at `path`. */
interface Mention {
  readonly text: string;
  readonly path?: Expression;
}

export class Conditions {
  private readonly broken: ReadonlyMap<Statement, string>;
  private readonly mustOf = perNode((must: Statement): MustSpec => ({ ...this.specOf(must), ...errorInfo(must) }));

  constructor(
    root: Draft,
    private readonly leafrefs: Leafrefs,
    private readonly context: Context,
  ) {
    this.broken = findBrokenRules(root, leafrefs.paths, context);
  }

  mustsOf(draft: Draft): MustSpec[] {
    return all(draft.properties, "must").map(this.mustOf);
  }

  whensOf(draft: Draft): WhenSpec[] {
    return all(draft.properties, "when").map((when) => {
      const spec = when.parent === draft.statement ? this.specOf(when) : { ...this.specOf(when), onParent: true };
      const unknown = mentionsIn(this.context.xpaths.ofRule(when).expression).find((mention) =>
        this.isUnknownIdentity(mention, when, draft),
      );
      if (!unknown) return spec;
      // Taken at its word, the condition would forbid the node for ever.
      const breach = `names the unknown identity ${quote(unknown.text)}`;
      this.context.warnings.tolerate("unknownIdentity", when, `when ${breach}`);
      return { ...spec, unchecked: `it ${breach}` };
    });
  }

  private specOf(rule: Statement): XPathSpec {
    const { spec } = this.context.xpaths.ofRule(rule);
    const broken = this.broken.get(rule);
    return broken === undefined ? spec : { ...spec, broken };
  }

  private isUnknownIdentity({ text, path }: Mention, when: Statement, draft: Draft): boolean {
    const { library, identities } = this.context;
    const leaf = path && this.leafrefs.paths.follow(path, originOf(when, draft)).found;
    if (path && !(leaf && holdsValues(leaf) && holdsIdentities(this.leafrefs.typeOf(leaf)))) return false;
    const [prefix, name] = splitName(text);
    const modules =
      prefix === undefined
        ? [library.moduleOf(when).name, draft.module]
        : [library.prefixesAt(when).get(prefix)?.name ?? prefix];
    return !modules.some((module) => identities.has(`${module}:${name}`));
  }
}

const mentionsIn = perNode((expression: Expression): Mention[] =>
  allParts(expression).flatMap((part): Mention[] => {
    if (part.kind === "call" && part.name.startsWith("derived-from"))
      return part.args.slice(1).flatMap((name) => mention(name));
    if (part.kind !== "binary" || (part.operator !== "=" && part.operator !== "!=")) return [];
    return part.left.kind === "literal" ? mention(part.left, part.right) : mention(part.right, part.left);
  }),
);

function mention(literal: Expression, path?: Expression): Mention[] {
  return literal.kind === "literal" && typeof literal.value === "string" && literal.value
    ? [{ text: literal.value, path }]
    : [];
}

function holdsIdentities(type: TypeSpec): boolean {
  return type.kind === "leafref" ? holdsIdentities(type.target) : type.kind === "identityref";
}
