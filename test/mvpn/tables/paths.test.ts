import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../../../runtime/daemon/index.js";
import { MvpnClient, savedPaths, sourceTreeJoin } from "../../../runtime/mvpn/index.js";

const MVPN = { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" };
const TABLE = `tables=${MVPN.afi},${MVPN.safi}`;
const PES = ["192.0.2.2", "192.0.2.3"];
const join = (originator) =>
  sourceTreeJoin({ rd: "64500:1", sourceAs: 64500, source: "203.0.113.1", group: "232.1.1.1", originator });
const places = ({ paths }) => paths.map(({ table, peer }) => `${table} ${peer}`);

async function serverWithEqualJoins() {
  const server = await startServer();
  onTestFinished(() => server.close());
  const client = new MvpnClient({ url: server.url, fetch: server.fetch });
  await client.configureSpeaker({ as: 64500, routerId: "192.0.2.100" });
  for (const pe of PES) {
    await client.addApplicationPeer(pe);
    await client.announce(join(pe));
  }
  const saved = async (path, type = "json") =>
    (await server.fetch(`/rests/data${path}`, { headers: { accept: `application/yang-data+${type}` } })).text();
  return { client, saved };
}

test("a live server gives equal joins once for each peer, and routes that no peer announces with a note", async () => {
  const { client } = await serverWithEqualJoins();
  expect(await client.list()).toHaveLength(1);
  expect(await client.paths()).toEqual({
    paths: PES.map((pe) => ({
      rib: "bgp-example",
      table: "effective-rib-in",
      peer: `bgp://${pe}`,
      family: "ipv4",
      route: join(pe),
    })),
    notes: [],
  });
  await client.addApplicationPeer("10.0.0.9");
  await client.announce(join("10.0.0.9"));
  await client.removeNeighbor("10.0.0.9");
  const found = await client.paths();
  expect(places(found).at(-1)).toBe("application-rib bgp://10.0.0.9");
  expect(found.notes).toEqual([expect.stringContaining('"10.0.0.9" has no application peer')]);
});

test.each(["json", "xml"])("a RIB saved as %s gives the same paths, whole or in part", async (type) => {
  const { client, saved } = await serverWithEqualJoins();
  const live = await client.paths();
  const rib = "/bgp-rib:bgp-rib/rib=bgp-example";
  for (const path of ["", "/bgp-rib:bgp-rib", rib]) expect(savedPaths(await saved(path, type))).toEqual(live);
  const peer = `${rib}/peer=bgp%3A%2F%2F${PES[0]}`;
  expect(places(savedPaths(await saved(peer, type)))).toEqual([`effective-rib-in bgp://${PES[0]}`]);
  expect(places(savedPaths(await saved(`${peer}/adj-rib-in`, type)))).toEqual(["adj-rib-in undefined"]);
  expect(places(savedPaths(await saved(`/bgp-rib:application-rib=${PES[1]}`, type)))).toEqual([
    `application-rib bgp://${PES[1]}`,
  ]);
  for (const part of ["", `/${TABLE}`, `/${TABLE}/bgp-mvpn-ipv4:mvpn-routes-ipv4`]) {
    expect(savedPaths(await saved(`${rib}/loc-rib${part}`, type))).toMatchObject({
      paths: [{ table: "loc-rib", family: "ipv4", route: join(PES[0]) }],
      notes: [expect.stringContaining("best paths only")],
    });
  }
});

test.each([
  [
    "json",
    '"tables":[',
    '"tables":[{"afi":"bgp-linkstate:linkstate-address-family","safi":"bgp-linkstate:linkstate-subsequent-address-family","bgp-linkstate:linkstate-routes":{}},',
  ],
  [
    "xml",
    "<tables>",
    '<tables><afi xmlns:x="urn:ls">x:linkstate-address-family</afi><safi xmlns:x="urn:ls">x:ls</safi><linkstate-routes xmlns="urn:ls"/></tables><tables>',
  ],
])("OpenDaylight's other tables in %s are left out, with a note", async (type, start, withLinkState) => {
  const { client, saved } = await serverWithEqualJoins();
  const text = (await saved("/bgp-rib:bgp-rib", type)).replaceAll(start, withLinkState);
  expect(savedPaths(text)).toEqual({
    paths: (await client.paths()).paths,
    notes: [expect.stringContaining("left out")],
  });
});

test("a document that is no RIB is refused", () => {
  expect(() => savedPaths({ "openconfig-network-instance:network-instances": {} })).toThrow("the document is no RIB");
  expect(() => savedPaths("{")).toThrow(/^1:2 /);
});
