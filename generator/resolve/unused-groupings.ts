// A grouping that nothing uses is still checked, as far as it can be without a place in the tree.
import { all, first } from "../parse/statement.js";
import type { Context } from "./context.js";
import { createRoot, descendants } from "./draft.js";
import type { Expander } from "./expand.js";
import type { ExpansionSize } from "./expansion-size.js";
import type { Module } from "./library.js";
import { keyLeaves } from "./lists.js";
import { resolveNamesakes } from "./namesakes.js";

export function checkUnusedGroupings(module: Module, expander: Expander, size: ExpansionSize, context: Context): void {
  // Its errors would be reported twice.
  if (context.failures.has(module.root)) return;
  // Later groupings tend to use earlier ones, which are then checked with them.
  for (const grouping of all(module.body, "grouping").toReversed()) {
    if (expander.usedGroupings.has(grouping)) continue;
    const errors = context.failures.errorsOfTrial(() => {
      size.admitUnused(grouping);
      const holder = createRoot();
      expander.expand(grouping.children, holder, module.name);
      for (const draft of [holder, ...descendants(holder)]) {
        resolveNamesakes(draft, context);
        const key = first(draft.properties, "key");
        if (key) keyLeaves(key, draft);
      }
    });
    for (const error of errors) context.warnings.tolerate("unusedGrouping", error, error.message);
  }
}
