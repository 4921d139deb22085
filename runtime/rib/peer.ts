import { knownFamily } from "../bgp/families.js";
import type { Family } from "../bgp/model.js";
import { AdjRibIn } from "./adj-rib-in.js";
import { AdjRibOut } from "./adj-rib-out.js";
import type { ApplicationRib } from "./application-rib.js";
import type { AttributePool } from "./attribute-pool.js";
import type { LocRib } from "./loc-rib.js";
import { FAMILIES, type PerFamily, perFamily, TABLE_KEYS } from "./locations.js";
import { PathSource, type PeerRole } from "./path.js";
import { FollowingTable, type RouteTable } from "./route-table.js";

export type AddPathMode = "receive" | "send" | "both";

/** An entry of `bgp-rib:peer/supported-tables`. */
type SupportedTable = (typeof TABLE_KEYS)[Family] & { readonly "send-receive"?: AddPathMode };

/** A neighbor in session, or an application peer. */
export interface RibPeer {
  /** `bgp://` and its BGP identifier. */
  readonly id: string;
  readonly role: PeerRole;
  readonly families: readonly Family[];
  readonly supportedTables: readonly SupportedTable[];
  adjRibIn(family: Family): RouteTable;
  effectiveRibIn(family: Family): RouteTable;
  adjRibOut(family: Family): RouteTable;
  /** Whether it has sent its whole table. */
  isUpToDate(family: Family): boolean;
}

export interface PeerSettings {
  readonly id: string;
  readonly address: string;
  readonly routerId: string;
  readonly role: Exclude<PeerRole, "internal">;
  readonly families: readonly Family[];
  readonly addPath?: Partial<PerFamily<AddPathMode>>;
}

/** The parts of an instance that its peers work on. */
interface PeerHost {
  readonly attributes: AttributePool;
  readonly families: readonly Family[];
  locRib(family: Family): LocRib;
}

/** The tables of a BGP neighbor, for the speaker to fill. */
export class BgpPeer implements RibPeer {
  readonly id: string;
  readonly role: PeerRole;
  readonly source: PathSource;
  families: readonly Family[];
  addPath: PeerSettings["addPath"];
  private readonly incoming: PerFamily<AdjRibIn>;
  private readonly outgoing: PerFamily<AdjRibOut>;

  constructor(
    settings: PeerSettings,
    host: PeerHost,
    private readonly unlist: () => void,
  ) {
    ({ id: this.id, role: this.role, families: this.families, addPath: this.addPath } = settings);
    this.source = new PathSource(settings.id, settings.role, settings.address, settings.routerId);
    this.incoming = perFamily((family) => new AdjRibIn(this.source, host.attributes, host.locRib(family)));
    this.outgoing = perFamily((family) => new AdjRibOut(host.attributes, host.locRib(family)));
  }

  get supportedTables(): SupportedTable[] {
    return this.families.map((family) => {
      const mode = this.addPath?.[family];
      return { ...TABLE_KEYS[family], ...(mode && { "send-receive": mode }) };
    });
  }

  table(family: Family): AdjRibIn {
    return this.incoming[family];
  }

  adjRibIn(family: Family): RouteTable {
    return this.incoming[knownFamily(family)].received;
  }

  effectiveRibIn(family: Family): RouteTable {
    return this.incoming[knownFamily(family)].effective;
  }

  adjRibOut(family: Family): AdjRibOut {
    return this.outgoing[knownFamily(family)];
  }

  isUpToDate(family: Family): boolean {
    return this.incoming[knownFamily(family)].upToDate;
  }

  /** Frees the peer's id at once. Its routes go as the result is iterated, one a step. */
  remove(): Generator<void> {
    this.unlist();
    for (const family of FAMILIES) {
      this.outgoing[family].clear();
      this.incoming[family].markStale();
    }
    return this.dropRoutes();
  }

  private *dropRoutes(): Generator<void> {
    for (const family of FAMILIES) yield* this.incoming[family].dropStale();
  }
}

/** Feeds an application RIB to an instance. Its routes are its adj-rib-in, and nothing is sent to it. */
export class ApplicationPeer implements RibPeer {
  readonly id: string;
  readonly role = "internal";

  constructor(
    private readonly rib: ApplicationRib,
    private readonly host: PeerHost,
  ) {
    this.id = rib.source.id;
    for (const family of FAMILIES) rib.tables[family].attach(host.locRib(family));
  }

  get families(): readonly Family[] {
    return this.host.families;
  }

  get supportedTables(): SupportedTable[] {
    return this.families.map((family) => TABLE_KEYS[family]);
  }

  adjRibIn(family: Family): RouteTable {
    return this.rib.tables[knownFamily(family)];
  }

  effectiveRibIn(family: Family): RouteTable {
    return this.adjRibIn(family);
  }

  adjRibOut(): RouteTable {
    return new FollowingTable(() => undefined);
  }

  isUpToDate(): boolean {
    return true;
  }

  remove(): void {
    for (const family of FAMILIES) this.rib.tables[family].detach(this.host.locRib(family));
  }
}
