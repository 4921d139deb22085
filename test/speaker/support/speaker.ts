import { pino } from "pino";
import { onTestFinished } from "vitest";
import type { RouteFamily } from "../../../runtime/bgp/model.js";
import { RibStore } from "../../../runtime/rib/store.js";
import type { Connect } from "../../../runtime/speaker/sockets/connector.js";
import { Speaker } from "../../../runtime/speaker/speaker.js";
import { APPLICATION, bgpOf, configOf, INSTANCE, type SpeakerTree } from "./config.js";
import { idOf, type OpenOptions } from "./messages.js";
import { ScriptedPeer, until } from "./peer.js";

/** A speaker on a free loopback port, with a RIB in memory, for one test. */
export async function startSpeaker(
  neighbors: object[],
  options: SpeakerTree & { host?: string; connect?: Connect } = {},
) {
  const { host = "127.0.0.1", connect } = options;
  const logs: any[] = [];
  const rib = await RibStore.open();
  const speaker = new Speaker({ rib, connect, logger: pino({}, { write: (line) => logs.push(JSON.parse(line)) }) });
  onTestFinished(() => speaker.close());
  rib.onConfig((config) => speaker.configure(config));
  const configure = (list: object[], tree: SpeakerTree = options) =>
    rib.transact((transaction) => transaction.setConfig(configOf(list, tree)));
  await configure(neighbors);
  const port = await speaker.listen(host, 0);

  const instance = () => rib.instance(INSTANCE)!;
  const neighbor = (address: string) =>
    bgpOf(speaker.state()).neighbors.neighbor.find((each: any) => each["neighbor-address"] === address);
  const stateOf = (address: string) => neighbor(address).state["session-state"];
  const connectFrom = (from: string) => ScriptedPeer.connect(port, from, host);
  return {
    speaker,
    port,
    rib,
    logs,
    configure,
    instance,
    neighbor,
    stateOf,
    connectFrom,
    /** A session from 127.0.0.N, whose identifier is 10.0.0.N. */
    join: async (address: string, open: OpenOptions = {}) => {
      const before = neighbor(address).state["yangcast-speaker:established-transitions"];
      const peer = await (await connectFrom(address)).establish({ routerId: address.replace("127.", "10."), ...open });
      await until(() => neighbor(address).state["yangcast-speaker:established-transitions"] > before);
      return peer;
    },
    originate: (entry: any, family: RouteFamily = "ipv4") => rib.put(APPLICATION, family, entry),
    locRibIds: (family: RouteFamily = "ipv4") => [...instance().locRib(family)].map(idOf).sort((a, b) => a - b),
  };
}
