import type { Bgp } from "../../../generated/bgp-openconfig-extensions.js";
import { paths } from "../../../generated/paths.js";
import { MVPN_FAMILIES } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import { type CallOptions, type ClientOptions, RestconfClient } from "../../restconf/client/client.js";
import type { Diagnostic } from "../../yang/data.js";
import { alternatives, quote } from "../../yang/text.js";
import { ADDRESS, checked } from "../routes/arguments.js";
import type { RouteType } from "../routes/summary.js";
import { type ListedRoute, type Query, queryOf, type RouteFilter } from "../tables/filter.js";
import { type HeldRoute, NotFoundError } from "../tables/held-route.js";
import { listRoutes } from "../tables/list.js";
import { type NeighborStatus, readNeighbors } from "../tables/neighbors.js";
import { type Paths, readPaths } from "../tables/paths.js";
import {
  APPLICATION_GROUP,
  isApplicationPeer,
  type NeighborTree,
  neighborsOf,
  readSpeakers,
  type SpeakerTree,
} from "../tables/speakers.js";
import { entryOf, entryPath, replaceEdit } from "./application.js";
import {
  globalTree,
  IPV4_ADDRESS,
  type NeighborOptions,
  neighborTree,
  ROUTE_FAMILY,
  type SpeakerOptions,
} from "./configure.js";
import { type NeighborPath, neighborPath, speakerPath } from "./speaker-paths.js";
import { type WaitOptions, type WatchOptions, waitUntil, watchChanges } from "./wait.js";
import type { RouteChange } from "./watch.js";

export interface MvpnClientOptions extends ClientOptions {
  /** The name of the BGP instance. Left out, it is the server's only one. */
  readonly instance?: string;
  /** The address of the application peer that announces. Left out, it is the last one added, or the only one. */
  readonly applicationPeer?: string;
}

export interface AnnounceOptions extends CallOptions {
  /** Left out, it follows from the route's customer addresses; a route that has none is `ipv4`. */
  readonly family?: RouteFamily;
}

/** The names in OpenDaylight's guide. */
const NEW_SPEAKER = { networkInstance: "global-bgp", name: "bgp-example" };

/** Each step of running a multicast VPN on `yangcast serve` or OpenDaylight, as one call. */
export class MvpnClient {
  /** The same connection, for anything else. */
  readonly restconf: RestconfClient;
  private readonly instance: string | undefined;
  private readonly isDraft: boolean;
  private readonly onWarning: ClientOptions["onWarning"];
  private applicationPeer: string | undefined;

  constructor(options: MvpnClientOptions) {
    this.restconf = new RestconfClient(options);
    this.instance = options.instance;
    this.isDraft = options.style === "draft";
    this.onWarning = options.onWarning;
    this.applicationPeer = options.applicationPeer;
  }

  /** Creates the BGP instance, or merges the settings into it and leaves the rest as it is. */
  async configureSpeaker(settings: SpeakerOptions, options: CallOptions = {}): Promise<void> {
    const speaker = await this.findSpeaker(options);
    const bgp: Bgp = { global: globalTree(settings, !speaker) };
    if (speaker) return this.restconf.patch(speakerPath(speaker), bgp, options);
    return this.restconf.put(speakerPath({ ...NEW_SPEAKER, name: this.instance ?? NEW_SPEAKER.name }), bgp, options);
  }

  /** Creates the neighbor, or merges the settings into it. */
  async addNeighbor(settings: NeighborOptions, options: CallOptions = {}): Promise<void> {
    const address = checked("addNeighbor", "address", settings?.address, ADDRESS);
    const speaker = await this.requireSpeaker(options);
    const exists = neighborsOf(speaker).some((neighbor) => neighbor["neighbor-address"] === address);
    const neighbor = neighborTree(settings, speaker.bgp.global ?? {}, !exists);
    await this.restconf[exists ? "patch" : "put"](neighborPath(speaker, address), neighbor, options);
  }

  /** Creates the peer whose routes this client announces from now on. */
  async addApplicationPeer(address: string, options: CallOptions = {}): Promise<void> {
    checked("addApplicationPeer", "the address", address, IPV4_ADDRESS);
    const speaker = await this.requireSpeaker(options);
    if (!neighborsOf(speaker).some((each) => each["neighbor-address"] === address && isApplicationPeer(each))) {
      const neighbor: NeighborTree = { "neighbor-address": address, config: { "peer-group": APPLICATION_GROUP } };
      // POST fails if a BGP neighbor has the address, where PUT would replace it.
      await this.restconf.create(neighborPath(speaker, address), neighbor, options);
    }
    this.applicationPeer = address;
  }

  /** Removes a neighbor or an application peer. False when there was none. */
  async removeNeighbor(address: string, options: CallOptions = {}): Promise<boolean> {
    const isRemoved = await this.restconf.delete(await this.neighborPath(address, options), options);
    if (address === this.applicationPeer) this.applicationPeer = undefined;
    return isRemoved;
  }

  /** The path of a neighbor's entry, for any other change through `restconf`. */
  async neighborPath(address: string, options: CallOptions = {}): Promise<NeighborPath> {
    return neighborPath(await this.requireSpeaker(options), address);
  }

