import { knownFamily } from "../bgp/families.js";
import type { Family } from "../bgp/model.js";
import type { ApplicationRib } from "./application-rib.js";
import type { AttributePool } from "./attribute-pool.js";
import type { RibChange } from "./changes.js";
import type { Listeners } from "./listeners.js";
import { LocRib } from "./loc-rib.js";
import { FAMILIES, type PerFamily, perFamily } from "./locations.js";
import { ApplicationPeer, BgpPeer, type PeerSettings, type RibPeer } from "./peer.js";
import type { RouteTable } from "./route-table.js";

/** The tables of one BGP speaker. */
export interface RibInstance {
  /** The name of its `protocol` entry. */
  readonly id: string;
  /** Those configured, and any other in which it has routes. */
  readonly families: readonly Family[];
  locRib(family: Family): RouteTable;
  peers(): RibPeer[];
  peer(id: string): RibPeer | undefined;
}

/** Told of every change in a destination's paths. It must not change the tables. */
type Watcher = (family: Family, nlri: string, bestChanged: boolean) => void;

/** An instance as the speaker sees it. */
export class Instance implements RibInstance {
  private configuredFamilies: readonly Family[] = [];
  private readonly locRibs: PerFamily<LocRib>;
  private readonly bgpPeers = new Map<string, BgpPeer>();
  private readonly applicationPeers = new Map<ApplicationRib, ApplicationPeer>();
  private readonly watchers = new Set<Watcher>();

  constructor(
    readonly id: string,
    readonly attributes: AttributePool,
    changes: Listeners<RibChange>,
  ) {
    this.locRibs = perFamily(
      (family) =>
        new LocRib({ table: "loc-rib", ribId: id, family }, changes, (nlri, bestChanged) => {
          for (const watcher of this.watchers) watcher(family, nlri, bestChanged);
        }),
    );
  }

  get families(): Family[] {
    return FAMILIES.filter((family) => this.configuredFamilies.includes(family) || this.locRibs[family].size > 0);
  }

  locRib(family: Family): LocRib {
    return this.locRibs[knownFamily(family)];
  }

  peers(): RibPeer[] {
    const applicationPeers = [...this.applicationPeers.values()].filter(({ id }) => !this.bgpPeers.has(id));
    return [...this.bgpPeers.values(), ...applicationPeers];
  }

  peer(id: string): RibPeer | undefined {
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

  watch(watcher: Watcher): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  configure(families: readonly Family[], applicationRibs: readonly ApplicationRib[]): void {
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
