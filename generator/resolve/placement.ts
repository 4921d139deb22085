// Rules on where a node may stand.
import { isAlwaysRequired } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, formatPosition } from "../model-error.js";
import { argumentOf, first, type Statement } from "../parse/statement.js";
import type { CompiledNode } from "../schema.js";
import { KEYLESS_LISTS } from "./dialect.js";
import { ancestors, type Draft, describe, enclosingMessage, isBranch, isConfig } from "./draft.js";
import type { Warnings } from "./warnings.js";

/** The nodes that share one namespace: choices and what their cases hold, but not the cases. */
function named(parent: Draft): Draft[] {
  return parent.children.flatMap((child) =>
    child.kind === "case" ? named(child) : child.kind === "choice" ? [child, ...named(child)] : [child],
  );
}

/** RFC 7950 section 6.2.1. */
export function checkNames(parent: Draft): void {
  if (parent.kind === "case") return;
  const seen = new Map<string, Draft>();
  for (const draft of parent.kind === "choice" ? parent.children : named(parent)) {
    const key = `${draft.module}:${draft.name}`;
    const earlier = seen.get(key);
    // Other tools let a choice share its name with a data node inside it.
    if (earlier && (draft.kind === "choice" || !ancestors(draft).includes(earlier))) {
      fail(
        placeOf(draft),
        `the name ${quote(draft.name)} is already used at ${formatPosition(placeOf(earlier).position)}`,
      );
    }
    seen.set(key, draft);
  }
}

function placeOf(draft: Draft): Statement {
  return draft.uses ?? draft.statement;
}

export function checkPlacement(draft: Draft, warnings: Warnings): void {
  const { parent } = draft;
  if (!parent) return;
  const config = first(draft.properties, "config");
  if (config?.argument === "true" && !isConfig(parent))
    fail(config, `${describe(draft)} cannot be config true under config false`);
  if (draft.kind !== "action" && draft.kind !== "notification") return;
  const message = enclosingMessage(parent);
  if (message || isBranch(parent) || (draft.kind === "action" && parent.kind === "root")) {
    fail(placeOf(draft), `${describe(draft)} cannot stand in ${describe(message ?? parent)}`);
  }
  const keyless = ancestors(draft).find(({ kind, properties }) => kind === "list" && !argumentOf(properties, "key"));
  if (keyless) {
    const breach = `${describe(draft)} is under ${describe(keyless)}, which has no key (RFC 7950 section 7.15)`;
    warnings.overlook(draft.statement, breach, `actions and notifications in ${KEYLESS_LISTS}`);
  }
}

/** Clients that know only the augmented module could never write valid configuration. */
export function checkAugmented(draft: Draft, node: CompiledNode): void {
  const { augment, parent } = draft;
  if (!augment || parent?.module === draft.module || first(draft.properties, "when") || enclosingMessage(draft)) return;
  if (parent?.kind !== "case" && isAlwaysRequired(node, true)) {
    const breach = `an augment of another module needs a when to add the mandatory ${describe(draft)}`;
    fail(placeOf(draft), `${breach} (RFC 7950 section 7.17)`);
  }
}
