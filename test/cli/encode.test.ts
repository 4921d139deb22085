import { Buffer } from "node:buffer";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { route } from "../bench/workload.js";
import { conversation, fromHex, joined, message, open, pcap } from "../support/captures.js";
import { scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";

async function run(command: string, input: object | string, ...flags: string[]) {
  const content = typeof input === "string" || input instanceof Uint8Array ? input : JSON.stringify(input);
  const result = await runInProcess([command, join(scratch({ input: content }), "input"), ...flags]);
  return { ...result, lines: result.stdout.split("\n").slice(0, -1) };
}
const encode = (input: object | string, ...flags: string[]) => run("encode", input, ...flags);

const MARKER = "ff".repeat(16);
const NLRI = "010c0000fde800000001c0000201";
const announcement = (afi: number) => `${MARKER}00380200000021800e17000${afi}0504c000020100${NLRI}40010100400200`;
const WITHDRAWAL = `${MARKER}002b0200000014800f11000105${NLRI}`;
const END_OF_RIB = `${MARKER}001d0200000006800f03000205`;

const BARE = {
  "route-key": "a",
  "path-id": 0,
  "intra-as-i-pmsi-a-d": { "route-distinguisher": "0:65000:1", "orig-route-ip": "192.0.2.1" },
};
const ROUTE = { ...BARE, attributes: { origin: { value: "igp" }, "ipv4-next-hop": { global: "192.0.2.1" } } };
const ipv4 = (...routes: object[]) => ({ "bgp-mvpn-ipv4:mvpn-route": routes });
const withAttributes = (more: object) => ipv4({ ...ROUTE, attributes: { ...ROUTE.attributes, ...more } });
const xml = (namespace: string) => `<!-- a > b -->
<mvpn-route${namespace}>
  <route-key>a</route-key><path-id>0</path-id>
  <intra-as-i-pmsi-a-d>
    <route-distinguisher>0:65000:1</route-distinguisher><orig-route-ip>192.0.2.1</orig-route-ip>
  </intra-as-i-pmsi-a-d>
  <attributes><origin><value>igp</value></origin><ipv4-next-hop><global>192.0.2.1</global></ipv4-next-hop></attributes>
</mvpn-route>`;
const XML_IPV6 = xml(' xmlns="urn:opendaylight:params:xml:ns:yang:bgp:mvpn:ipv6"');
const tables = ["ipv4", "ipv6"].map((family) => ({
  afi: `bgp-types:${family}-address-family`,
  safi: "bgp-mvpn:mcast-vpn-subsequent-address-family",
  [`bgp-mvpn-${family}:mvpn-routes-${family}`]: { "mvpn-route": [ROUTE] },
}));

test.each([
  ["a route in JSON", ipv4(ROUTE), [1]],
  ["a route in XML", XML_IPV6, [2]],
  ["UTF-16", Buffer.from(`\ufeff${XML_IPV6}`, "utf16le"), [2]],
  ["a table", { "bgp-mvpn-ipv6:mvpn-routes-ipv6": { "mvpn-route": [ROUTE] } }, [2]],
  ["an application RIB", { "bgp-rib:application-rib": [{ id: "192.0.2.9", tables }] }, [1, 2]],
  ["a speaker's RIBs", { "bgp-rib:bgp-rib": { rib: [{ id: "pe1", "loc-rib": { tables } }] } }, [1, 2]],
  ["an array of payloads", [ipv4(ROUTE), { "bgp-mvpn-ipv6:mvpn-route": [ROUTE] }], [1, 2]],
  ["payloads in a row", `${JSON.stringify(ipv4(ROUTE), null, 2)}\n${JSON.stringify(ipv4(ROUTE))}`, [1, 1]],
])("%s", async (_, input, afis) => {
  expect(await encode(input)).toMatchObject({ status: 0, stderr: "", lines: afis.map(announcement) });
});

test.each([[xml("")], [{ "mvpn-route": [ROUTE] }], [ROUTE], [[ROUTE]]])(
  "with no module, --family decides (%#)",
  async (input) => {
    expect(await encode(input)).toMatchObject({
      lines: [announcement(1)],
      stderr: expect.stringContaining("--family"),
    });
    expect(await encode(input, "--family", "ipv6")).toMatchObject({ status: 0, lines: [announcement(2)] });
  },
);

test("--withdraw does not demand attributes, but does the route", async () => {
  for (const entry of [BARE, ROUTE]) {
    expect(await encode(ipv4(entry), "--withdraw")).toMatchObject({ status: 0, stderr: "", lines: [WITHDRAWAL] });
  }
  expect(await encode(ipv4(BARE))).toMatchObject({ status: 1, stdout: "" });
  for (const nlri of [{}, { "intra-as-i-pmsi-a-d": { "orig-route-ip": "192.0.2.1" } }]) {
    const result = await encode(ipv4({ "route-key": "a", "path-id": 0, ...nlri }), "--withdraw");
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("mvpn-route[route-key=") });
  }
});

