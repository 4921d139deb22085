// Route distinguishers, targets and communities as routers print them.
import { looksLikeTypeZero } from "../../bgp/nlri/route-distinguisher.js";
import { canonicalAddress } from "./addresses.js";
import type { OpaqueValue } from "./summary.js";

export const MAX_UINT8 = 0xff;
export const MAX_UINT16 = 0xffff;
export const MAX_UINT32 = 0xffffffff;
export const MAX_LABEL = 0xfffff;

/** A number, and the AS or address that assigns it. */
export type Assigned =
  | { readonly kind: "as2" | "as4"; readonly administrator: number; readonly number: number }
  | { readonly kind: "ipv4" | "ipv6"; readonly administrator: string; readonly number: number };

const ASSIGNED =
  /^(?:(?<as>\d+)(?<long>L)?|(?<high>\d+)\.(?<low>\d+)|(?<ipv4>[\d.]+)|\[(?<ipv6>.*:.*)\]):(?<number>\d+)$/;
const RAW_DISTINGUISHER = /^raw:[0-9a-f]{16}$/;
const OPAQUE_VALUE = /^opaque\((\d+)(?:\.(\d+))?\)=(.*)$/;

/** The well-known communities of RFC 1997, by their lower 16 bits. */
const COMMUNITY_NAMES = new Map([
  [0xff01, "no-export"],
  [0xff02, "no-advertise"],
  [0xff03, "no-export-subconfed"],
]);

/** Reads `64500:1`, `64500L:1`, `1.10:1` (RFC 5396's asdot), `192.0.2.1:1` or `[2001:db8::1]:1`. */
export function parseAssigned(text: string): Assigned | undefined {
  const parts = ASSIGNED.exec(text)?.groups;
  if (!parts) return undefined;
  const number = Number(parts.number);
  const address = parts.ipv4 ?? parts.ipv6;
  if (address !== undefined) {
    const administrator = canonicalAddress(address);
    if (administrator === undefined || number > MAX_UINT16) return undefined;
    return { kind: parts.ipv4 ? "ipv4" : "ipv6", administrator, number };
  }
  if (Number(parts.low) > MAX_UINT16) return undefined;
  const administrator = parts.as ? Number(parts.as) : Number(parts.high) * 0x10000 + Number(parts.low);
  const kind = parts.long || administrator > MAX_UINT16 ? "as4" : "as2";
  const fits = administrator <= MAX_UINT32 && number <= (kind === "as2" ? MAX_UINT32 : MAX_UINT16);
  return fits ? { kind, administrator, number } : undefined;
}

/** Some routers print a route target as `target:64500:1` or `RT:64500:1`. */
export function parseTarget(text: string): Assigned | undefined {
  return parseAssigned(text.replace(/^(target|RT):/, ""));
}

export function formatAssigned({ kind, administrator, number }: Assigned): string {
  if (kind === "as4") return fourOctetTarget(administrator, number);
  return kind === "ipv6" ? `[${administrator}]:${number}` : `${administrator}:${number}`;
}

export function fourOctetTarget(as: number, number: number): string {
  return as > MAX_UINT16 ? `${as}:${number}` : `${as}L:${number}`;
}

export function addressTarget(address: string, number: number): string {
  return address.includes(":") ? `[${address}]:${number}` : `${address}:${number}`;
}

/** The two halves of a target or a VRF Route Import in a summary. An IPv6 address loses its brackets. */
export function splitTarget(target: string): { administrator: string; number: number } {
  const colon = target.lastIndexOf(":");
  const administrator = target.startsWith("[") ? target.slice(1, colon - 1) : target.slice(0, colon);
  return { administrator, number: Number(target.slice(colon + 1)) };
}

/** From the model's text, in which type 0 is `0:64500:1` and `64500:1` is type 2. */
export function rdFromModel(text: string): string {
  if (text.startsWith("0:") && text.includes(":", 2)) return text.slice(2);
  return looksLikeTypeZero(text) ? text.replace(":", "L:") : text;
}

/** To the model's text. Its `0:64500:1` can mean only one thing, so that is read too. */
export function rdToModel(text: string): string | undefined {
  if (RAW_DISTINGUISHER.test(text)) return text;
  const isModelText = /^0:\d+:\d+$/.test(text);
  const rd = parseAssigned(isModelText ? text.slice(2) : text);
  if (rd?.kind === "as2") return `0:${rd.administrator}:${rd.number}`;
  return !rd || rd.kind === "ipv6" || isModelText ? undefined : `${rd.administrator}:${rd.number}`;
}

export function formatCommunity(high: number, low: number): string {
  return (high === MAX_UINT16 && COMMUNITY_NAMES.get(low)) || `${high}:${low}`;
}

export function parseCommunity(text: string): [high: number, low: number] | undefined {
  for (const [low, name] of COMMUNITY_NAMES) if (name === text) return [MAX_UINT16, low];
  const community = parseAssigned(text);
  return community?.kind === "as2" && community.number <= MAX_UINT16
    ? [community.administrator, community.number]
    : undefined;
}

export function formatOpaque({ type, extendedType, value }: OpaqueValue): string {
  return `opaque(${type}${extendedType === undefined ? "" : `.${extendedType}`})=${value}`;
}

export function parseOpaque(text: string): OpaqueValue | undefined {
  const [, type, extendedType, value] = OPAQUE_VALUE.exec(text) ?? [];
  if (value === undefined) return undefined;
  return { type: Number(type), extendedType: extendedType === undefined ? undefined : Number(extendedType), value };
}
