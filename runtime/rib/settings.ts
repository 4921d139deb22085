// What the RIB needs from the OpenConfig tree: the BGP instances, their families and their application peers.
import { FAMILY, ROUTE_FAMILIES } from "../bgp/families.js";
import type { RouteFamily } from "../bgp/model.js";
import { isObject, type JsonObject } from "../yang/data.js";
import { referencedName } from "../yang/dialect.js";

const APPLICATION_GROUP = "application-peers";

export interface BgpProtocol {
  readonly networkInstance: string;
  /** The id of its RIB. */
  readonly name: string;
  readonly bgp: JsonObject;
}

interface InstanceSettings {
  readonly families: readonly RouteFamily[];
  /** Their addresses, which are the ids of their application RIBs. */
  readonly applicationPeers: readonly string[];
}

/** The objects at the end of a path of members, through every entry of the lists on the way. */
export function objectsAt(parent: JsonObject, ...members: string[]): JsonObject[] {
  return members.reduce((found, member) => found.flatMap((object) => object[member]).filter(isObject), [parent]);
}

/** Every `protocol` entry that is a BGP speaker. */
export function bgpProtocols(config: JsonObject): BgpProtocol[] {
  return objectsAt(config, "openconfig-network-instance:network-instances", "network-instance").flatMap((network) =>
    objectsAt(network, "protocols", "protocol")
      .filter(({ identifier }) => identifier === "openconfig-policy-types:BGP")
      .flatMap((protocol) =>
        objectsAt(protocol, "bgp-openconfig-extensions:bgp").map((bgp) => ({
          networkInstance: String(network.name),
          name: String(protocol.name),
          bgp,
        })),
      ),
  );
}

export function isApplicationPeer(neighbor: JsonObject): boolean {
  const group = objectsAt(neighbor, "config")[0]?.["peer-group"];
  return typeof group === "string" && referencedName(group) === APPLICATION_GROUP;
}

/** By RIB id. Of two speakers with one name, the first has the RIB. */
export function instanceSettings(config: JsonObject): Map<string, InstanceSettings> {
  const settings = new Map<string, InstanceSettings>();
  for (const { name, bgp } of bgpProtocols(config)) {
    if (settings.has(name)) continue;
    const names = objectsAt(bgp, "global", "afi-safis", "afi-safi").map((entry) => entry["afi-safi-name"]);
    const peers = objectsAt(bgp, "neighbors", "neighbor").filter(isApplicationPeer);
    settings.set(name, {
      families: ROUTE_FAMILIES.filter((family) => names.includes(FAMILY[family].afiSafiName)),
      applicationPeers: peers.map((neighbor) => String(neighbor["neighbor-address"])),
    });
  }
  return settings;
}
