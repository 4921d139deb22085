import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import {
  attribute,
  bmp,
  bmpPeer,
  conversation,
  fromHex,
  hexOf,
  intraAsRoute,
  joined,
  KEEPALIVE,
  message,
  open,
  pcap,
  update,
  updateOf,
} from "../support/captures.js";
import { CLI, scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";

async function decode(input: Uint8Array | string, ...flags: string[]) {
  const file = join(scratch({ input }), "input");
  const result = await runInProcess(["decode", file, ...flags]);
  return { ...result, stderr: result.stderr.replaceAll(file, "FILE") };
}

async function decodeJson(input: Uint8Array | string, ...flags: string[]) {
  const result = await decode(input, "--format", "json", ...flags);
  return {
    ...result,
    lines: result.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  };
}

const unreach = (afi: number, routes: Uint8Array = new Uint8Array()) =>
  attribute(0x80, 15, joined(fromHex(`000${afi} 05`), routes));
const ENTRY = {
  "route-key": intraAsRoute(1).toString("base64"),
  "path-id": 0,
  "intra-as-i-pmsi-a-d": { "route-distinguisher": "0:65000:1", "orig-route-ip": "192.0.2.1" },
};
const ATTRIBUTES = { origin: { value: "igp" }, "ipv4-next-hop": { global: "192.0.2.1" } };
const SHUTDOWN = message(3, joined(fromHex("0602 08"), Buffer.from("\u001b[2J<b>&")));

test("JSON has one object a message", async () => {
  const messages = [open(), KEEPALIVE, update(1), updateOf(unreach(1, intraAsRoute(1))), updateOf(unreach(2))];
  const { status, stderr, lines } = await decodeJson(
    [...messages, message(5, fromHex("00020005")), SHUTDOWN].map(hexOf).join("\n"),
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(lines).toEqual([
    {
      type: "open",
      line: 1,
      as: 65000,
      "my-as": 65000,
      "hold-time": 90,
      identifier: "192.0.2.1",
      capabilities: [
        { type: "multiprotocol", afi: 1, safi: 5 },
        { type: "four-octet-as", as: 65000 },
      ],
    },
    { type: "keepalive", line: 2 },
    { type: "update", line: 3, family: "ipv4", announce: [{ ...ENTRY, attributes: ATTRIBUTES }], withdraw: [] },
    { type: "update", line: 4, family: "ipv4", announce: [], withdraw: [ENTRY] },
    { type: "update", line: 5, family: "ipv6", announce: [], withdraw: [], "end-of-rib": true },
    { type: "route-refresh", line: 6, afi: 2, safi: 5, subtype: 0, name: "IPv6 MCAST-VPN" },
    {
      type: "notification",
      line: 7,
      code: 6,
      subcode: 2,
      data: hexOf(SHUTDOWN.subarray(21)),
      description: expect.any(String),
    },
  ]);
});

test("an UPDATE may withdraw in one family and announce in the other", async () => {
  const { lines } = await decodeJson(update(1, { extra: unreach(2, intraAsRoute(1)) }));
  expect(lines).toMatchObject([{ family: "ipv4", "withdraw-family": "ipv6", announce: [ENTRY], withdraw: [ENTRY] }]);
});

test("another family is named and skipped", async () => {
  const unicast = message(2, fromHex("0004 18c63364 0000"));
  expect(await decodeJson(unicast)).toMatchObject({
    status: 0,
    lines: [{ announce: [], withdraw: [], "other-families": [{ afi: 1, safi: 1, name: "IPv4 unicast" }] }],
  });
  expect((await decode(unicast)).stdout).toContain("skipped the routes of IPv4 unicast");
});

test("a bad message is placed and explained, and the next is still decoded", async () => {
  const badOrigin = hexOf(update(1)).replace("40010100", "40010109");
  const { status, stderr, lines } = await decodeJson(
    [badOrigin, hexOf(message(9)), "xyz", hexOf(update(1))].join("\n"),
  );
  expect(status).toBe(1);
  expect(lines).toMatchObject([
    {
      type: "update",
      announce: [],
      rejected: [ENTRY],
      errors: [{ offset: 53, action: "treat-as-withdraw" }],
      hex: badOrigin,
    },
    { type: "error", line: 2, errors: [{ offset: 18, action: "reset-session" }] },
    { type: "error", line: 3, column: 1 },
    { type: "update", announce: [ENTRY] },
  ]);
  expect(stderr.split("\n")).toEqual([
    expect.stringMatching(/^FILE: line 1: error: byte 53: .*treat the routes as withdrawn\)$/),
    expect.stringMatching(/^FILE: line 2: error: byte 18: /),
    'FILE: line 3, column 1: error: "x" is not a hex digit',
    "",
  ]);
});

test("--add-path reads path identifiers, and is suggested", async () => {
  const input = hexOf(update(1, { pathId: 7 }));
  expect(await decodeJson(input, "--add-path")).toMatchObject({ status: 0, lines: [{ announce: [{ "path-id": 7 }] }] });
  expect(await decodeJson(input)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("well formed with --add-path"),
  });
  expect((await decodeJson(update(1), "--add-path")).stderr).toContain("well formed without --add-path");
});

