// Turns the draft tree into compiled nodes.

import { splitName } from "../../runtime/yang/data.js";
import { isMandatory, type ModelSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { childrenOf } from "../nodes.js";
import { all, argumentOf, first, type Statement } from "../parse/statement.js";
import type { CompiledNode } from "../schema.js";
import { Conditions } from "./conditions.js";
import type { Context } from "./context.js";
import { isRule } from "./dead-paths.js";
import { type Draft, holdsValues, isBranch, removalOf, removedDataChildren } from "./draft.js";
import { mountPointAmong } from "./extensions.js";
import { Leafrefs } from "./leafrefs.js";
import { Leaves, mandatoryOf, singleDefault } from "./leaves.js";
import { keysOf, repetitionOf, uniquesOf } from "./lists.js";
import { checkAugmented, checkPlacement } from "./placement.js";
import { assignDefined, documentation, unlessEmpty } from "./properties.js";
import { missIn } from "./targets.js";

interface Content extends Pick<ModelSpec, "removed"> {
  readonly children: CompiledNode[];
}

/** Unless `isDocumented`, the nodes have only what the engine reads, and no `module` or `config` that they inherit. */
export function finish(root: Draft, context: Context, isDocumented: boolean): Content {
  return new Finisher(root, context, isDocumented).content(root);
}

class Finisher {
  private readonly leafrefs: Leafrefs;
  private readonly leaves: Leaves;
  private readonly conditions: Conditions;

  constructor(
    root: Draft,
    private readonly context: Context,
    private readonly isDocumented: boolean,
  ) {
    this.leafrefs = new Leafrefs(root, context);
    this.leaves = new Leaves(this.leafrefs, context);
    this.conditions = new Conditions(root, this.leafrefs, context);
  }

  content(parent: Draft): Content {
    const children: CompiledNode[] = [];
    for (const draft of parent.children) {
      try {
        children.push(this.node(draft));
      } catch (error) {
        // A deviation that changed the node is the likelier cause, and the smaller loss.
        this.context.failures.blame(draft.deviation ?? this.context.library.culpritFor(draft.module), error, true);
      }
    }
    const hasLost = !isBranch(parent) && (parent.removed || parent.children.some(isBranch));
    const removed = hasLost ? removedDataChildren(parent) : [];
    return {
      children,
      removed: unlessEmpty(
        removed.map((draft) => ({ module: draft.module, name: draft.name, reason: removalOf(draft)! })),
      ),
    };
  }

  private node(draft: Draft): CompiledNode {
    const { name, module, config, statement, properties, parent } = draft;
    const { warnings } = this.context;
    checkPlacement(draft, warnings);
    // The children come first, so that their errors are found even if this node has one.
    const content = holdsValues(draft) || draft.kind.startsWith("any") ? undefined : this.content(draft);
    const node = { name } as CompiledNode;
    assignDefined(node, {
      module: this.isDocumented || module !== parent?.module ? module : undefined,
      config: this.isDocumented || config !== parent?.config ? config : undefined,
    });
    if (properties.some(isRule)) {
      assignDefined(node, {
        when: unlessEmpty(this.conditions.whensOf(draft)),
        must: unlessEmpty(this.conditions.mustsOf(draft)),
      });
    }
    if (this.isDocumented) {
      assignDefined(node, { ifFeatures: unlessEmpty(all(properties, "if-feature").map(({ argument }) => argument)) });
      assignDefined(node, documentation(statement, properties));
      assignDefined(node, { units: this.units(draft) });
    }
    assignDefined(node, this.details(draft, content?.children ?? []));
    if (content) assignDefined(node, content);
    checkAugmented(draft, node, warnings);
    return node;
  }

  /** What is particular to its kind. */
  private details(draft: Draft, children: readonly CompiledNode[]): object {
    const { kind, properties } = draft;
    const { context } = this;
    switch (kind) {
      case "leaf":
        return this.leaves.leaf(draft);
      case "leaf-list":
        return this.leaves.leafList(draft);
      case "anydata":
      case "anyxml":
        return { kind, mandatory: mandatoryOf(draft) };
      case "choice": {
        const stated = singleDefault(draft, context.warnings);
        const defaultCase =
          stated && context.warnings.excusing("unfitDefault", () => defaultCaseOf(stated, draft, children));
        return { kind, mandatory: mandatoryOf(draft), defaultCase };
      }
      case "list": {
        const keys = unlessEmpty(keysOf(draft, context));
        const unique = unlessEmpty(uniquesOf(draft, context));
        return { kind, keys, unique, ...repetitionOf(draft), mountPoint: mountPointAmong(properties, context.library) };
      }
      case "container": {
        const presence = first(properties, "presence") !== undefined || undefined;
        return { kind, presence, mountPoint: mountPointAmong(properties, context.library) };
      }
      default:
        return { kind };
    }
  }

  private units(draft: Draft): string | undefined {
    return holdsValues(draft)
      ? (argumentOf(draft.properties, "units") ?? this.leafrefs.declaredType(draft).units)
      : undefined;
  }
}

function defaultCaseOf(stated: Statement, choice: Draft, cases: readonly CompiledNode[]): string | undefined {
  const [, name] = splitName(stated.argument.trim());
  const found = cases.find((node) => node.name === name);
  if (!found) {
    const { miss, wasRemoved } = missIn(choice, name);
    return wasRemoved ? undefined : fail(stated, `the default names no case: ${miss()}`);
  }
  const mandatory = childrenOf(found).find(isMandatory);
  if (mandatory) fail(stated, `the default case holds the mandatory node ${quote(mandatory.name)}`);
  return name;
}
