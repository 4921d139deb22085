import { expect, onTestFinished, test } from "vitest";
import { paths } from "../../../generated/paths.js";
import { FAMILY } from "../../../runtime/bgp/families.js";
import { startServer } from "../../../runtime/daemon/index.js";
import { RestconfClient } from "../../../runtime/restconf/client/index.js";
import { APP, config, RIB, route } from "../../rib/support.js";

const INSTANCES = "openconfig-network-instance:network-instances";
const ROUTES = "bgp-mvpn-ipv4:mvpn-routes-ipv4";

test.each(["rfc8040", "draft"] as const)("a route's life on our own server, in the %s style", async (style) => {
  const credentials = { user: "admin", password: "sé:same" };
  const server = await startServer({ port: 0, credentials });
  onTestFinished(() => server.close());
  const client = new RestconfClient({ url: server.url, style, credentials });
  const key = "a/b+c=d,e %2F é";
  const routes = paths
    .child("bgp-rib:application-rib", { id: APP })
    .child("tables", FAMILY.ipv4.tableKeys)
    .child(ROUTES);
  const entry = routes.child("mvpn-route", { "route-key": key, "path-id": 0 });
  const locRib = paths.child("bgp-rib:bgp-rib").child("rib", { id: RIB }).child("loc-rib");
  const best = locRib.child("tables", FAMILY.ipv4.tableKeys).child(ROUTES).child("mvpn-route");

  await expect(new RestconfClient({ url: server.url, style }).get(entry)).rejects.toMatchObject({ status: 401 });
  await client.put(paths.child(INSTANCES), config({ [RIB]: [APP] })[INSTANCES]);
  expect(await client.get(entry)).toBeUndefined();
  await client.create(entry, route(key));
  await expect(client.create(entry, route(key))).rejects.toMatchObject({ status: 409 });

  const { etag } = (await client.getTagged(entry))!;
  const pref = { "local-pref": { pref: 7 } };
  await client.patch(entry, { "route-key": key, "path-id": 0, attributes: pref }, { ifMatch: etag });
  await expect(client.put(entry, route(key), { ifMatch: etag })).rejects.toMatchObject({ status: 412 });
  expect(await client.get(best)).toEqual([route(key, 0, pref)]);
  expect(await client.get(entry.child("attributes").child("local-pref").child("pref"))).toBe(7);
  expect(await client.get(paths.child("bgp-rib:application-rib"), { depth: 2 })).toMatchObject([{ id: APP }]);

  expect([await client.delete(entry), await client.delete(entry)]).toEqual([true, false]);
  expect(await client.get(best)).toBeUndefined();
});

test.each([
  ["/rest", "rfc8040"],
  ["/restconf/typo", "rfc8040"],
  ["/rests", "draft"],
] as const)("the wrong API root %s is an error in the %s style, not absent data", async (root, style) => {
  const server = await startServer();
  onTestFinished(() => server.close());
  const client = new RestconfClient({ url: server.url + root, style, fetch: server.fetch });
  const rib = paths.child("bgp-rib:application-rib", { id: APP });
  await expect(client.get(rib)).rejects.toThrow(/status 404.*data is under \/rests\/data/);
  await expect(client.delete(rib)).rejects.toMatchObject({ status: 404 });
});
