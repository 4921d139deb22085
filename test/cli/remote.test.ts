import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { FAMILY } from "../../runtime/bgp/families.js";
import { startServer } from "../../runtime/daemon/index.js";
import { ingressReplication, leafAd, MvpnClient, mldpP2mp, sPmsi, vpnRoute } from "../../runtime/mvpn/index.js";
import { errorReply, mockServer } from "../restconf/client/mock-server.js";
import { APP, config, route } from "../rib/support.js";
import { runInProcess } from "../support/in-process.js";

afterEach(() => vi.unstubAllEnvs());

async function run(server: string, ...args: string[]) {
  const result = await runInProcess([...args, "--server", server]);
  return {
    ...result,
    cells: result.stdout
      .trimEnd()
      .split("\n")
      .map((line) => line.split(/ {2,}/)),
  };
}

const join = {
  "route-key": "\x1b[2Jjoin\n",
  "path-id": 0,
  "source-tree-join": {
    "c-multicast": {
      "route-distinguisher": "0:64500:9",
      "source-as": 64500,
      "multicast-source": "10.1.1.1",
      "c-g-address": "232.1.1.1",
    },
  },
};
const tableOf = (...routes: object[]) => ({
  tables: [{ ...FAMILY.ipv4.tableKeys, "vendor:note": {}, "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": routes } }],
});
const outline = {
  "bgp-rib": {
    rib: [
      {
        id: "lab",
        peer: [{ "peer-id": "bgp://10.0.0.1" }],
        "loc-rib": { tables: [{ afi: "bgp-linkstate:linkstate-address-family", safi: "bgp-linkstate:unknown" }] },
      },
    ],
  },
};
const neighborState = {
  "neighbor-address": "10.0.0.1",
  "vendor:extra": { a: 1 },
  state: {
    "session-state": "ESTABLISHED",
    messages: { received: { UPDATE: "12" }, sent: { UPDATE: 3 } },
    "yangcast-speaker:peer-id": "bgp://1.1.1.1",
    "yangcast-speaker:last-error": { message: "bye\x1b]0;x\x07" },
  },
  timers: { state: { uptime: 372_300 } },
  "afi-safis": {
    "afi-safi": [
      { "afi-safi-name": "vendor:NEW", state: { prefixes: { received: 5, installed: 4, sent: 1 } } },
      { "afi-safi-name": "bgp-openconfig-extensions:IPV4-MCAST-VPN", state: { prefixes: { received: 2 } } },
    ],
  },
};

/** An OpenDaylight that serves one URL style, with modules that we lack. */
function openDaylight(root: string, absence: number) {
  const answers: [RegExp, object][] = [
    [/bgp-rib:bgp-rib\?/, outline],
    [/loc-rib.*ipv4/, tableOf(route("flow1", 1, { "vendor:colour": "red" }), join)],
    [/10\.0\.0\.1\/adj-rib-in.*ipv4/, tableOf(route("theirs"))],
    [/application-rib.app\?/, { "application-rib": [{ id: "app" }] }],
    [/application-rib.app.*ipv4/, tableOf(route("mine"))],
    [/(operational.*instances|instances.*nonconfig)/, config({ lab: [] }, [neighborState])],
    [/instances/, config({ lab: ["10.0.0.9"] }, [{ "neighbor-address": "10.0.0.1", config: { "peer-as": 64501 } }])],
  ];
  return mockServer(({ url }) => {
    if (!url.match(`^${root}`)) return { status: 404, headers: { "content-type": "text/html" }, body: "<h1>No</h1>" };
    const body = answers.find(([pattern]) => pattern.test(url))?.[1];
    return body ? { body } : errorReply(absence, "data-missing");
  });
}

