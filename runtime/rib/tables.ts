import { knownFamily } from "../bgp/families.js";
import type { Family, RouteFamily } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import { ApplicationRib } from "./application-rib.js";
import { AttributePool } from "./attribute-pool.js";
import type { RibChange } from "./changes.js";
import { Instance } from "./instance.js";
import { Listeners } from "./listeners.js";
import { FollowingTable, type RouteTable } from "./route-table.js";
import { instanceSettings } from "./settings.js";

/** Everything that a store holds in memory. Only durable writes reach it. */
export class Tables {
  config: JsonObject = Object.freeze({});
  /** Counts changes to the configuration and the application routes. */
  revision = 0;
  /** The highest number that a route's record has had. */
  lastRecord = 0;
  readonly instances = new Map<string, Instance>();
  readonly applicationRibs = new Map<string, ApplicationRib>();
  readonly changes = new Listeners<RibChange<RouteFamily>>();
  private readonly pool = new AttributePool();

  applicationRib(id: string): ApplicationRib {
    let rib = this.applicationRibs.get(id);
    if (!rib) this.applicationRibs.set(id, (rib = new ApplicationRib(id, this.pool, this.changes)));
    return rib;
  }

  /** A view that follows the table, even one that is not there yet. Reading keeps nothing, whatever the id. */
  applicationTable(id: string, family: Family): RouteTable {
    knownFamily(family);
    return new FollowingTable(() => this.applicationRibs.get(id)?.tables[family]);
  }

  configure(config: JsonObject): void {
    this.config = config;
    const settings = instanceSettings(config);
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
}
