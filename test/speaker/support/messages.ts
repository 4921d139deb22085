import { addressFamily, FAMILY } from "../../../runtime/bgp/families.js";
import type { Capability, Open } from "../../../runtime/bgp/messages.js";
import type { RouteFamily } from "../../../runtime/bgp/model.js";
import { sized, squeeze, update } from "../../bgp/support.js";

export interface OpenOptions {
  as?: number;
  routerId?: string;
  holdTime?: number;
  families?: readonly RouteFamily[];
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

export function addPath(directions: { send: boolean; receive: boolean }, family: RouteFamily = "ipv4"): Capability {
  return { type: "add-path", families: [{ ...addressFamily(family), ...directions }] };
}

export function restart(restartTime: number, families: RouteFamily[], forwarding = true): Capability {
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

/** A VPN-IP route, told from others by `id`. Only a family with labels gets `label`. */
export function vpnRoute(family: RouteFamily, id: number, label = 1000 + id, attributes: object = {}): any {
  const isIpv4 = FAMILY[family].version === "ipv4";
  const nextHop = isIpv4 ? { "ipv4-next-hop": { global: "10.1.1.1" } } : { "ipv6-next-hop": { global: "2001:db8::1" } };
  return {
    "route-key": `route-${id}`,
    "path-id": 0,
    "route-distinguisher": `0:65000:${id}`,
    prefix: isIpv4 ? "203.0.113.0/24" : "2001:db8:1::/48",
    ...(FAMILY[family].labelled && { "label-stack": [{ "label-value": label }] }),
    attributes: { origin: { value: "igp" }, ...nextHop, ...attributes },
  };
}

export const idOf = (entry: any): number =>
  entry["inter-as-i-pmsi-a-d"]?.["source-as"] ?? Number(entry["route-distinguisher"].split(":").at(-1));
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
export function everyRouteType(family: RouteFamily, vpn: number): any[] {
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
