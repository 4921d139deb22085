import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { encodeAnnouncements, encodeWithdrawals } from "../../runtime/bgp/index.js";
import { startServer } from "../../runtime/daemon/index.js";
import { healthy, join as joinOf, member, members, PE1, PE2, PE3, tree, unicast } from "../mvpn/analysis/network.js";
import { conversation, fromHex, hexOf, message, open, pcap } from "../support/captures.js";
import { ROOT, scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";
import { codeBlocks } from "../support/markdown.js";

const EXAMPLES = [1, 2, 3].map((pe) => join(ROOT, `examples/captures/pe${pe}.hex`));
const QUESTION = ["--source", "203.0.113.9", "--group", "232.1.1.1"];

const announce = ({ family, route }) => encodeAnnouncements(family, [route])[0];
const withdraw = ({ family, route }) => encodeWithdrawals(family, [route])[0];
const hexFile = (messages) => messages.map((each) => `${hexOf(each)}\n`).join("");
const upstream = [...members, unicast(PE1)].map(announce);

async function explained(files, ...flags) {
  const folder = scratch(files);
  const { status, stdout, stderr } = await runInProcess([
    "explain",
    ...Object.keys(files).map((name) => join(folder, name)),
    "--format",
    "json",
    ...flags,
  ]);
  const { vpns, findings, notes } = JSON.parse(stdout);
  return {
    status,
    stderr,
    notes,
    vpns,
    receivers: vpns[0]?.flows[0]?.receivers,
    codes: findings.map(({ code }) => code),
  };
}

describe("text", () => {
  test("has the findings first, and then each VPN", async () => {
    const { status, stdout } = await runInProcess(["explain", ...EXAMPLES]);
    expect(status).toBe(1);
    expect(stdout.match(/^\S+ \S+/gm)?.slice(0, 5)).toEqual([
      "error join-unmatched",
      "error leaf-missing",
      "VPN 64500:100",
      "VPN 64500:200",
      "2 VPNs,",
    ]);
    expect(stdout).toMatch(
      /Flow \(203.0.113.9, 232.1.1.1\) +ok +from 192.0.2.1 +on selective rsvp-te-p2mp +to 192.0.2.2 and 192.0.2.3/,
    );
    expect(stdout).toContain("inferred from the route targets");
  });

  test("tells a flow's story as the manual shows it", async () => {
    const { stdout } = await runInProcess(["explain", ...EXAMPLES, ...QUESTION, "--route-target", "64500:200"]);
    const words = (text) => text.trim().split(/\s+/).join(" ");
    expect(words(stdout)).toContain(words(codeBlocks("docs/explain.md", "text")[0]));
  });

  test("exits with 0 when what was asked for is healthy", async () => {
    const { status, stdout } = await runInProcess(["explain", ...EXAMPLES, ...QUESTION, "--route-target", "64500:100"]);
    expect([status, stdout.includes("Nothing in these routes stops it")]).toEqual([0, true]);
  });

  test("says that a tunnel would carry a flow whose only join is unmatched", async () => {
    const { stdout } = await runInProcess(["explain", ...EXAMPLES, "--group", "232.2.2.2"]);
    expect(stdout).toMatch(/2\. Join: FAILS[^]*would send it on the inclusive[^]*it stops at step 2 \(join\)/);
  });
});

describe("captures", () => {
  test("each hex file is a peer, so one PE's withdrawal leaves the other's equal join", async () => {
    const files = { "1.hex": hexFile(upstream), "2.hex": hexFile([announce(joinOf(PE2))]) };
    expect((await explained({ ...files, "3.hex": hexFile([announce(joinOf(PE3))]) })).receivers).toEqual([PE2, PE3]);
    expect(
      (await explained({ ...files, "3.hex": hexFile([announce(joinOf(PE3)), withdraw(joinOf(PE3))]) })).receivers,
    ).toEqual([PE2]);
  });

  test("two PEs' equal joins in one hex file get a note", async () => {
    const { receivers, stderr } = await explained({
      "all.hex": hexFile([...upstream, ...[PE2, PE3].map((pe) => announce(joinOf(pe)))]),
    });
    expect(receivers).toEqual([PE3]);
    expect(stderr).toMatch(/all.hex: line 6: this join replaces the equal one of 192.0.2.2/);
  });

  test("each connection is a peer, whose routes go when its session ends", async () => {
    const session = (clientPort, messages) =>
      conversation(
        messages.map((each) => ["client", each]),
        { clientPort },
      );
    const cease = message(3, fromHex("0602"));
    const first = session(50001, [...upstream, announce(joinOf(PE2))]);
    const capture = (...last) =>
      pcap([...first.slice(0, -1), ...session(50002, [announce(joinOf(PE3)), ...last]), first.at(-1)]);
    expect((await explained({ "a.pcap": capture() })).receivers).toEqual([PE2, PE3]);
    const ended = await explained({ "a.pcap": capture(cease) });
    expect(ended.receivers).toEqual([PE2]);
    expect(ended.notes).toEqual([
      expect.stringMatching(/a.pcap: the capture misses the start of the sessions/),
      expect.stringMatching(/a.pcap: packet \d+: .*the session's 1 route from [\d.]+ no longer counts/),
    ]);
  });

  const unicastOpen = fromHex(hexOf(open()).replace("010400010005", "010400010001"));
  test.each([
    ["that was up before the capture", [], [/misses the start of the session of [\d.]+ with/]],
    ["with both OPENs", [open(), open()], []],
    ["that only one side offers MCAST-VPN", [open(), unicastOpen], [/offers MCAST-VPN, but the OPEN of/]],
    ["that neither side offers it", [unicastOpen, unicastOpen], []],
  ])("notes on a session %s", async (_, opens, notes) => {
    const start = opens.map((each, at) => [at === 0 ? "client" : "server", each]);
    const capture = pcap(conversation([...start, ["client", message(4, fromHex(""))]]));
    expect((await explained({ "a.pcap": capture })).notes).toEqual(notes.map((note) => expect.stringMatching(note)));
  });

  test.each(["text", "json"])("what decode prints as %s is named as that", async (format) => {
    const { stdout } = await runInProcess(["decode", EXAMPLES[0], "--format", format]);
    const { stderr } = await runInProcess(["explain", join(scratch({ decoded: stdout }), "decoded")]);
    expect(stderr).toMatch(/^error: .*give the capture itself\n$/);
  });

  test("a route with a damaged tunnel counts as withdrawn, with a note", async () => {
    const good = hexOf(announce(member(PE1)));
    const { vpns, notes } = await explained({ "a.hex": `${good}\n${good.replace("06000104", "06000204")}\n` });
    expect(vpns).toEqual([]);
    expect(notes).toEqual([expect.stringMatching(/line 2: .*PMSI_TUNNEL.*as withdrawn/)]);
  });
});

test("a server and its saved replies, in JSON and XML, give the same answer", async () => {
  const server = await startServer({ port: 0 });
  onTestFinished(() => server.close());
  for (const { peer, family, route } of healthy.slice(0, -1)) await server.store.put(peer, family, route);
  const live = JSON.parse((await runInProcess(["explain", "--server", server.url, "--format", "json"])).stdout);
  expect(live.findings).toMatchObject([{ code: "leaf-missing", router: PE3 }]);
  for (const encoding of ["json", "xml"]) {
    const reply = await server.fetch("/rests/data", { headers: { accept: `application/yang-data+${encoding}` } });
    expect((await explained({ [`rib.${encoding}`]: await reply.text() })).vpns).toEqual(live.vpns);
  }
});

test("the report is one file, in which no route key can end the data", async () => {
  const key = "</script><!--<img src=x>";
  const table = { "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": [{ ...tree.route, "route-key": key }] } };
  const { stdout } = await runInProcess([
    "explain",
    join(scratch({ "a.json": JSON.stringify(table) }), "a.json"),
    "--format",
    "html",
  ]);
  const [, data] = /<script type="application\/json" id="snapshot">([^<]*)<\/script>/.exec(stdout)!;
  expect(JSON.parse(data).routes[0].route["route-key"]).toBe(key);
  expect(stdout).toContain("default-src 'none'");
  expect(stdout).not.toContain("connect-src");
});

test.each([
  ["notes.txt", "no messages here", [], 1, /notes.txt: it has no BGP message/],
  ["speaker.xml", readFileSync(join(ROOT, "examples/payloads/speaker.xml")), [], 1, /speaker.xml: .*is no RIB/],
  ["a.hex", "", ["--source", "232.1.1.1", "--group", "203.0.113.9"], 2, /232.1.1.1 is a group/],
  ["a.hex", "", ["--group", "232.1.1"], 2, /group must be an/],
  ["a.hex", "", ["--source", "2001:db8::1", "--group", "232.1.1.1"], 2, /same family/],
])("%s %#: bad input is named", async (name, content, flags, status, stderr) => {
  const result = await runInProcess(["explain", join(scratch({ [name]: content }), name), ...flags]);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(stderr) });
});
