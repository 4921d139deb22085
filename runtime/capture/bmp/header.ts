// The headers of a BMP message (RFC 7854, sections 4.1 and 4.2).
import { MARKER_SIZE } from "../../bgp/header.js";
import { formatRouteDistinguisher } from "../../bgp/nlri/route-distinguisher.js";
import { formatAddress, IPV4_SIZE, IPV6_SIZE } from "../../bgp/octets/address.js";
import { u16At, u32At } from "../../bgp/octets/reader.js";
import { isoTime, type MonitoredPeer, type MonitoredRib } from "../items.js";
import { isHeader } from "../scanner.js";

export const BmpType = {
  ROUTE_MONITORING: 0,
  STATISTICS: 1,
  PEER_DOWN: 2,
  PEER_UP: 3,
  INITIATION: 4,
  TERMINATION: 5,
  ROUTE_MIRRORING: 6,
} as const;

export const BMP_VERSION = 3;
export const COMMON_HEADER_SIZE = 6;
/** After the per-peer header. */
export const BODY_AT = COMMON_HEADER_SIZE + 42;
/** Far more than a Peer Up message with two OPENs, or any other that is in use, needs. */
const MAX_LENGTH = 1 << 18;
const LOC_RIB_PEER = 3;
const PeerFlag = { ipv6: 0x80, postPolicy: 0x40, twoOctetAs: 0x20, adjRibOut: 0x10 };

export function bmpLength(bytes: Uint8Array, at: number = 0): number {
  return u32At(bytes, at + 1);
}

/** Whether a message could start here, whatever its type. */
export function hasBmpFraming(bytes: Uint8Array, at: number = 0): boolean {
  if (at + COMMON_HEADER_SIZE > bytes.length || bytes[at] !== BMP_VERSION) return false;
  return bmpLength(bytes, at) >= COMMON_HEADER_SIZE && bmpLength(bytes, at) <= MAX_LENGTH;
}

export function startsWithBmp(bytes: Uint8Array): boolean {
  return hasBmpFraming(bytes) && bytes[COMMON_HEADER_SIZE - 1]! <= BmpType.ROUTE_MIRRORING;
}

/** This is the one kind of message that can be recognised for certain, by the UPDATE that fills it. */
export function isRouteMonitoring(bytes: Uint8Array, at: number = 0): boolean {
  return (
    hasBmpFraming(bytes, at) &&
    bytes[at + COMMON_HEADER_SIZE - 1] === BmpType.ROUTE_MONITORING &&
    isHeader(bytes, at + BODY_AT) &&
    bmpLength(bytes, at) === BODY_AT + u16At(bytes, at + BODY_AT + MARKER_SIZE)
  );
}

/** Where the first Route Monitoring message starts, or -1. */
export function findRouteMonitoring(bytes: Uint8Array): number {
  let at = bytes.indexOf(BMP_VERSION);
  while (at >= 0 && !isRouteMonitoring(bytes, at)) at = bytes.indexOf(BMP_VERSION, at + 1);
  return at;
}

export interface PeerHeader {
  readonly peer: MonitoredPeer;
  readonly rib: MonitoredRib;
  readonly fourOctetAs: boolean;
  readonly time: string | undefined;
}

/** `message` has at least `BODY_AT` bytes. Adj-RIB-Out is from RFC 8671, and Loc-RIB from RFC 9069. */
export function readPeerHeader(message: Uint8Array): PeerHeader {
  const header = message.subarray(COMMON_HEADER_SIZE, BODY_AT);
  const isLocRib = header[0] === LOC_RIB_PEER;
  const has = (flag: number): boolean => !isLocRib && (header[1]! & flag) !== 0;
  const identifier = formatAddress(header, 30, IPV4_SIZE);
  const address = has(PeerFlag.ipv6) ? formatAddress(header, 10, IPV6_SIZE) : formatAddress(header, 22, IPV4_SIZE);
  const isGlobal = header.subarray(2, 10).every((byte) => byte === 0);
  const seconds = u32At(header, 34);
  return {
    peer: {
      address: isLocRib ? identifier : address,
      as: u32At(header, 26),
      identifier,
      ...(!isGlobal && { distinguisher: formatRouteDistinguisher(header, 2) }),
    },
    rib: isLocRib
      ? "loc-rib"
      : `adj-rib-${has(PeerFlag.adjRibOut) ? "out" : "in"}${has(PeerFlag.postPolicy) ? "-post-policy" : ""}`,
    fourOctetAs: !has(PeerFlag.twoOctetAs),
    time: seconds === 0 ? undefined : isoTime(seconds, String(u32At(header, 38)).padStart(6, "0")),
  };
}

export function peerKey({ address, distinguisher = "" }: MonitoredPeer): string {
  return `${distinguisher} ${address}`;
}
