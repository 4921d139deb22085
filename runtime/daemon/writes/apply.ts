import type { WriteWarnings } from "../../restconf/server/datastore.js";
import type { Draft, TableId } from "../../rib/draft.js";
import type { Pacer } from "../../rib/pacer.js";
import { slotOf } from "../../rib/path.js";
import type { Plan, Reply, Step } from "./steps.js";

/** Carries out a plan whose "read" step has been taken. */
export async function applyPlan(
  plan: Plan,
  draft: Draft,
  pacer: Pacer,
  maxConfigBytes: number,
): Promise<WriteWarnings> {
  const writer = new StepWriter(draft);
  let reply: Reply = {
    config: draft.config,
    tables: draft.filledTables().map((table) => ({ ...table, size: draft.size(table.ribId, table.family) })),
    maxConfigBytes,
  };
  for (;;) {
    const step: Step | undefined = await plan.next(reply);
    if (step?.kind === "done") return step.warnings;
    reply = await pacer.run(writer.take(step));
  }
}

class StepWriter {
  /** The slots that the table being replaced is to keep. */
  private readonly kept = new Set<string>();

  constructor(private readonly draft: Draft) {}

  *take(step: Step | undefined): Generator<unknown, Reply> {
    const { draft } = this;
    if (step?.kind === "look-up") return step.slots.map((slot) => draft.written(step.table, slot)?.json);
    if (step?.kind === "config") yield draft.setCheckedConfig(step.json);
    if (step?.kind === "delete") for (const slot of step.slots) yield draft.change(step.table, slot, undefined);
    if (step?.kind === "put") yield* this.put(step);
    if (step?.kind === "prune") yield* this.prune(step.table);
    return undefined;
  }

  /** A route that stays as it was is not touched, so that peers do not hear of it again. */
  private *put({ table, routes, isWhole }: Extract<Step, { kind: "put" }>): Generator<unknown> {
    for (const route of routes) {
      const slot = slotOf(route.written.routeKey, route.packed.pathId);
      if (isWhole) this.kept.add(slot);
      yield this.draft.change(table, slot, route);
    }
  }

  private *prune(table: TableId): Generator<unknown> {
    for (const slot of this.draft.slots(table)) yield this.kept.has(slot) || this.draft.change(table, slot, undefined);
    this.kept.clear();
  }
}
