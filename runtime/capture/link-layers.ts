// From a captured frame to its IP packet.

/** Where the IP packet starts in a frame, or undefined when the frame holds something else. */
export type LinkLayer = (frame: DataView) => number | undefined;

const IP_ETHERTYPES = [0x0800, 0x86dd];
const VLAN_ETHERTYPES = [0x8100, 0x88a8, 0x9100];
const MPLS_ETHERTYPE = 0x8847;
const PPPOE_ETHERTYPE = 0x8864;
const PPPOE_HEADER_LENGTH = 6;
const PPP = { addressAndControl: 0xff03, ipProtocols: [0x21, 0x57], mpls: 0x281 };
const CISCO_HDLC_ADDRESSES = [0x0f, 0x8f];
const JUNIPER = { magic: 0x4d4743, hasExtensions: 0x80, lacksLinkHeader: 0x02 };

function withEthertype(typeAt: number, headerLength: number): LinkLayer {
  return (frame) => {
    let at = headerLength;
    if (at > frame.byteLength) return undefined;
    let type = frame.getUint16(typeAt);
    for (; VLAN_ETHERTYPES.includes(type) && at + 4 <= frame.byteLength; at += 4) type = frame.getUint16(at + 2);
    if (type === MPLS_ETHERTYPE) return afterLabels(frame, at);
    if (type === PPPOE_ETHERTYPE) return afterPpp(frame, at + PPPOE_HEADER_LENGTH);
    return IP_ETHERTYPES.includes(type) ? at : undefined;
  };
}

function afterLabels(frame: DataView, start: number): number | undefined {
  for (let at = start; at + 4 <= frame.byteLength; at += 4) if (frame.getUint8(at + 2) & 1) return at + 4;
  return undefined;
}

/** Either side may have agreed to leave out the address and control, or the protocol's first byte (RFC 1661). */
function afterPpp(frame: DataView, start: number): number | undefined {
  const hasAddress = start + 2 <= frame.byteLength && frame.getUint16(start) === PPP.addressAndControl;
  const at = hasAddress ? start + 2 : start;
  if (at + 2 > frame.byteLength) return undefined;
  const isShort = (frame.getUint8(at) & 1) === 1;
  const protocol = isShort ? frame.getUint8(at) : frame.getUint16(at);
  const end = at + (isShort ? 1 : 2);
  if (protocol === PPP.mpls) return afterLabels(frame, end);
  return PPP.ipProtocols.includes(protocol) ? end : undefined;
}

function pppAt(start: number): LinkLayer {
  return (frame) => afterPpp(frame, start);
}

/** A serial line carries PPP or Cisco's HDLC. */
function serial(frame: DataView): number | undefined {
  return frame.byteLength > 0 && CISCO_HDLC_ADDRESSES.includes(frame.getUint8(0))
    ? ciscoHdlc(frame)
    : afterPpp(frame, 0);
}

/** As `monitor traffic` writes on Junos. */
function juniper(linkAt: (start: number) => LinkLayer): LinkLayer {
  return (frame) => {
    if (frame.byteLength < 6 || frame.getUint32(0) >>> 8 !== JUNIPER.magic) return undefined;
    const flags = frame.getUint8(3);
    const start = flags & JUNIPER.hasExtensions ? 6 + frame.getUint16(4) : 4;
    return flags & JUNIPER.lacksLinkHeader ? start + 4 : linkAt(start)(frame);
  };
}

const ethernet = withEthertype(12, 14);
const linuxCooked = withEthertype(14, 16);
const linuxCooked2 = withEthertype(0, 20);
const ciscoHdlc = withEthertype(2, 4);
const loopback: LinkLayer = () => 4;
const rawIp: LinkLayer = () => 0;

/** By the link type numbers of pcap. */
export const LINK_LAYERS: ReadonlyMap<number, LinkLayer> = new Map([
  [1, ethernet],
  [113, linuxCooked],
  [276, linuxCooked2],
  [104, ciscoHdlc],
  [178, juniper((start) => withEthertype(start + 12, start + 14))],
  ...[12, 14, 101, 228, 229].map((type) => [type, rawIp] as const),
  ...[0, 108].map((type) => [type, loopback] as const),
  ...[9, 50].map((type) => [type, serial] as const),
  [51, pppAt(PPPOE_HEADER_LENGTH)],
  // The first byte gives the direction.
  [204, pppAt(1)],
  [179, juniper(pppAt)],
]);
