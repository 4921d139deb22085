import type { Bgp } from "../../../generated/bgp-openconfig-extensions.js";
import { paths } from "../../../generated/paths.js";
import { MVPN_FAMILIES } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import { CALL_OPTIONS, CLIENT_OPTIONS, checkOptions } from "../../restconf/client/arguments.js";
import { type CallOptions, type ClientOptions, RestconfClient } from "../../restconf/client/client.js";
import type { Diagnostic } from "../../yang/data.js";
import { alternatives, quote } from "../../yang/text.js";
import { canonicalAddress } from "../routes/addresses.js";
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
import { checkDistinct, type Entry, editsOf, entryOf, entryPath } from "./application.js";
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

const ANNOUNCE_OPTIONS = [...CALL_OPTIONS, "family"];
/** The names in OpenDaylight's guide. */
const NEW_SPEAKER = { networkInstance: "global-bgp", name: "bgp-example" };

/** Each step of running a multicast VPN on `yangcast serve` or OpenDaylight, as one call. */
export class MvpnClient {
  /** The same connection, for anything else. */
  readonly restconf: RestconfClient;
  private readonly instance: string | undefined;
  private readonly isDraft: boolean;
  private readonly onWarning: ClientOptions["onWarning"];
  private readonly namedApplicationPeer: string | undefined;
  /** One that the server is known to have. */
  private applicationPeer: string | undefined;

  constructor(options: MvpnClientOptions) {
    checkOptions("MvpnClient", options, [...CLIENT_OPTIONS, "instance", "applicationPeer"]);
    this.restconf = new RestconfClient(options);
    this.instance = options.instance;
    this.isDraft = options.style === "draft";
    this.onWarning = options.onWarning;
    this.namedApplicationPeer = options.applicationPeer;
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
    const stored = storedAddress(speaker, address);
    const neighbor = neighborTree(settings, speaker.bgp.global ?? {}, stored === undefined);
    if (stored === undefined) return this.restconf.put(neighborPath(speaker, address), neighbor, options);
    return this.restconf.patch(neighborPath(speaker, stored), { ...neighbor, "neighbor-address": stored }, options);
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
    const speaker = await this.requireSpeaker(options);
    return neighborPath(speaker, storedAddress(speaker, address) ?? address);
  }

  async neighbors(options: CallOptions = {}): Promise<NeighborStatus[]> {
    const { neighbors } = await readNeighbors(this.restconf, options);
    return neighbors.filter(({ rib }) => rib === (this.instance ?? rib));
  }

  /** Adds or replaces routes, and gives the warnings about them. Several take effect together, except under draft URLs. */
  async announce(
    routes: Route | HeldRoute | readonly (Route | HeldRoute)[],
    given: AnnounceOptions = {},
  ): Promise<Diagnostic[]> {
    checkOptions("announce", given, ANNOUNCE_OPTIONS);
    const { family, ...options } = given;
    const entries = [routes].flat().map((route) => entryOf("announce", route, family));
    checkDistinct(entries);
    const id = await this.requireApplicationPeer(options);
    const warnings: Diagnostic[] = [];
    const onWarning = (warning: Diagnostic): void => {
      warnings.push(warning);
      (options.onWarning ?? this.onWarning)?.(warning);
    };
    await this.writeRoutes(id, "replace", entries, { ...options, onWarning });
    return warnings;
  }

  /** Takes back a route, given as it was announced, as it was listed, or by its key. False when there was none. */
  withdraw(route: Route | HeldRoute | string, options?: AnnounceOptions): Promise<boolean>;
  /** Takes back those of the routes that are there: all together, except under draft URLs. */
  withdraw(routes: readonly (Route | HeldRoute)[], options?: AnnounceOptions): Promise<void>;
  async withdraw(
    routes: Route | HeldRoute | string | readonly (Route | HeldRoute)[],
    given: AnnounceOptions = {},
  ): Promise<boolean | void> {
    checkOptions("withdraw", given, ANNOUNCE_OPTIONS);
    const { family, ...options } = given;
    const id = await this.requireApplicationPeer(options);
    if (typeof routes !== "string") {
      const entries = [routes].flat().map((route) => entryOf("withdraw", route, family));
      if (Array.isArray(routes)) return this.writeRoutes(id, "remove", entries, options);
      return this.restconf.delete(entryPath(id, entries[0]!.family, entries[0]!.route), options);
    }
    let isWithdrawn = false;
    for (const each of family ? [checked("withdraw", "family", family, ROUTE_FAMILY)] : MVPN_FAMILIES) {
      const path = entryPath(id, each, { "route-key": routes, "path-id": 0 });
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

  /** A server stores the routes of any application RIB, but announces only those of a peer that it has. */
  private async requireApplicationPeer(options: CallOptions): Promise<string> {
    if (this.applicationPeer !== undefined) return this.applicationPeer;
    const wanted = this.namedApplicationPeer;
    // An address names one application RIB, whichever instance has the peer.
    const speakers =
      wanted !== undefined && this.instance === undefined
        ? await readSpeakers(this.restconf, "config", options)
        : [await this.requireSpeaker(options)];
    const addresses = speakers
      .flatMap(neighborsOf)
      .filter(isApplicationPeer)
      .map((peer) => peer["neighbor-address"]);
    if (wanted === undefined && addresses.length > 1) {
      throw new RangeError(
        `The server has several application peers: set the option applicationPeer to ${alternatives(addresses)}`,
      );
    }
    this.applicationPeer = addresses.find((address) => address === (wanted ?? address));
    if (this.applicationPeer !== undefined) return this.applicationPeer;
    throw new NotFoundError("application peer", wanted, addresses, "Call addApplicationPeer first.");
  }

  private async writeRoutes(
    id: string,
    operation: "replace" | "remove",
    entries: readonly Entry[],
    options: CallOptions,
  ): Promise<void> {
    if (entries.length > 1 && !this.isDraft)
      return this.restconf.yangPatch(paths, editsOf(id, operation, entries), options);
    for (const { family, route } of entries) {
      const path = entryPath(id, family, route);
      await (operation === "replace" ? this.restconf.put(path, route, options) : this.restconf.delete(path, options));
    }
  }
}

/** One IPv6 address has many spellings, and the server keeps the one that it was given. */
function storedAddress(speaker: SpeakerTree, address: string): string | undefined {
  const wanted = canonicalAddress(address) ?? address;
  const addresses = neighborsOf(speaker).map((neighbor) => neighbor["neighbor-address"]);
  return addresses.find((each) => (canonicalAddress(each) ?? each) === wanted);
}
