// Turns the draft tree into compiled nodes.

import { splitName } from "../../runtime/yang/data.js";
import {
  type ChoiceSpec,
  isMandatory,
  type LeafListSpec,
  type LeafSpec,
  type Scalar,
  type TypeSpec,
} from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { childrenOf } from "../nodes.js";
import { all, argumentOf, first, isYang11, required, type Statement } from "../parse/statement.js";
import type { CompiledNode } from "../schema.js";
import { mustsOf, refuseCircularWhens, whensOf } from "./conditions.js";
import type { Context } from "./context.js";
import { warnOfDeadPaths } from "./dead-paths.js";
import { readDefault } from "./defaults.js";
import { type Draft, describe, isConfig } from "./draft.js";
import { Leafrefs } from "./leafrefs.js";
import { isKey, keysOf, repetitionOf, uniquesOf } from "./lists.js";
import { checkAugmented, checkNames, checkPlacement } from "./placement.js";
import { compact, documentation, unlessEmpty } from "./properties.js";
import { missIn } from "./targets.js";

type Details<Spec> = Omit<Spec, "name">;

export function finish(root: Draft, context: Context): CompiledNode[] {
  const leafrefs = new Leafrefs(root, context);
  const nodes = new Finisher(leafrefs, context).children(root);
  refuseCircularWhens(root, leafrefs, context);
  warnOfDeadPaths(root, leafrefs, context);
  return nodes;
}

function mandatoryOf(draft: Draft): true | undefined {
  return argumentOf(draft.properties, "mandatory") === "true" || undefined;
}

/** Its own `default`, if it may have one. */
function singleDefault(draft: Draft): Statement | undefined {
  const [stated, second] = all(draft.properties, "default");
  if (second) fail(second, `${describe(draft)} can have only one default`);
  if (!stated || !mandatoryOf(draft)) return stated;
  const mandatory = required(draft.properties, "mandatory");
  const isAmended = mandatory.parent !== draft.statement;
  return fail(isAmended ? mandatory : stated, `${describe(draft)} is mandatory, so it cannot have a default`);
}

class Finisher {
  constructor(
    private readonly leafrefs: Leafrefs,
    private readonly context: Context,
  ) {}

  children(parent: Draft): CompiledNode[] {
    checkNames(parent);
    return parent.children.map((draft) => this.node(draft));
  }

  private node(draft: Draft): CompiledNode {
    const { name, module, statement, properties } = draft;
    checkPlacement(draft, this.context.warnings);
    const details = this.details(draft);
    const node = compact({
      name,
      module,
      config: isConfig(draft),
      when: unlessEmpty(whensOf(draft, this.leafrefs, this.context)),
      must: unlessEmpty(mustsOf(draft, this.context)),
      ifFeatures: unlessEmpty(all(properties, "if-feature").map(({ argument }) => argument)),
      ...documentation(statement, properties),
      ...details,
    }) as CompiledNode;
    checkAugmented(draft, node);
    return node;
  }

  /** What is particular to its kind. */
  private details(draft: Draft): object {
    const { kind } = draft;
    switch (kind) {
      case "leaf":
        return { ...this.leaf(draft), units: this.units(draft) };
      case "leaf-list":
        return { ...this.leafList(draft), units: this.units(draft) };
      case "anydata":
      case "anyxml":
        return { kind, mandatory: mandatoryOf(draft) };
      case "choice":
        return this.choice(draft);
      case "list": {
        const keys = unlessEmpty(keysOf(draft, this.context));
        const unique = unlessEmpty(uniquesOf(draft, this.context));
        return { kind, keys, unique, ...repetitionOf(draft), children: this.children(draft) };
      }
      default: {
        const presence = (kind === "container" && first(draft.properties, "presence") !== undefined) || undefined;
        return { kind, presence, children: this.children(draft) };
      }
    }
  }

  private units(draft: Draft): string | undefined {
    return argumentOf(draft.properties, "units") ?? this.leafrefs.declaredType(draft).units;
  }

  private leaf(draft: Draft): Details<LeafSpec> {
    const type = this.leafrefs.typeOf(draft);
    const stated = singleDefault(draft);
    const own = stated && readDefault(stated, type, this.context.library);
    if (isKey(draft)) return { kind: "leaf", type };
    if (mandatoryOf(draft)) return { kind: "leaf", type, mandatory: true };
    return { kind: "leaf", type, default: own ?? this.inheritedDefault(draft, type) };
  }

  private inheritedDefault(draft: Draft, type: TypeSpec): Scalar | undefined {
    const inherited = this.leafrefs.declaredType(draft).default;
    return inherited && readDefault(inherited, type, this.context.library, required(draft.properties, "type"));
  }

  private leafList(draft: Draft): Details<LeafListSpec> {
    const type = this.leafrefs.typeOf(draft);
    const repetition = repetitionOf(draft);
    const defaults: Scalar[] = [];
    for (const stated of all(draft.properties, "default")) {
      if (repetition.minElements) fail(stated, `${describe(draft)} has min-elements, so it cannot have a default`);
      const value = readDefault(stated, type, this.context.library);
      if (isConfig(draft) && defaults.includes(value)) fail(stated, `default ${quote(stated.argument)} is given twice`);
      if (defaults.push(value) > (repetition.maxElements ?? Infinity))
        fail(stated, "there are more defaults than max-elements");
    }
    const inherits = defaults.length === 0 && !repetition.minElements && isYang11(draft.statement);
    const inherited = inherits ? this.inheritedDefault(draft, type) : undefined;
    return {
      kind: "leaf-list",
      type,
      ...repetition,
      defaults: inherited === undefined ? unlessEmpty(defaults) : [inherited],
    };
  }

  private choice(draft: Draft): Details<ChoiceSpec<CompiledNode>> {
    const children = this.children(draft);
    const stated = singleDefault(draft);
    const defaultCase = stated && this.defaultCase(stated, draft, children);
    return { kind: "choice", mandatory: mandatoryOf(draft), defaultCase, children };
  }

  private defaultCase(stated: Statement, choice: Draft, cases: readonly CompiledNode[]): string | undefined {
    const [, name] = splitName(stated.argument);
    const found = cases.find((node) => node.name === name);
    if (!found) {
      const { miss, wasRemoved } = missIn(choice, choice.children, name);
      return wasRemoved ? undefined : fail(stated, `the default names no case: ${miss}`);
    }
    const mandatory = childrenOf(found).find(isMandatory);
    if (mandatory)
      fail(stated, `the default case holds the mandatory node ${quote(mandatory.name)} (RFC 7950 section 7.9.3)`);
    return name;
  }
}
