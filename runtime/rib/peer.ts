import { FAMILY, isMvpnFamily, knownRouteFamily, type PerFamily, perFamily, ROUTE_FAMILIES } from "../bgp/families.js";
import type { Family, Route, RouteFamily } from "../bgp/model.js";
import { AdjRibIn } from "./adj-rib-in.js";
import { AdjRibOut } from "./adj-rib-out.js";
import type { ApplicationRib } from "./application-rib.js";
import type { AttributePool } from "./attribute-pool.js";
import type { LocRib } from "./loc-rib.js";
import { PathSource, type PeerRole } from "./path.js";
import { FollowingTable, type RouteTable, type TableGetter, type TableOf } from "./route-table.js";

export type AddPathMode = "receive" | "send" | "both";

/** An entry of `bgp-rib:peer/supported-tables`. */
type SupportedTable<Of extends RouteFamily = Family> = (typeof FAMILY)[Of]["tableKeys"] & {
  readonly "send-receive"?: AddPathMode;
};

/** A neighbor in session, or an application peer, with its MCAST-VPN tables. */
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

/** The same with its VPN-IP tables, which `families` and `supportedTables` leave out. */
export interface AnyFamilyPeer extends RibPeer {
  /** Its `neighbor-address`. */
  readonly address: string;
  readonly allFamilies: readonly RouteFamily[];
  readonly allSupportedTables: readonly SupportedTable<RouteFamily>[];
  adjRibIn: TableGetter;
  effectiveRibIn: TableGetter;
  adjRibOut: TableGetter;
  isUpToDate(family: RouteFamily): boolean;
}

export interface PeerSettings {
  readonly id: string;
  readonly address: string;
  readonly routerId: string;
  readonly role: Exclude<PeerRole, "internal">;
  readonly families: readonly RouteFamily[];
}

/** The parts of an instance that its peers work on. */
interface PeerHost {
  readonly attributes: AttributePool;
  readonly allFamilies: readonly RouteFamily[];
  locRib(family: RouteFamily): LocRib;
}

abstract class BasePeer {
  readonly id: string;
  readonly address: string;
  readonly role: PeerRole;
  abstract readonly allFamilies: readonly RouteFamily[];
  addPath: Partial<PerFamily<AddPathMode>> = {};

  constructor(readonly source: PathSource) {
    ({ id: this.id, address: this.address, role: this.role } = source);
  }

  get families(): Family[] {
    return this.allFamilies.filter(isMvpnFamily);
  }

  get supportedTables(): SupportedTable[] {
    return this.families.map((family) => this.supportedTable(family));
  }

  get allSupportedTables(): SupportedTable<RouteFamily>[] {
    return this.allFamilies.map((family) => this.supportedTable(family));
  }

  private supportedTable<Of extends RouteFamily>(family: Of): SupportedTable<Of> {
    const mode = this.addPath[family];
    return { ...FAMILY[family].tableKeys, ...(mode && { "send-receive": mode }) };
  }
}

/** The tables of a BGP neighbor, for the speaker to fill. */
export class BgpPeer extends BasePeer implements AnyFamilyPeer {
  allFamilies: readonly RouteFamily[];
  private readonly incoming: PerFamily<AdjRibIn>;
  private readonly outgoing: PerFamily<AdjRibOut>;

  constructor(
    { id, role, address, routerId, families }: PeerSettings,
    host: PeerHost,
    private readonly unlist: () => void,
  ) {
    super(new PathSource(id, role, address, routerId));
    this.allFamilies = families;
    this.incoming = perFamily((family) => new AdjRibIn(this.source, host.attributes, host.locRib(family)));
    this.outgoing = perFamily((family) => new AdjRibOut(host.attributes, host.locRib(family)));
  }

  table(family: RouteFamily): AdjRibIn {
    return this.incoming[knownRouteFamily(family)];
  }

  adjRibIn<Of extends RouteFamily>(family: Of): TableOf<Of> {
    return this.table(family).received as TableOf<Of>;
  }

  effectiveRibIn<Of extends RouteFamily>(family: Of): TableOf<Of> {
    return this.table(family).effective as TableOf<Of>;
  }

  adjRibOut<Of extends RouteFamily>(family: Of): TableOf<Of> & AdjRibOut {
    return this.outgoing[knownRouteFamily(family)] as TableOf<Of> & AdjRibOut;
  }

  isUpToDate(family: RouteFamily): boolean {
    return this.table(family).upToDate;
  }

  /** Frees the peer's id at once. Its routes go as the result is iterated, one a step. */
  remove(): Generator<void> {
    this.unlist();
    const received = ROUTE_FAMILIES.map((family) => {
      this.incoming[family].markStale();
      return this.incoming[family].dropStale();
    });
    return inTurn([...received, ...ROUTE_FAMILIES.map((family) => this.outgoing[family].clear())]);
  }
}

/** Feeds an application RIB to an instance. Its routes are its adj-rib-in, and nothing is sent to it. */
export class ApplicationPeer extends BasePeer implements AnyFamilyPeer {
  constructor(
    private readonly rib: ApplicationRib,
    private readonly host: PeerHost,
  ) {
    super(rib.source);
    for (const family of ROUTE_FAMILIES) rib.tables[family].attach(host.locRib(family));
  }

  get allFamilies(): readonly RouteFamily[] {
    return this.host.allFamilies;
  }

  adjRibIn<Of extends RouteFamily>(family: Of): TableOf<Of> {
    return this.rib.tables[knownRouteFamily(family)] as RouteTable<Route> as TableOf<Of>;
  }

  effectiveRibIn<Of extends RouteFamily>(family: Of): TableOf<Of> {
    return this.adjRibIn(family);
  }

  adjRibOut<Of extends RouteFamily>(_family: Of): TableOf<Of> {
    return new FollowingTable(() => undefined);
  }

  isUpToDate(): boolean {
    return true;
  }

  remove(): void {
    for (const family of ROUTE_FAMILIES) this.rib.tables[family].detach(this.host.locRib(family));
  }
}

function* inTurn(jobs: Iterable<void>[]): Generator<void> {
  for (const job of jobs) yield* job;
}
