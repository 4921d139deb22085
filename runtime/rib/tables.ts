import { knownRouteFamily } from "../bgp/families.js";
import type { RouteFamily } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import { ApplicationRib, type ApplicationTable, type TableContext } from "./application-rib.js";
import { AttributePool } from "./attribute-pool.js";
import type { RibChange } from "./changes.js";
import { Instance } from "./instance.js";
import { Listeners } from "./listeners.js";
import { instanceSettings } from "./settings.js";

/** A valid configuration in canonical form, as JSON text and as the frozen tree that the text stands for. */
export interface CheckedConfig {
  readonly json: string;
  readonly tree: JsonObject;
}

/** Everything that a store holds in memory. Only durable writes reach it. */
export class Tables implements TableContext {
  config: CheckedConfig = { json: "{}", tree: Object.freeze({}) };
  /** Counts changes to the configuration and the application routes. */
  revision = 0;
  /** The highest number that a route's record has been given. */
  lastRecord = 0;
  readonly instances = new Map<string, Instance>();
  readonly applicationRibs = new Map<string, ApplicationRib>();
  readonly changes = new Listeners<RibChange<RouteFamily>>();
  readonly pool = new AttributePool();
  readonly unsettled = new Set<ApplicationTable>();

  applicationRib(id: string): ApplicationRib {
    let rib = this.applicationRibs.get(id);
    if (!rib) this.applicationRibs.set(id, (rib = new ApplicationRib(id, this)));
    return rib;
  }

  /** Unlike `applicationRib`, this keeps nothing, whatever the id. */
  findTable(id: string, family: RouteFamily): ApplicationTable | undefined {
    knownRouteFamily(family);
    return this.applicationRibs.get(id)?.tables[family];
  }

  configure(config: CheckedConfig): void {
    this.config = config;
    const settings = instanceSettings(config.tree);
    for (const [id, instance] of this.instances) {
      if (settings.has(id)) continue;
      instance.configure([], []);
      this.instances.delete(id);
    }
    for (const [id, { families, applicationPeers }] of settings) {
      const instance = this.instances.get(id) ?? new Instance(id, this.pool, this.changes);
      const ribs = applicationPeers.map((address) => this.applicationRib(address));
      this.instances.set(id, instance);
      instance.configure(families, ribs);
    }
  }

  /** Brings the Loc-RIBs in line with the application tables and the configuration, a route a step. */
  *settle(): Generator<void> {
    for (const table of this.unsettled) {
      yield* table.settle();
      yield void this.unsettled.delete(table);
    }
  }
}
