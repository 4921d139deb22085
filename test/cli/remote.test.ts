import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { startServer } from "../../runtime/daemon/index.js";
import { TABLE_KEYS } from "../../runtime/rib/locations.js";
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
  tables: [{ ...TABLE_KEYS.ipv4, "vendor:note": {}, "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": routes } }],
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
      ["lab", "ipv4", "intra-as-i-pmsi-a-d", "0:64500:1", "-", "-", "-", "198.51.100.1", "198.51.100.1"],
      ["lab", "ipv4", "source-tree-join", "0:64500:9", "64500", "10.1.1.1", "232.1.1.1", "-", "-"],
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