test("a path-id is written with --add-path, and missed aloud without", async () => {
  const input = ipv4({ ...ROUTE, "path-id": 7 });
  expect((await encode(input, "--add-path")).stdout).toContain(`00000007${NLRI}`);
  expect(await encode(input)).toMatchObject({
    lines: [announcement(1)],
    stderr: expect.stringContaining("--add-path"),
  });
});

test("--dialect odl writes OpenDaylight's code for a 4-octet Source AS", async () => {
  const community = { transitive: true, "source-as-4-extended-community": { "global-administrator": 65555 } };
  const input = withAttributes({ "extended-communities": [community] });
  expect((await encode(input)).stdout).toContain("0209000100130000");
  expect((await encode(input, "--dialect", "odl")).stdout).toContain("02d1000100130000");
});

test("entries that are one route on the wire are warned of", async () => {
  const warning = 'the same route as /mvpn-route[route-key="a"][path-id="0"]';
  const twoPaths = ipv4(ROUTE, { ...ROUTE, "path-id": 1 });
  expect((await encode(ipv4(ROUTE, { ...ROUTE, "route-key": "b" }))).stderr).toContain(warning);
  expect((await encode(twoPaths)).stderr).toContain(warning);
  expect((await encode(twoPaths, "--add-path")).stderr).toBe("");
});

describe("--dialect odl tells what will not arrive", () => {
  const fec = (...types: number[]) => ({
    "root-node-address": "192.0.2.1",
    "opaque-value": types.map((type) => ({ "opaque-type": type, opaque: "00:00:00:01" })),
  });
  const tunnel = (member: string, lsp: object) =>
    withAttributes({ "pmsi-tunnel": { "leaf-information-required": false, [member]: lsp } });
  const mp2mp = (...types: number[]) =>
    tunnel("yangcast-mvpn:rooted-mldp-mp2mp-lsp", { "fec-type": "mp2mp-upstream", ...fec(...types) });
  const entries = Array.from({ length: 7 }, (_, index) => ({ "pe-address": `fd00::1:${index}`, "mpls-label": 16 }));
  const sevenLabels = JSON.stringify(
    withAttributes({ "pe-distinguisher-labels-attribute": { "pe-distinguisher-label-attribute": entries } }),
  ).replace("192.0.2.1", "fd00::1");

  test.each([
    ["the root is left out", mp2mp(1)],
    ["take this one for no tunnel", mp2mp(1, 1)],
    [
      "drops an opaque value of type 3",
      tunnel("mldp-p2mp-lsp", { "address-family": "bgp-types:ipv4-address-family", ...fec(1, 3) }),
    ],
    ["reads 7 IPv6 labels as IPv4", sevenLabels],
  ])("%s", async (warning, input) => {
    expect(await encode(input, "--dialect", "odl")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(warning),
    });
    expect((await encode(input)).stderr).not.toContain(warning);
  });
});

test("a route too large for 4096 bytes needs --extended-messages", async () => {
  const value = Buffer.alloc(5000).toString("base64");
  const input = withAttributes({ "unrecognized-attributes": [{ type: 99, partial: false, transitive: true, value }] });
  expect(await encode(input)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("limit is 4096"),
  });
  expect(await encode(input, "--extended-messages")).toMatchObject({ status: 0, lines: [expect.any(String)] });
});

test("routes with equal attributes share messages", async () => {
  const routes = Array.from({ length: 600 }, (_, index) => ({ ...route(7 * index), attributes: ROUTE.attributes }));
  expect((await encode(ipv4(...routes))).lines.map((line) => line.length / 2 <= 4096)).toEqual([true, true, true]);
});

test("a warning goes to standard error, and the route is still written", async () => {
  const input = JSON.stringify(ipv4(ROUTE)).replace("0:65000:1", "65000:1");
  expect(await encode(input)).toMatchObject({
    status: 0,
    lines: [expect.any(String)],
    stderr: expect.stringContaining("type 2"),
  });
});

