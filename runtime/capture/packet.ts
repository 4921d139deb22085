// From a captured frame to its TCP segment.

import { BGP_PORT } from "../bgp/header.js";
import { formatIpv6 } from "../yang/text.js";
import { viewOf } from "./byte-queue.js";
import { LINK_LAYERS, type LinkLayer } from "./link-layers.js";

export interface Segment {
  /** Address and port. */
  readonly from: string;
  readonly to: string;
  readonly usesBgpPort: boolean;
  readonly sequence: number;
  readonly syn: boolean;
  readonly fin: boolean;
  readonly reset: boolean;
  readonly payload: Uint8Array;
  /** More than the payload has, when the capture kept only the start of the packet. */
  readonly sentLength: number;
}

const TCP = 6;
const TCP_HEADER_LENGTH = 20;
const TCP_FLAG = { fin: 0x01, syn: 0x02, reset: 0x04 };
const IPV6_HEADER = { hopByHop: 0, routing: 43, fragment: 44, authentication: 51, destination: 60 };

interface IpPacket {
  readonly source: string;
  readonly destination: string;
  /** The offsets between which TCP was sent. */
  readonly start: number;
  readonly end: number;
}

/** Undefined for anything but TCP. */
export function tcpSegment(frame: Uint8Array, link: LinkLayer): Segment | undefined {
  const view = viewOf(frame);
  const at = link(view);
  const ip = at === undefined ? undefined : (ipv4Packet(frame, view, at) ?? ipv6Packet(frame, view, at));
  if (!ip || ip.start + TCP_HEADER_LENGTH > frame.length) return undefined;
  const headerLength = 4 * (frame[ip.start + 12]! >> 4);
  const flags = frame[ip.start + 13]!;
  const start = ip.start + headerLength;
  if (headerLength < TCP_HEADER_LENGTH || start > ip.end) return undefined;
  const sourcePort = view.getUint16(ip.start);
  const destinationPort = view.getUint16(ip.start + 2);
  return {
    from: `${ip.source}:${sourcePort}`,
    to: `${ip.destination}:${destinationPort}`,
    usesBgpPort: sourcePort === BGP_PORT || destinationPort === BGP_PORT,
    sequence: view.getUint32(ip.start + 4),
    syn: (flags & TCP_FLAG.syn) !== 0,
    fin: (flags & TCP_FLAG.fin) !== 0,
    reset: (flags & TCP_FLAG.reset) !== 0,
    payload: frame.subarray(start, ip.end),
    sentLength: ip.end - start,
  };
}

/** The segment in a frame of unknown link type, as pasted from a capture tool. */
export function guessSegment(frame: Uint8Array): Segment | undefined {
  for (const link of LINK_LAYERS.values()) {
    const segment = tcpSegment(frame, link);
    if (segment) return segment;
  }
  return undefined;
}

function ipv4Packet(frame: Uint8Array, view: DataView, at: number): IpPacket | undefined {
  if (at + 20 > frame.length || frame[at]! >> 4 !== 4 || frame[at + 9] !== TCP) return undefined;
  const headerLength = 4 * (frame[at]! & 0x0f);
  const isLaterFragment = (view.getUint16(at + 6) & 0x1fff) !== 0;
  if (headerLength < 20 || isLaterFragment) return undefined;
  const length = view.getUint16(at + 2);
  return {
    source: frame.subarray(at + 12, at + 16).join("."),
    destination: frame.subarray(at + 16, at + 20).join("."),
    start: at + headerLength,
    // A network card that cuts up segments itself leaves the length at zero.
    end: length === 0 ? frame.length : at + length,
  };
}

function ipv6Packet(frame: Uint8Array, view: DataView, at: number): IpPacket | undefined {
  if (at + 40 > frame.length || frame[at]! >> 4 !== 6) return undefined;
  let next = frame[at + 6]!;
  let start = at + 40;
  while (next !== TCP) {
    const length = start + 8 <= frame.length ? extensionLength(next, view, start) : undefined;
    if (length === undefined) return undefined;
    next = frame[start]!;
    start += length;
  }
  const length = view.getUint16(at + 4);
  return {
    source: `[${formatIpv6(frame, at + 8)}]`,
    destination: `[${formatIpv6(frame, at + 24)}]`,
    start,
    end: length === 0 ? frame.length : at + 40 + length,
  };
}

function extensionLength(type: number, view: DataView, at: number): number | undefined {
  switch (type) {
    case IPV6_HEADER.hopByHop:
    case IPV6_HEADER.routing:
    case IPV6_HEADER.destination:
      return 8 * (view.getUint8(at + 1) + 1);
    case IPV6_HEADER.authentication:
      return 4 * (view.getUint8(at + 1) + 2);
    case IPV6_HEADER.fragment:
      return view.getUint16(at + 2) >> 3 === 0 ? 8 : undefined;
    default:
      return undefined;
  }
}
