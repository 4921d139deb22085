// What an error can add about the modules behind it. Each note is empty, or starts with "; ".

import { alternatives } from "../text/printable.js";
import type { Model } from "./model.js";
import type { ModuleSpec } from "./tables.js";

/** Why a module, given by its name or namespace, is not loaded. */
export function absenceNote(model: Model, module: string | undefined): string {
  const reason = module && !model.implements(module) ? model.options.whyNoModule?.(module) : undefined;
  return reason ? `; ${reason}` : "";
}

/** Names the revision of the first of some modules that was found in several. */
export function revisionNote(modules: ReadonlyMap<string, ModuleSpec>, names: readonly (string | undefined)[]): string {
  const module = names.map((name) => modules.get(name ?? "")).find((spec) => spec?.otherRevisions?.length);
  if (!module?.otherRevisions) return "";
  return `; revision ${module.revision ?? "(none)"} of "${module.name}" is in use, not ${alternatives(module.otherRevisions)}`;
}