test.each([
  [
    `${JSON.stringify(ipv4(ROUTE))}\n\n${JSON.stringify(ipv4(ROUTE)).replace("igp", "ibgp")}`,
    /input:3:\d+: error: .*"ibgp"/,
  ],
  [`${JSON.stringify(ipv4(ROUTE))}\n{"a":1,}`, /input:2:7: error: .*trailing comma/],
  [withAttributes({ communities: [{ "as-number": 70000, semantics: 1 }] }), /communities\[1\]\/as-number/],
  [{ type: "update", family: "ipx", announce: [ROUTE] }, /family must be ipv4 or ipv6/],
  [{ "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} }, /no mvpn-route was found/],
  ["[\n7]", /input:2:1: error: an array must hold routes/],
  ["", /empty/],
  [WITHDRAWAL, /neither XML/],
])("an error prints no message at all (%#)", async (input, cause) => {
  expect(await encode(input)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(cause) });
});

describe.each(["json", "xml"])("the %s of decode", (format) => {
  const decoded = async (lines: string[]) => (await run("decode", lines.join("\n"), "--format", format)).stdout;

  test("encodes to the same messages", async () => {
    const { lines: routes } = await encode(ipv4(...[0, 1, 2, 3, 4, 5, 6].map(route)));
    const updates = [...routes, WITHDRAWAL, announcement(2), END_OF_RIB];
    expect(routes).toHaveLength(7);
    expect(await encode(await decoded([`${MARKER}001304`, ...updates]))).toMatchObject({
      status: 0,
      stderr: "",
      lines: updates,
    });
  });

  test("can be withdrawn", async () => {
    expect((await encode(await decoded([announcement(1)]), "--withdraw")).lines).toEqual([WITHDRAWAL]);
  });

  test("tells of messages that are left out", async () => {
    const result = await encode(await decoded([`${MARKER}001309`, WITHDRAWAL]));
    expect(result).toMatchObject({ status: 0, lines: [WITHDRAWAL], stderr: expect.stringContaining("left out") });
  });

  test("is checked after an edit, with the line in the file", async () => {
    const edited = (await decoded([WITHDRAWAL, announcement(1)])).replace("igp", "ibgp");
    const line = edited.split("\n").findIndex((text) => text.includes("ibgp")) + 1;
    expect(await encode(edited)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`input:${line}:`),
    });
  });
});

describe("edited output of decode", () => {
  test.each(["json", "xml"])("a misspelt member in %s is an error, not lost routes", async (format) => {
    const decoded = (await run("decode", announcement(1), "--format", format)).stdout;
    const { status, stdout, stderr } = await encode(decoded.replaceAll("announce", "anounce"));
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain('a message has no member "anounce"; did you mean "announce"?');
  });

  test("a member of the user's own is left out with a warning", async () => {
    const { status, lines, stderr } = await encode({ family: "ipv4", announce: [ROUTE], ticket: 7 });
    expect([status, lines]).toEqual([0, [announcement(1)]]);
    expect(stderr).toContain('warning: a message has no member "ticket", so it is left out');
  });

  test.each(["json", "xml"])("every member that decode writes in %s is known", async (format) => {
    const messages = [
      open({ addPath: 3 }),
      message(3, fromHex("0602 03 627965")),
      message(5, fromHex("0001 00 05 0102")),
      message(2, fromHex("0000 0000")),
      fromHex(announcement(1).replace("40010100", "40010109")),
      fromHex(END_OF_RIB),
    ];
    const capture = pcap(conversation(messages.map((bytes) => ["client", bytes])));
    for (const input of [capture, joined(...messages), `zz\n${END_OF_RIB}`]) {
      const { lines, stderr } = await encode((await run("decode", input, "--format", format)).stdout);
      expect(lines).toEqual([END_OF_RIB]);
      expect(stderr).not.toContain("no member");
    }
  });
});

test("a --family that the payload overrides is a warning", async () => {
  const { lines, stderr } = await encode(ipv4(ROUTE), "--family", "ipv6");
  expect(lines).toEqual([announcement(1)]);
  expect(stderr).toContain("the input says ipv4, so --family ipv6 has no effect");
  expect((await encode(ipv4(ROUTE), "--family", "ipv4")).stderr).toBe("");
});

test("each of encode and decode knows input that was meant for the other", async () => {
  const text = (await run("decode", announcement(1))).stdout;
  expect(await encode(text)).toMatchObject({ status: 1, stderr: expect.stringContaining("--format json") });
  for (const payload of [XML_IPV6, ipv4(ROUTE)]) {
    expect(await run("decode", payload)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("yangcast encode"),
    });
  }
});
