// Compiled by package.test.ts, never run.
import { paths } from "../../../generated/paths.js";
import { FAMILY } from "../../../runtime/bgp/families.js";
import type { MvpnRoute } from "../../../runtime/bgp/model.js";
import type { OperationPath } from "../../../runtime/codegen/path.js";
import type { RestconfClient } from "../../../runtime/restconf/client/index.js";

type OrAbsent<Value> = Value | undefined;

declare const client: RestconfClient;
declare const route: MvpnRoute;
declare const ring: OperationPath<{ times: number }, { said: string }>;

const routes = paths
  .child("bgp-rib:application-rib", { id: "app" })
  .child("tables", FAMILY.ipv4.tableKeys)
  .child("bgp-mvpn-ipv4:mvpn-routes-ipv4");
const list = routes.child("mvpn-route");
const entry = routes.child("mvpn-route", { "route-key": "r", "path-id": 0 });
const rib = paths.child("bgp-rib:bgp-rib").child("rib", { id: "lab" });

await client.create(list, route);
await client.create(entry, route);
await client.put(entry, route);
await client.put(entry.child("attributes").child("origin").child("value"), "igp");
await client.patch(entry, { "route-key": "r", "path-id": 0, attributes: { "local-pref": { pref: 1 } } });
(await client.get(entry)) satisfies OrAbsent<MvpnRoute>;
(await client.get(list)) satisfies MvpnRoute[] | undefined;
(await client.get(rib))?.id satisfies string | undefined;
(await client.invoke(ring, { times: 1 }))?.said satisfies string | undefined;

// @ts-expect-error The resource may be absent.
(await client.get(entry)) satisfies MvpnRoute;
// @ts-expect-error A depth may cut off mandatory nodes.
(await client.get(entry, { depth: 1 })) satisfies OrAbsent<MvpnRoute>;
// @ts-expect-error A route needs its NLRI.
await client.put(entry, { "route-key": "r", "path-id": 0 });
// @ts-expect-error No such origin.
await client.put(entry.child("attributes").child("origin").child("value"), "nowhere");
// @ts-expect-error A list takes one entry at a time.
await client.create(list, [route]);
// @ts-expect-error A whole list has no URL.
await client.put(list, [route]);
// @ts-expect-error No such member.
await client.patch(entry, { colour: "red" });
// @ts-expect-error State cannot be written.
await client.put(rib, { id: "lab" });
// @ts-expect-error Nor deleted.
await client.delete(rib);
// @ts-expect-error A key is missing.
routes.child("mvpn-route", { "route-key": "r" });
// @ts-expect-error The input is typed.
await client.invoke(ring, { times: "twice" });