describe.each([
  ["/rests/data", 409],
  ["/restconf/(config|operational)", 404],
  ["/restconf/data", 409],
])("against %s", (root, absence) => {
  test("routes prints the Loc-RIB", async () => {
    const { status, cells, stdout } = await run((await openDaylight(root, absence)).url, "routes");
    expect(status).toBe(0);
    expect(cells.map((line) => line.slice(0, -1))).toEqual([
      ["RIB", "FAMILY", "TYPE", "RD", "SOURCE-AS", "SOURCE", "GROUP", "ORIGINATOR", "NEXT-HOP"],
      ["lab", "ipv4", "intra-as-i-pmsi-a-d", "64500:1", "-", "-", "-", "198.51.100.1", "198.51.100.1"],
      ["lab", "ipv4", "source-tree-join", "64500:9", "64500", "10.1.1.1", "232.1.1.1", "-", "-"],
    ]);
    expect(stdout).not.toContain("\x1b");
  });

  test("peers prints sessions and application peers", async () => {
    const { cells, stdout } = await run((await openDaylight(root, absence)).url, "peers");
    expect(cells.slice(1).map((line) => line.slice(0, -1))).toEqual([
      ["lab", "10.0.0.9", "-", "-", "APPLICATION", "-", "-", "-", "-", "-", "-"],
      ["lab", "10.0.0.1", "bgp://1.1.1.1", "64501", "ESTABLISHED", "1:02:03", "7", "4", "1", "12", "3"],
    ]);
    expect(stdout).toContain("before this session: bye");
    expect(stdout).not.toContain("\x1b");
  });
});

test.each([
  [["--type", "7"], [join["route-key"]]],
  [["--type", "intra-as-i-pmsi-a-d", "--rd", "0:64500:1", "--rib", "lab"], ["flow1"]],
  [["--source", "10.1.1.1", "--group", "232.1.1.2"], []],
  [["--route-target", "1:1"], []],
  [["--family", "ipv6"], []],
  [["--peer", "10.0.0.1"], ["theirs"]],
  [["--table", "application-rib", "--rib", "app"], ["mine"]],
])("routes %j gives %j", async (flags, keys) => {
  const { stdout } = await run((await openDaylight("/rests", 409)).url, "routes", "--format", "json", ...flags);
  expect(JSON.parse(stdout).map((row: any) => row.route["route-key"])).toEqual(keys);
});

test("peers filters, and gives JSON", async () => {
  const { url } = await openDaylight("/rests", 409);
  for (const flags of [
    ["--peer", "1.1.1.1"],
    ["--peer", "10.0.0.1"],
    ["--state", "established"],
  ]) {
    expect(JSON.parse((await run(url, "peers", "--format", "json", ...flags)).stdout)).toMatchObject([
      { address: "10.0.0.1", uptimeSeconds: 3723, routes: { received: 7 }, messages: { received: { UPDATE: 12 } } },
    ]);
  }
});

test("an empty server is no error", async () => {
  const { url } = await mockServer(() => errorReply(409, "data-missing"));
  expect(await run(url, "routes")).toMatchObject({ status: 0, stdout: "No routes.\n" });
  expect(await run(url, "peers", "--format", "json")).toMatchObject({ status: 0, stdout: "[]\n" });
});

