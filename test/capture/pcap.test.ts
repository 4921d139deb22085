import { Buffer } from "node:buffer";
import { describe, expect, test } from "vitest";
import {
  block,
  ethernet,
  ethertypeOf,
  frame,
  fromHex,
  hexOf,
  ipPacket,
  joined,
  KEEPALIVE,
  outline,
  pcap,
  pcapng,
  readCapture,
  uint,
  update,
} from "../support/captures.js";

const UPDATE = update(1);
const FRAMES = [frame({ sequence: 1, payload: UPDATE }), frame({ sequence: 1 + UPDATE.length, payload: KEEPALIVE })];
const BOTH = [hexOf(UPDATE), hexOf(KEEPALIVE)];

describe.each([pcap, pcapng])("file %#", (write) => {
  test.each([
    [{ littleEndian: true }, ".000250Z"],
    [{ littleEndian: false }, ".000250Z"],
    [{ littleEndian: true, nanoseconds: true }, ".000000250Z"],
    [{ littleEndian: false, nanoseconds: true }, ".000000250Z"],
  ])("%j", (options, fraction) => {
    expect(outline(write(FRAMES, options), 5)).toEqual(BOTH);
    expect(readCapture(write(FRAMES, options))[1]!.origin).toEqual({
      packet: 2,
      time: `2020-09-13T12:26:40${fraction}`,
      from: "192.0.2.1:50000",
      to: "192.0.2.2:179",
    });
  });

  test("cut off, it gives what came before and says so", () => {
    expect(outline(write(FRAMES).subarray(0, -10))).toEqual([
      BOTH[0],
      expect.stringMatching(/^error: the file ends inside .*packet 2/),
    ]);
  });

  test("an unknown link type is named once", () => {
    expect(outline(write(FRAMES, { linkType: 147 }))).toEqual([expect.stringMatching(/^note: .*link type 147/)]);
  });
});

describe.each([false, true])("link layers, with IPv6 %s", (ipv6) => {
  const packet = ipPacket({ sequence: 1, payload: UPDATE, ipv6 });
  const ppp = ipv6 ? "57" : "21";
  test.each([
    ["Ethernet with a checksum", 1, joined(ethernet(packet), fromHex("ffffffff"))],
    ["two VLAN tags", 1, ethernet(packet, "88a8 0064 8100 00c8")],
    ["two MPLS labels", 1, joined(Buffer.alloc(12), fromHex("8847 00010040 00020140"), packet)],
    ["SLL", 113, joined(Buffer.alloc(14), ethertypeOf(packet), packet)],
    ["SLL2", 276, joined(ethertypeOf(packet), Buffer.alloc(18), packet)],
    ["Cisco HDLC", 104, joined(fromHex("0f00"), ethertypeOf(packet), packet)],
    ["Juniper", 178, joined(fromHex("4d474300"), ethernet(packet))],
    ["Juniper with extensions and no link header", 178, joined(fromHex("4d474383 0003 030101 02000000"), packet)],
    ["PPP", 9, joined(fromHex(`ff03 00${ppp}`), packet)],
    ["PPP with compressed fields", 9, joined(fromHex(ppp), packet)],
    ["PPP with a label", 50, joined(fromHex("ff03 0281 00020140"), packet)],
    ["Cisco HDLC on a serial line", 50, joined(fromHex("0f00"), ethertypeOf(packet), packet)],
    ["PPP with a direction", 204, joined(fromHex(`01 ff03 00${ppp}`), packet)],
    ["PPPoE", 51, joined(fromHex(`1100 0001 0000 00${ppp}`), packet)],
    ["PPPoE on Ethernet", 1, joined(Buffer.alloc(12), fromHex(`8864 1100 0001 0000 00${ppp}`), packet)],
    ["Juniper PPP", 179, joined(fromHex(`4d474300 00${ppp}`), packet)],
    ["null", 0, joined(uint(4, ipv6 ? 30 : 2, true), packet)],
    ["raw", 101, packet],
  ])("%s", (_, linkType, bytes) => {
    const items = readCapture(pcap([bytes], { linkType }));
    expect(items).toMatchObject([{ origin: { to: ipv6 ? "[2001:db8::2]:179" : "192.0.2.2:179" } }]);
    expect(outline(pcap([bytes], { linkType }))).toEqual([BOTH[0]]);
  });
});

test("IPv6 extension headers are stepped over", () => {
  const packet = ipPacket({ sequence: 1, payload: UPDATE, ipv6: true });
  const header = joined(packet.subarray(0, 4), uint(2, packet.length - 32), fromHex("00"), packet.subarray(7, 40));
  expect(outline(pcap([ethernet(joined(header, fromHex("0600 0104 00000000"), packet.subarray(40)))]))).toEqual([
    BOTH[0],
  ]);
});

test("an IPv4 length of zero, as segmentation offload leaves it, means the whole frame", () => {
  expect(outline(pcap([Buffer.from(FRAMES[0]!).fill(0, 16, 18)]))).toEqual([BOTH[0]]);
});

test("other traffic is skipped in silence", () => {
  const arp = joined(Buffer.alloc(12), fromHex("0806"), Buffer.alloc(28));
  const udp = Buffer.from(FRAMES[0]!).fill(17, 23, 24);
  const http = frame({ sequence: 1, port: 80, payload: Buffer.from("GET / HTTP/1.1\r\nHost: example.net\r\n\r\n") });
  expect(outline(pcap([arp, FRAMES[0]!, udp, http, new Uint8Array(3), FRAMES[1]!]))).toEqual(BOTH);
});

test("an impossible packet length ends the reading, with its offset", () => {
  const file = pcap(FRAMES);
  const second = 24 + 16 + FRAMES[0]!.length;
  file.writeUInt32LE(0xfffffff0, second + 8);
  expect(readCapture(file)).toMatchObject([{ kind: "message" }, { kind: "error", origin: { offset: second } }]);
});

describe("pcapng", () => {
  test("sections may differ in byte order and link type", () => {
    const second = pcapng([FRAMES[1]!.subarray(14)], { littleEndian: false, linkType: 101 });
    expect(outline(joined(pcapng([FRAMES[0]!]), second))).toEqual(BOTH);
  });

  test("simple packet blocks are read, and unknown blocks skipped", () => {
    const simple = FRAMES.map((bytes) => block(3, joined(uint(4, bytes.length, true), bytes)));
    expect(outline(joined(pcapng([]), simple[0]!, block(0xbad, Buffer.alloc(5000)), simple[1]!), 100)).toEqual(BOTH);
  });

  test("a packet of an undescribed interface is an error", () => {
    const stray = block(6, joined(uint(4, 5, true), Buffer.alloc(16)));
    expect(outline(joined(pcapng([]), stray))).toEqual([expect.stringMatching(/^error: .*interface 5/)]);
  });

  test("a block whose two lengths differ ends the reading", () => {
    const file = pcapng(FRAMES);
    file[file.length - 1] = 1;
    expect(outline(file)).toEqual([...BOTH, expect.stringMatching(/^error: a block starts with the length/)]);
  });
});
