import { isMvpnFamily, knownRouteFamily, type PerFamily, perFamily, ROUTE_FAMILIES } from "../bgp/families.js";
import type { Family, RouteFamily } from "../bgp/model.js";
import type { ApplicationRib } from "./application-rib.js";
import type { AttributePool } from "./attribute-pool.js";
import type { RibChange } from "./changes.js";
import type { Listeners } from "./listeners.js";
import { LocRib } from "./loc-rib.js";
import { type AnyFamilyPeer, ApplicationPeer, BgpPeer, type PeerSettings, type RibPeer } from "./peer.js";
import type { RouteTable, TableGetter, TableOf } from "./route-table.js";

/** The MCAST-VPN tables of one BGP speaker. */
export interface RibInstance {
  /** The name of its `protocol` entry. */
  readonly id: string;
  /** Those configured, and any other in which it has routes. */
  readonly families: readonly Family[];
  locRib(family: Family): RouteTable;
  peers(): RibPeer[];
  peer(id: string): RibPeer | undefined;
}

/** The same with its VPN-IP tables, which `families` leaves out. */
export interface AnyFamilyInstance extends RibInstance {
  readonly allFamilies: readonly RouteFamily[];
  locRib: TableGetter;
  peers(): AnyFamilyPeer[];
  peer(id: string): AnyFamilyPeer | undefined;
}

/** An instance as the speaker sees it. */
export class Instance implements AnyFamilyInstance {
  private configuredFamilies: readonly RouteFamily[] = [];
  private readonly locRibs: PerFamily<LocRib>;
  private readonly bgpPeers = new Map<string, BgpPeer>();
  private readonly applicationPeers = new Map<ApplicationRib, ApplicationPeer>();

  constructor(
    readonly id: string,
    readonly attributes: AttributePool,
    changes: Listeners<RibChange<RouteFamily>>,
  ) {
    this.locRibs = perFamily((family) => new LocRib({ table: "loc-rib", ribId: id, family }, changes));
  }

  get families(): Family[] {
    return this.allFamilies.filter(isMvpnFamily);
  }

  get allFamilies(): RouteFamily[] {
    return ROUTE_FAMILIES.filter((family) => this.configuredFamilies.includes(family) || this.locRibs[family].size > 0);
  }

  locRib<Of extends RouteFamily>(family: Of): TableOf<Of> & LocRib {
    return this.locRibs[knownRouteFamily(family)] as TableOf<Of> & LocRib;
  }

  peers(): AnyFamilyPeer[] {
    const applicationPeers = [...this.applicationPeers.values()].filter(({ id }) => !this.bgpPeers.has(id));
    return [...this.bgpPeers.values(), ...applicationPeers];
  }

  peer(id: string): AnyFamilyPeer | undefined {
    return this.bgpPeers.get(id) ?? [...this.applicationPeers.values()].find((peer) => peer.id === id);
  }

  addPeer(settings: PeerSettings): BgpPeer {
    const { id } = settings;
    if (this.peer(id)) throw new RangeError(`The RIB ${this.id} has a peer ${id} already`);
    const peer: BgpPeer = new BgpPeer(settings, this, () => {
      if (this.bgpPeers.get(id) === peer) this.bgpPeers.delete(id);
    });
    this.bgpPeers.set(id, peer);
    return peer;
  }

  configure(families: readonly RouteFamily[], applicationRibs: readonly ApplicationRib[]): void {
    this.configuredFamilies = families;
    for (const [rib, peer] of this.applicationPeers) {
      if (applicationRibs.includes(rib)) continue;
      this.applicationPeers.delete(rib);
      peer.remove();
    }
    for (const rib of applicationRibs) {
      if (!this.applicationPeers.has(rib)) this.applicationPeers.set(rib, new ApplicationPeer(rib, this));
    }
  }
}
