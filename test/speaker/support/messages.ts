import { addressFamily } from "../../../runtime/bgp/families.js";
import type { Capability, Open } from "../../../runtime/bgp/messages.js";
import type { Family } from "../../../runtime/bgp/model.js";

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
  const sized = attributes.map((text) => {
    const bytes = Buffer.from(text.replaceAll(" ", ""), "hex");
    return Buffer.concat([bytes.subarray(0, 2), Buffer.of(bytes.length - 2), bytes.subarray(2)]);
  });
  const message = Buffer.concat([Buffer.alloc(16, 0xff), Buffer.of(0, 0, 2, 0, 0, 0, 0), ...sized]);
  message.writeUInt16BE(message.length, 16);
  message.writeUInt16BE(message.length - 23, 21);
  return message;
}

export const RAW_BASICS = ["40 01 00", "40 02", "40 05 00000064"];

/** MP_REACH_NLRI for `route(id)`. */
export const rawReach = (id: number) =>
  `80 0e 0001 05 04 0a010101 00 020c 0000fde800000001 ${id.toString(16).padStart(8, "0")}`;

/** The attributes of an UPDATE in hex, headers included, sorted. */
export function rawAttributes(message: Uint8Array) {
  const bytes = Buffer.from(message);
  const attributes = [];
  for (let at = 23 + bytes.readUInt16BE(19); at < bytes.length; ) {
    const size = bytes[at] & 0x10 ? 4 + bytes.readUInt16BE(at + 2) : 3 + bytes[at + 2];
    attributes.push(bytes.toString("hex", at, (at += size)));
  }
  return attributes.sort();
}