test("a route that a message names twice is one entry", async () => {
  const { lines } = await decodeJson(updateOf(unreach(1, joined(intraAsRoute(1), intraAsRoute(1)))));
  expect(lines[0].withdraw).toEqual([ENTRY]);
});

test("text tells of a form that is read although the RFCs do not allow it", async () => {
  const rootless = update(1, { extra: attribute(0xc0, 22, fromHex("0007 000000 01 0004 00000001")) });
  expect(await decode(rootless)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/note: a receiver that keeps to the RFCs stops at byte 67: PMSI_TUNNEL: FEC type 1/),
  });
  expect((await decode(update(1))).stdout).not.toContain("note:");
});

test("text shows each field beside its bytes, and every byte once", async () => {
  const truncated = message(2, update(1).subarray(19, -6));
  const capture = pcap(conversation([["client", joined(open(), update(1), truncated)]]));
  const paragraphs = (await decode(capture)).stdout.split("\n\n");
  expect(paragraphs[1]).toMatch(
    /^Message 2: UPDATE, 58 bytes \(packet 3, 2020-09-13T12:26:40.000250Z, 192.0.2.1:50000 > 192.0.2.2:179\)\n/,
  );
  expect(paragraphs[1]).toMatch(/\n +38 {2}0000fde8 00000001 +route distinguisher: 0:65000:1/);
  const shown = paragraphs
    .slice(0, 3)
    .map((text) => [...text.matchAll(/^ +\d+ {2}(.{0,35})/gm)].map((row) => row[1]).join(""));
  expect(shown.map(fromHex)).toEqual([open(), update(1), truncated]);
});

test("a peer's text stays text", async () => {
  for (const format of ["text", "json", "xml"]) {
    expect((await decode(SHUTDOWN, "--format", format)).stdout).not.toContain("\u001b");
  }
  expect((await decode(SHUTDOWN, "--format", "xml")).stdout).toContain("&lt;b");
});

test("XML is one document, with each route in its family's namespace", async () => {
  const { stdout } = await decode(joined(KEEPALIVE, updateOf(unreach(2, intraAsRoute(1)))), "--format", "xml");
  expect(stdout.replace(/\n */g, "")).toBe(
    '<messages xmlns="urn:yangcast:messages"><keepalive><offset>0</offset></keepalive>' +
      "<update><offset>19</offset><family>ipv6</family><withdraw>" +
      `<mvpn-route xmlns="urn:opendaylight:params:xml:ns:yang:bgp:mvpn:ipv6"><route-key>${ENTRY["route-key"]}</route-key>` +
      "<path-id>0</path-id><intra-as-i-pmsi-a-d><route-distinguisher>0:65000:1</route-distinguisher>" +
      "<orig-route-ip>192.0.2.1</orig-route-ip></intra-as-i-pmsi-a-d></mvpn-route></withdraw></update></messages>",
  );
});

