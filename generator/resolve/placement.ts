// Rules on where a node may stand.
import { isAlwaysRequired } from "../../runtime/yang/schema.js";
import { fail } from "../model-error.js";
import { argumentOf, first, type Statement } from "../parse/statement.js";
import type { CompiledNode } from "../schema.js";
import { ancestors, type Draft, describe, isBranch } from "./draft.js";
import type { Warnings } from "./warnings.js";

export function placeOf(draft: Draft): Statement {
  return draft.uses ?? draft.statement;
}

export function checkPlacement(draft: Draft, warnings: Warnings): void {
  const { parent } = draft;
  if (!parent) return;
  const config = parent.config ? undefined : first(draft.properties, "config");
  if (config?.argument === "true")
    warnings.tolerate("configInState", config, `${describe(draft)} cannot be config true under config false`);
  if (draft.kind !== "action" && draft.kind !== "notification") return;
  const { message } = parent;
  if (message || isBranch(parent) || (draft.kind === "action" && parent.kind === "root")) {
    fail(placeOf(draft), `${describe(draft)} cannot stand in ${describe(message ?? parent)}`);
  }
  const keyless = ancestors(draft).find(({ kind, properties }) => kind === "list" && !argumentOf(properties, "key"));
  if (keyless)
    warnings.tolerate(
      "keylessAncestor",
      draft.statement,
      `${describe(draft)} is under ${describe(keyless)}, which has no key`,
    );
}

/** Clients that know only the augmented module could never write valid configuration. */
export function checkAugmented(draft: Draft, node: CompiledNode, warnings: Warnings): void {
  const { augment, parent } = draft;
  if (!augment || parent?.module === draft.module || first(draft.properties, "when") || draft.message) return;
  if (parent?.kind !== "case" && draft.config && isAlwaysRequired(node, true)) {
    const breach = `an augment of another module needs a when to add the mandatory ${describe(draft)}`;
    warnings.tolerate("mandatoryAugment", placeOf(draft), breach);
  }
}