  async neighbors(options: CallOptions = {}): Promise<NeighborStatus[]> {
    const { neighbors } = await readNeighbors(this.restconf, options);
    return neighbors.filter(({ rib }) => rib === (this.instance ?? rib));
  }

  /** Adds or replaces routes, and gives the warnings about them. Several take effect together, but under draft URLs. */
  async announce(
    routes: Route | readonly Route[],
    { family, ...options }: AnnounceOptions = {},
  ): Promise<Diagnostic[]> {
    const entries = [routes].flat().map((route) => entryOf("announce", route, family));
    const id = await this.requireApplicationPeer(options);
    const warnings: Diagnostic[] = [];
    const onWarning = (warning: Diagnostic): void => {
      warnings.push(warning);
      (options.onWarning ?? this.onWarning)?.(warning);
    };
    const call = { ...options, onWarning };
    if (entries.length > 1 && !this.isDraft) {
      await this.restconf.yangPatch(
        paths,
        entries.map((entry) => replaceEdit(id, entry)),
        call,
      );
    } else
      for (const entry of entries) await this.restconf.put(entryPath(id, entry.family, entry.route), entry.route, call);
    return warnings;
  }

  /** Takes back a route, given as it was announced, as it was listed, or by its key. False when there was none. */
  async withdraw(route: Route | HeldRoute | string, { family, ...options }: AnnounceOptions = {}): Promise<boolean> {
    const id = await this.requireApplicationPeer(options);
    if (typeof route !== "string") {
      const entry = entryOf("withdraw", route, family);
      return this.restconf.delete(entryPath(id, entry.family, entry.route), options);
    }
    let isWithdrawn = false;
    for (const each of family ? [checked("withdraw", "family", family, ROUTE_FAMILY)] : MVPN_FAMILIES) {
      const path = entryPath(id, each, { "route-key": route, "path-id": 0 });
      if (await this.restconf.delete(path, options)) isWithdrawn = true;
    }
    return isWithdrawn;
  }

  /** The routes that match, by default those of the Loc-RIB's MCAST-VPN tables. */
  async list<Type extends RouteType>(
    filter: RouteFilter<Type> = {},
    options: CallOptions = {},
  ): Promise<ListedRoute<Type>[]> {
    return ((await listRoutes(this.restconf, this.queryOf(filter), options)) ?? []) as ListedRoute<Type>[];
  }

  /** Every path of every family, with the peer that it came from. */
  paths(options: CallOptions = {}): Promise<Paths> {
    return readPaths(this.restconf, options);
  }

  /** The routes that match now, and then each change to them, until the loop is left or `signal` aborts. */
  watch<Type extends RouteType>(
    filter: RouteFilter<Type> = {},
    options: WatchOptions = {},
  ): AsyncGenerator<RouteChange<Type>> {
    return watchChanges(this.restconf, this.queryOf(filter), options) as AsyncGenerator<RouteChange<Type>>;
  }

  /** A route that matches, as soon as there is one. */
  async waitFor<Type extends RouteType>(
    filter: RouteFilter<Type>,
    options: WaitOptions = {},
  ): Promise<ListedRoute<Type>> {
    const [route] = await waitUntil(this.restconf, this.queryOf(filter), "present", options);
    return route as ListedRoute<Type>;
  }

  /** Resolves as soon as no route matches. */
  async waitUntilGone<Type extends RouteType>(filter: RouteFilter<Type>, options: WaitOptions = {}): Promise<void> {
    await waitUntil(this.restconf, this.queryOf(filter), "gone", options);
  }

  private queryOf<Type extends RouteType>(filter: RouteFilter<Type>): Query {
    const query = queryOf(filter);
    return { ...query, rib: query.rib ?? (query.table === "application-rib" ? undefined : this.instance) };
  }

  private async findSpeaker(options: CallOptions): Promise<SpeakerTree | undefined> {
    const speakers = await readSpeakers(this.restconf, "config", options);
    if (this.instance !== undefined) return speakers.find(({ name }) => name === this.instance);
    if (speakers.length <= 1) return speakers[0];
    const names = alternatives(speakers.map(({ name }) => name));
    throw new RangeError(`The server has several BGP instances: set the option instance to ${names}`);
  }

  private async requireSpeaker(options: CallOptions): Promise<SpeakerTree> {
    const speaker = await this.findSpeaker(options);
    if (speaker) return speaker;
    await this.restconf.requireApi(options);
    const name = this.instance === undefined ? "" : ` ${quote(this.instance)}`;
    throw new NotFoundError(`BGP instance${name}`, undefined, [], "Call configureSpeaker first.");
  }

  private async requireApplicationPeer(options: CallOptions): Promise<string> {
    if (this.applicationPeer !== undefined) return this.applicationPeer;
    const peers = neighborsOf(await this.requireSpeaker(options)).filter(isApplicationPeer);
    const addresses = peers.map((peer) => peer["neighbor-address"]);
    if (addresses.length > 1) {
      throw new RangeError(
        `The server has several application peers: set the option applicationPeer to ${alternatives(addresses)}`,
      );
    }
    this.applicationPeer = addresses[0];
    if (this.applicationPeer !== undefined) return this.applicationPeer;
    throw new NotFoundError("application peer", undefined, [], "Call addApplicationPeer first.");
  }
}
