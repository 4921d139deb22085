import type { Socket } from "node:net";
import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import type { Instance } from "../rib/instance.js";
import type { RibStore } from "../rib/store.js";
import type { JsonObject } from "../yang/data.js";
import { Scheduler } from "./common/scheduler.js";
import { throttledLog, type Warn } from "./common/throttled-log.js";
import { readNeighbors } from "./config/settings.js";
import { type Protocol, protocolsOf } from "./config/tree.js";
import { notify } from "./machine/causes.js";
import { type Environment, Neighbor } from "./neighbor.js";
import { type NeighborReport, reportOn } from "./report.js";
import { canonicalAddress } from "./sockets/addresses.js";
import { type Connect, openConnection } from "./sockets/connector.js";
import { closeSocket } from "./sockets/link.js";
import { Listener } from "./sockets/listener.js";
import { TurnLimit } from "./sockets/turn-limit.js";
import { type RunningProtocol, stateTree } from "./state.js";

interface SpeakerOptions {
  readonly rib: RibStore;
  readonly logger: Logger;
  /** Opens the outgoing connections, in place of the system. */
  readonly connect?: Connect;
}

/** Runs the neighbors of every BGP instance in the configuration, behind one listening socket. */
export class Speaker {
  private readonly rib: RibStore;
  private readonly environment: Environment;
  private readonly warn: Warn;
  private readonly listener: Listener;
  private readonly sockets = new Set<Socket>();
  private protocols: RunningProtocol[] = [];

  constructor({ rib, logger, connect: open = openConnection }: SpeakerOptions) {
    this.rib = rib;
    this.warn = throttledLog(logger);
    this.listener = new Listener((socket, address, key) => this.accept(socket, address, key), this.warn);
    const track: Connect = (options) => this.track(open(options));
    this.environment = {
      host: undefined,
      connect: track,
      connectLimit: new TurnLimit(),
      scheduler: new Scheduler(),
      logger,
    };
  }

  /** Gives the port that was bound. Until this is called, every neighbor is idle. */
  async listen(host: string, port: number): Promise<number> {
    const bound = await this.listener.listen(host, port);
    this.environment.host = canonicalAddress(bound.address);
    this.setListenerKeys();
    for (const neighbor of this.allNeighbors()) neighbor.start();
    return bound.port;
  }

  /** Takes the whole configuration, once the RIB has it, and disturbs only the neighbors that it changes. */
  configure(config: JsonObject): void {
    const before = this.allNeighbors();
    const protocols: RunningProtocol[] = [];
    for (const protocol of protocolsOf(config)) {
      const instance = this.rib.instance(protocol.name);
      if (instance && !protocols.some((each) => each.instance === instance))
        protocols.push(this.run(protocol, instance));
    }
    this.protocols = protocols;
    const kept = new Set(this.allNeighbors());
    const removal = notify("deconfigured", "the neighbor was removed");
    for (const neighbor of before) if (!kept.has(neighbor)) neighbor.stop(removal);
    this.setListenerKeys();
  }

  /** Rooted at the datastore, with the keys of each list entry, to be merged with the configuration. */
  state(): JsonObject {
    return stateTree(this.protocols);
  }

  neighbors(): NeighborReport[] {
    return this.allNeighbors().map(reportOn);
  }

  /** Sends a Cease to every peer, and resolves when all connections have closed. */
  async close(): Promise<void> {
    this.environment.host = undefined;
    this.listener.close();
    for (const neighbor of this.allNeighbors()) neighbor.stop(notify("shutdown", "the speaker was shut down"));
    this.environment.scheduler.abandon();
    await Promise.all([...this.sockets].map((socket) => new Promise((resolve) => socket.once("close", resolve))));
  }

  private run(protocol: Protocol, instance: Instance): RunningProtocol {
    const running = this.protocols.find((each) => each.instance === instance)?.neighbors;
    const neighbors = new Map<string, Neighbor>();
    for (const settings of readNeighbors(protocol.bgp, running?.values().next().value?.settings.policy)) {
      const known = running?.get(settings.key);
      const neighbor = known ?? new Neighbor(settings, instance, this.environment);
      neighbors.set(settings.key, neighbor);
      if (!known) neighbor.start();
      else if (!isDeepStrictEqual(known.settings, settings)) known.reconfigure(settings);
    }
    return { ...protocol, instance, neighbors };
  }

  /** The kernel has one key for an address. If two instances have that neighbor, the first key counts. */
  private setListenerKeys(): void {
    const keys = new Map<string, string>();
    for (const { settings } of this.allNeighbors()) {
      const { address, md5Key, defect } = settings;
      if (md5Key !== undefined && defect === undefined && !keys.has(address)) keys.set(address, md5Key);
    }
    this.listener.setKeys(keys);
  }

  private accept(socket: Socket, address: string, md5Key: string | undefined): void {
    this.track(socket);
    const local = canonicalAddress(socket.localAddress ?? "");
    // Two instances may have the same neighbor; `local-address` then tells which one the connection is for.
    const candidates = this.allNeighbors().filter(({ settings }) => settings.address === address);
    const neighbor = candidates.find(({ settings }) => settings.localAddress === local) ?? candidates[0];
    if (neighbor && neighbor.settings.md5Key === md5Key) return neighbor.adopt(socket, false);
    const reason = neighbor ? "it is not signed with the neighbor's key" : "no such neighbor is configured";
    this.warn({ address }, `connection refused: ${reason}`);
    closeSocket(socket, notify("rejected", reason));
  }

  private track(socket: Socket): Socket {
    this.sockets.add(socket);
    socket.once("close", () => this.sockets.delete(socket));
    socket.on("error", (error) => this.environment.logger.debug({ reason: error.message }, "socket error"));
    return socket;
  }

  private allNeighbors(): Neighbor[] {
    return this.protocols.flatMap(({ neighbors }) => [...neighbors.values()]);
  }
}