test.each([
  [["routes", "--rib", "other"], 1, 'no BGP instance "other". It has: lab.'],
  [["routes", "--peer", "10.9.9.9"], 1, "It has: bgp://10.0.0.1."],
  [["peers", "--style", "draft"], 1, "no RESTCONF API at this root"],
  [["routes", "--group", "blue"], 2, '"blue" is not an IP address'],
  [["routes", "--peer", "10.0.0.1", "--table", "loc-rib"], 2, "--peer goes with"],
  [["peers", "--timeout", "soon"], 2, "positive number"],
])("%j fails clearly", async (args, status, message) => {
  const result = await run((await openDaylight("/rests", 409)).url, ...args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("credentials come from the environment", async () => {
  const { url, requests } = await mockServer(() => ({ status: 401 }));
  vi.stubEnv("YANGCAST_USER", "admin");
  expect(await run(url, "peers")).toMatchObject({ status: 2, stderr: expect.stringContaining("Set both") });
  vi.stubEnv("YANGCAST_PASSWORD", "secret");
  expect(await run(url, "peers")).toMatchObject({ status: 1, stderr: expect.stringContaining("YANGCAST_PASSWORD") });
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa("admin:secret")}`]);
});

test("a server that never answers is given up on", async () => {
  const { url } = await mockServer(() => {});
  const result = await run(url, "routes", "--timeout", "0.1");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("no whole answer in 100 ms") });
});

test.each(["rfc8040", "draft"])("our own server answers both commands in the %s style", async (style) => {
  const server = await startServer({ port: 0 });
  onTestFinished(() => server.close());
  const rows = async (...args: string[]) =>
    JSON.parse((await run(server.url, ...args, "--style", style, "--format", "json")).stdout);
  expect([await rows("routes"), await rows("peers")]).toEqual([[], []]);

  const neighbor = { "neighbor-address": "127.0.0.2", config: { "peer-as": 64501 } };
  await server.store.transact((transaction) => {
    transaction.setConfig(config({ lab: [APP] }, [neighbor]));
    transaction.put(APP, "ipv6", route("flow1"));
  });
  const row = { family: "ipv6", route: route("flow1") };
  expect(await rows("routes")).toEqual([{ ...row, rib: "lab", table: "loc-rib" }]);
  expect(await rows("routes", "--table", "application-rib")).toEqual([{ ...row, rib: APP, table: "application-rib" }]);
  expect(await rows("routes", "--peer", APP)).toEqual([
    { ...row, rib: "lab", table: "adj-rib-in", peer: `bgp://${APP}` },
  ]);
  expect(await rows("peers")).toMatchObject([
    { address: APP, state: "APPLICATION" },
    { address: "127.0.0.2", state: "IDLE", peerAs: 64501, idleReason: expect.any(String) },
  ]);
});

test.each(["routes", "peers"])("%s tells a wrong root or scheme from an empty server", async (command) => {
  const server = await startServer({ port: 0 });
  onTestFinished(() => server.close());
  expect(await run(server.url, command)).toMatchObject({ status: 0, stdout: `No ${command}.\n` });
  expect(await run(`${server.url}/rest`, command)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nothing is served at"),
  });
  expect((await run(server.url.replace("http", "https"), command)).stderr).toContain("use http://");
});

const JETTY_404 = { status: 404, body: { servlet: "default", message: "Not Found", url: "/", status: "404" } };
const NO_MODULE = errorReply(400, "unknown-element", { "error-message": "Failed to lookup for module" });
const bareNotFound = (response) => void response.writeHead(404).end();

