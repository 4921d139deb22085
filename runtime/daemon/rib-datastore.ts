import { randomUUID } from "node:crypto";
import type { Logger } from "pino";
import { model } from "../../generated/model.js";
import type { WriteRequest } from "../restconf/server/change.js";
import type { Datastore, PreparedWrite, WriteObserver, WriteWarnings } from "../restconf/server/datastore.js";
import type { Target } from "../restconf/server/target.js";
import type { Draft, TableId } from "../rib/draft.js";
import type { RibStore } from "../rib/store.js";
import type { Speaker } from "../speaker/speaker.js";
import type { JsonObject } from "../yang/data.js";
import type { DataPath } from "../yang/paths.js";
import { printable } from "../yang/text.js";
import { ribState } from "./rib-state.js";
import { attachRoutes, RouteList, type Routes } from "./route-list.js";
import { maskSecrets } from "./secrets.js";
import { asRefusal } from "./store-failure.js";
import { applyPlan } from "./writes/apply.js";
import { Planner } from "./writes/planner.js";
import type { Plan } from "./writes/steps.js";

const SPEAKER_STATE = "openconfig-network-instance:network-instances";

/** The store and the speaker, as the data of a RESTCONF server. */
export class RibDatastore implements Datastore {
  readonly model = model;
  private readonly planner = new Planner();
  /** The store counts revisions afresh at each start, and an entity tag from before must not match. */
  private readonly epoch = randomUUID();

  constructor(
    private readonly store: RibStore,
    private readonly speaker: Speaker,
    private readonly logger: Logger,
    private readonly maxConfigBytes: number,
  ) {}

  config(): JsonObject {
    return this.view(this.store.durable(), ({ ribId, family }) => this.store.applicationTable(ribId, family));
  }

  state(member: string, target: DataPath): unknown {
    if (member === "bgp-rib:bgp-rib") return ribState(this.store.instances(), target);
    return member === SPEAKER_STATE ? this.speaker.state()[member] : undefined;
  }

  async prepare(request: WriteRequest, target: Target): Promise<PreparedWrite> {
    const plan = this.planner.plan(request, target);
    try {
      const step = await plan.next();
      if (step?.kind !== "read") throw new Error("A plan must start by reading its request");
      return { summary: step.summary, commit: (observer) => this.commit(plan, observer) };
    } catch (error) {
      plan.close();
      throw error;
    }
  }

  /** Refuses the large writes that are still being planned. */
  close(): Promise<void> {
    return this.planner.close();
  }

  private async commit(plan: Plan, observer: WriteObserver): Promise<WriteWarnings> {
    try {
      const found = await this.store.transactInSlices(async (draft, pacer) => {
        const view = (): JsonObject => this.view(draft, (table) => pendingRoutes(draft, table));
        observer.before?.(view());
        const warnings = await applyPlan(plan, draft, pacer, this.maxConfigBytes);
        await pacer.pace();
        observer.after(view());
        return warnings;
      });
      this.logWarnings(found);
      return found;
    } catch (error) {
      throw asRefusal(error, this.logger);
    } finally {
      plan.close();
    }
  }

  private view(source: ReturnType<RibStore["durable"]>, routesOf: (table: TableId) => Routes): JsonObject {
    return attachRoutes(maskSecrets(source.config), source.filledTables(), (table) => {
      return new RouteList(routesOf(table), `${this.epoch} ${source.revision(table.ribId, table.family)}`);
    });
  }

  private logWarnings({ warnings, omitted }: WriteWarnings): void {
    for (const { path, message } of warnings) this.logger.warn({ path: printable(path) }, printable(message));
    if (omitted > 0) this.logger.warn({ omitted }, "the write has more warnings; yangcast validate lists them");
  }
}

function pendingRoutes(draft: Draft, { ribId, family }: TableId): Routes {
  return {
    size: draft.size(ribId, family),
    get: (routeKey, pathId) => draft.get(ribId, family, routeKey, pathId),
    [Symbol.iterator]: () => draft.routes(ribId, family),
  };
}
