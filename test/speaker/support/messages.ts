import { addressFamily } from "../../../runtime/bgp/families.js";
import type { Capability, Open } from "../../../runtime/bgp/messages.js";
import type { Family } from "../../../runtime/bgp/model.js";
import { sized, squeeze, update } from "../../bgp/support.js";

export interface OpenOptions {
  as?: number;
  routerId?: string;
  holdTime?: number;
  families?: readonly Family[];
  fourOctetAs?: boolean;
  capabilities?: Capability[];
}

export function openOf(options: OpenOptions = {}): Open {
  const { as = 65000, routerId = "10.0.0.2", holdTime = 90, families = ["ipv4", "ipv6"], fourOctetAs = true } = options;
  const capabilities: Capability[] = [
    ...families.map((family) => ({ type: "multiprotocol" as const, ...addressFamily(family) })),
    ...(fourOctetAs ? [{ type: "four-octet-as" as const, as }] : []),
    ...(options.capabilities ?? []),
  ];
  return { type: "open", myAs: as > 0xffff ? 23456 : as, holdTime, identifier: routerId, capabilities };
}

export function addPath(directions: { send: boolean; receive: boolean }): Capability {
  return { type: "add-path", families: [{ ...addressFamily("ipv4"), ...directions }] };
}

export function restart(restartTime: number, families: Family[], forwarding = true): Capability {
  const listed = families.map((family) => ({ ...addressFamily(family), forwarding }));
  return { type: "graceful-restart", restarting: false, notification: false, restartTime, families: listed };
}

/** An Inter-AS I-PMSI A-D route, told from others by `id`. */
export function route(id: number, attributes: object = {}): any {
  return {
    "route-key": `route-${id}`,
    "path-id": 0,
    "inter-as-i-pmsi-a-d": { "route-distinguisher": "0:65000:1", "source-as": id },
    attributes: { origin: { value: "igp" }, "ipv4-next-hop": { global: "10.1.1.1" }, ...attributes },
  };
}

export const idOf = (entry: any): number => entry["inter-as-i-pmsi-a-d"]["source-as"];
export const asPath = (...sequence: number[]) => ({ "as-path": { segments: [{ "as-sequence": sequence }] } });
export const localPref = (pref: number) => ({ "local-pref": { pref } });

/** An UPDATE written without the codec. Each attribute is its flags, its code and its value, in hex. */
export function rawUpdate(...attributes: string[]) {
  return update(...attributes.map(squeeze).map((text) => text.slice(0, 4) + sized(text.slice(4))));
}

export const RAW_BASICS = ["40 01 00", "40 02", "40 05 00000064"];

/** MP_REACH_NLRI for `route(id)`. */
export const rawReach = (id: number) =>
  `80 0e 0001 05 04 0a010101 00 020c 0000fde800000001 ${id.toString(16).padStart(8, "0")}`;

/** Types 1 to 7 in the VPN with that number, with every address in the one family. */
export function everyRouteType(family: Family, vpn: number): any[] {
  const [pe, source, group] =
    family === "ipv4" ? ["10.1.1.1", "172.16.0.1", "239.1.1.1"] : ["2001:db8::1", "2001:db8:1::1", "ff0e::1"];
  const rd = { "route-distinguisher": `0:65000:${vpn}` };
  const flow = { ...rd, "multicast-source": source, "c-g-address": group };
  const selective = { "s-pmsi-a-d": { ...flow, "orig-route-ip": pe } };
  const join = { "c-multicast": { ...flow, "source-as": 65000 } };
  const attributes = { origin: { value: "igp" }, [`${family}-next-hop`]: { global: pe } };
  return [
    { "intra-as-i-pmsi-a-d": { ...rd, "orig-route-ip": pe } },
    { "inter-as-i-pmsi-a-d": { ...rd, "source-as": 65000 } },
    selective,
    { "leaf-a-d": { ...selective, "orig-route-ip": pe } },
    { "source-active-a-d": { ...rd, "multicast-source": source, "multicast-group": group } },
    { "shared-tree-join": join },
    { "source-tree-join": join },
  ].map((nlri, index) => ({ "route-key": `vpn${vpn}-type${index + 1}`, "path-id": 0, ...nlri, attributes }));
}