describe.each(["routes", "peers"])("an error is no empty result for %s", (command) => {
  test.each([
    ["Jetty's 404", () => JETTY_404, "no RESTCONF API at this root"],
    ["an empty 404", (_, response) => bareNotFound(response), "no RESTCONF API at this root"],
    ["an empty 404 that claims to be JSON", () => ({ status: 404 }), "no RESTCONF API at this root"],
    ["400 on port 8181", ({ url }) => (url.startsWith("/rests/") ? NO_MODULE : JETTY_404), "Failed to lookup"],
    [
      "400 before an empty style",
      ({ url }) => (url.startsWith("/rests/") ? NO_MODULE : errorReply(404, "data-missing")),
      "Failed to lookup",
    ],
    [
      "400 on port 8182",
      ({ url }, response) => {
        if (url.startsWith("/restconf/data")) return NO_MODULE;
        return /^\/restconf\/(operations|yang-library-version)/.test(url) ? { body: {} } : bareNotFound(response);
      },
      "Failed to lookup",
    ],
  ])("%s", async (_, handle, message) => {
    const result = await run((await mockServer(handle)).url, command);
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("the table of routes", () => {
  const flow = { rd: "64500:1", source: "203.0.113.1", group: "232.1.1.1", originator: "192.0.2.1" };
  const tunnel = mldpP2mp({ root: "192.0.2.1", lspId: 7, label: 300, leafInfoRequired: true });
  const selective = sPmsi({ ...flow, key: "type0", tunnel, targets: ["64500:100"] });
  const leaf = leafAd(selective, {
    key: "leaf",
    originator: "192.0.2.2",
    tunnel: ingressReplication({ endpoint: "192.0.2.2", label: 16 }),
  });
  const other = (key, attributes) => sPmsi({ ...flow, rd: "64500:2", key, attributes });
  const accepted = [
    selective,
    leaf,
    sPmsi({ ...flow, key: "type2", rd: "64500L:1", group: "*", targets: ["64500L:100"] }),
  ];
  const looped = [
    other("as", { "as-path": { segments: [{ "as-sequence": [64501, 64500] }] } }),
    other("originator", { "originator-id": { originator: "192.0.2.100" } }),
    other("cluster", { "cluster-id": { cluster: ["192.0.2.100"] } }),
    other("policy", {}),
  ];
  const unicast = vpnRoute({
    key: "unicast",
    rd: "64500:1",
    prefix: "203.0.113.0/24",
    label: 17,
    routeImport: "192.0.2.1:1",
  });
  const vpnKeys = FAMILY["vpn-ipv4"].tableKeys;

  async function rowsOf(...flags: string[]) {
    const speaker = config({ lab: [] }, [
      { "neighbor-address": "10.0.0.1", state: { "yangcast-speaker:peer-id": "bgp://1.1.1.1" } },
    ]);
    const [network] = speaker["openconfig-network-instance:network-instances"]["network-instance"];
    network.protocols.protocol[0]["bgp-openconfig-extensions:bgp"].global.config = {
      as: 64500,
      "router-id": "192.0.2.100",
    };
    const answers: [RegExp, object][] = [
      [
        /bgp-rib:bgp-rib\?/,
        {
          "bgp-rib": { rib: [{ id: "lab", peer: [{ "peer-id": "bgp://1.1.1.1" }], "loc-rib": { tables: [vpnKeys] } }] },
        },
      ],
      [/adj-rib-in.*ipv4.*mcast-vpn/, tableOf(...accepted, ...looped)],
      [/(loc-rib|effective-rib-in).*ipv4.*mcast-vpn/, tableOf(...accepted)],
      [
        /loc-rib.*ipv4.*types%3Ampls/,
        { tables: [{ ...vpnKeys, "bgp-vpn-ipv4:vpn-ipv4-routes": { "vpn-route": [unicast] } }] },
      ],
      [/instances/, speaker],
    ];
    const { url } = await mockServer(({ url }) => {
      const body = answers.find(([pattern]) => pattern.test(url))?.[1];
      return body ? { body } : url.includes("l3vpn-mcast") ? NO_MODULE : errorReply(409, "data-missing");
    });
    const { cells, stderr } = await run(url, "routes", ...flags);
    expect(stderr).toBe("");
    const [headings, ...rows] = cells;
    return rows.map((row) => Object.fromEntries(row.map((cell, index) => [headings[index], cell])));
  }

  test("shows the tunnel's identity, label and flag, and what a leaf answers", async () => {
    expect(await rowsOf()).toMatchObject([
      {
        RD: "64500:1",
        TUNNEL: "mldp-p2mp",
        "TUNNEL-ID": "root 192.0.2.1 lsp-id 7",
        LABEL: "300",
        "LEAF-INFO": "required",
      },
      {
        ORIGINATOR: "192.0.2.2",
        ANSWERS: "s-pmsi-a-d from 192.0.2.1",
        GROUP: "232.1.1.1",
        LABEL: "16",
        "LEAF-INFO": "-",
      },
      { RD: "64500L:1", GROUP: "*" },
    ]);
  });

  test("finds a peer by its address, and marks the routes that failed the loop check", async () => {
    expect((await rowsOf("--peer", "10.0.0.1", "--rd", "0:64500:2")).map((row) => row.REJECTED)).toEqual([
      "loop: AS 64500 is in AS_PATH",
      "loop: ORIGINATOR_ID is 192.0.2.100",
      "loop: 192.0.2.100 is in CLUSTER_LIST",
      "not accepted",
    ]);
    expect((await rowsOf("--peer", "1.1.1.1")).filter((row) => row.REJECTED === "-")).toHaveLength(accepted.length);
  });

  test("shows VPN-IP routes", async () => {
    expect(await rowsOf("--family", "vpn-ipv4")).toMatchObject([
      { TYPE: "vpn-unicast", PREFIX: "203.0.113.0/24", LABEL: "17", "ROUTE-IMPORT": "192.0.2.1:1" },
    ]);
  });

  test.each([
    [["--rd", "64500:1"], "type0 leaf type2"],
    [["--rd", "0:64500:1"], "type0 leaf"],
    [["--rd", "64500L:1"], "type2"],
    [["--route-target", "64500:100"], "type0 type2"],
    [["--type", "3"], "type0 type2"],
    [["--type", "wildcard-s-pmsi-a-d"], "type2"],
    [["--group", "*"], "type2"],
    [["--originator", "192.0.2.2"], "leaf"],
    [["--family", "ipv4"], "type0 leaf type2"],
    [["--family", "all"], "type0 leaf type2 unicast"],
    [["--type", "vpn-unicast"], "unicast"],
    [["--prefix", "203.0.113.9"], "unicast"],
    [["--prefix", "203.0.113.0/25"], ""],
  ])("%j gives %s", async (flags, keys) => {
    expect((await rowsOf(...flags)).map((row) => row.KEY).join(" ")).toBe(keys);
  });
});

test("peers tells the end of the last session, a later failure, disabled families and discards apart", async () => {
  const down = { time: "2026-01-02T03:04:05.678Z", message: "the hold time ran out" };
  const neighbor = (address, state) => ({
    "neighbor-address": address,
    state: { "yangcast-speaker:last-down": down, ...state },
  });
  const body = config({ lab: [] }, [
    neighbor("10.0.0.1", {
      "session-state": "ACTIVE",
      "yangcast-speaker:last-error": { message: "connection refused" },
    }),
    neighbor("10.0.0.2", {
      "session-state": "ESTABLISHED",
      "yangcast-speaker:last-error": down,
      "yangcast-speaker:disabled-family": [{ "afi-safi-name": FAMILY.ipv6.afiSafiName, message: "a malformed route" }],
      "yangcast-speaker:discards": { count: 3, message: "no ORIGIN" },
    }),
  ]);
  const { cells } = await run((await mockServer(() => ({ body }))).url, "peers");
  expect(cells.map((line) => line.slice(-5))).toEqual([
    ["DISCARDS", "LAST-DISCARD", "DISABLED", "LAST-DOWN", "LAST-ERROR"],
    ["-", "-", "-", "2026-01-02T03:04:05Z the hold time ran out", "connection refused"],
    ["3", "no ORIGIN", "ipv6: a malformed route", "2026-01-02T03:04:05Z the hold time ran out", "-"],
  ]);
});

test("the tables are sorted, with numbers by value", async () => {
  const server = await startServer({ port: 0 });
  onTestFinished(() => server.close());
  const client = new MvpnClient({ url: server.url });
  await client.configureSpeaker({ as: 64500, routerId: "192.0.2.1" });
  for (const address of ["127.0.0.10", "127.0.0.9"]) await client.addNeighbor({ address, passive: true });
  await client.addApplicationPeer("192.0.2.1");
  const tree = (key, rd, group) => sPmsi({ key, rd, group, source: "203.0.113.1", originator: "192.0.2.1" });
  const first = tree("a", "64500:9", "232.1.1.9");
  const leaf = leafAd(first, { key: "c", originator: "192.0.2.2" });
  await client.announce([tree("d", "64500:10", "232.1.1.1"), leaf, tree("b", "64500:9", "232.1.1.10"), first]);
  expect((await run(server.url, "routes")).cells.map((line) => line.at(-1))).toEqual(["KEY", "a", "b", "c", "d"]);
  expect((await run(server.url, "peers")).cells.map((line) => line[1])).toEqual([
    "NEIGHBOR",
    "192.0.2.1",
    "127.0.0.9",
    "127.0.0.10",
  ]);
});