test.each(["", "# nothing\n", pcap([])])("input with no message is an error (%#)", async (input) => {
  expect(await decode(input)).toEqual({ status: 1, stdout: "", stderr: "error: FILE: no BGP message was found\n" });
});

test.each(["missing", "."])("what cannot be read is wrong use: %s", async (name) => {
  const result = await runInProcess(["decode", join(scratch(), name), "--format", "xml"]);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining("cannot read") });
});

test("a message on standard input is printed before the input ends", async () => {
  const child = spawn(process.execPath, [CLI, "decode", "-", "--format", "json"]);
  onTestFinished(() => void child.kill());
  child.stdin.write(`${hexOf(KEEPALIVE)}\n`);
  expect(String(await once(child.stdout, "data"))).toBe('{"type":"keepalive","line":1}\n');
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

const VPN_UPDATE = updateOf(
  attribute(0x80, 14, fromHex("0001 80 0c 0000000000000000 c0000263 00 70 000641 0000fbf400000063 cb0071")),
  attribute(0x80, 15, joined(fromHex("0001 05"), intraAsRoute(1))),
  fromHex("40010100 400200 c01008 010bc00002630005"),
);

test("VPN-IP routes are shown apart, so that announce and withdraw stay MCAST-VPN", async () => {
  expect(JSON.parse((await decode(VPN_UPDATE, "--format", "json")).stdout)).toMatchObject({
    family: "ipv4",
    announce: [],
    withdraw: [{ "intra-as-i-pmsi-a-d": {} }],
    "other-families": [{ afi: 1, safi: 128, "end-of-rib": false }],
    "vpn-ip": { family: "vpn-ipv4", announce: [{ prefix: "203.0.113.0/24" }], withdraw: [] },
  });
  expect((await decode(VPN_UPDATE)).stdout).toMatch(
    /announces 1 VPN-IPv4 route\n .*203\.0\.113\.0\/24, label 100.*route-import 192\.0\.2\.99:5/,
  );
});

test.each(["json", "xml"])("encode takes back the VPN-IP routes and End-of-RIB of decode's %s", async (format) => {
  const endOfRib = message(2, fromHex("0000 0006 800f03 0002 81"));
  const { stdout: text } = await decode(joined(VPN_UPDATE, endOfRib), "--format", format);
  const encoded = await runInProcess(["encode", join(scratch({ text }), "text")]);
  expect(encoded.stderr).toBe("");
  expect(encoded.stdout.trimEnd().split("\n")).toEqual([
    expect.stringContaining(hexOf(intraAsRoute(1))),
    expect.stringContaining("700006410000fbf400000063cb0071"),
    hexOf(endOfRib),
  ]);
});

test("after an error in the routes, every format still shows the attributes", async () => {
  const broken = updateOf(
    attribute(0x80, 14, fromHex("0001 05 04 c0000201 00 01 03 000000")),
    fromHex("40010100 400200 c01010 0102c00002630005 8000000000000001"),
  );
  const [text, json, xml] = [
    await decode(broken),
    await decode(broken, "--format", "json"),
    await decode(broken, "--format", "xml"),
  ];
  expect([text.status, json.status, xml.status]).toEqual([1, 1, 1]);
  expect(text.stdout).toContain("global administrator: 192.0.2.99");
  expect(JSON.parse(json.stdout).attributes["extended-communities"]).toHaveLength(2);
  expect(xml.stdout).toContain("<raw-extended-community>80:00:");
});

test("a BMP message's heading names its peer and RIB", async () => {
  const { stdout } = await decode(bmp(0, bmpPeer(7, { flags: 0x40 }), update(1)));
  expect(stdout).toContain("BMP adj-rib-in-post-policy of peer 192.0.2.7, AS 65001, identifier 10.0.0.7)");
});
