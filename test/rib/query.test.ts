import { expect, test } from "vitest";
import { packRoute } from "../../runtime/bgp/packed.js";
import { idOf, vpnRoute } from "../speaker/support/messages.js";
import { APP, addPeer, attributes, keysIn, lab } from "./support.js";

const flow = { "route-distinguisher": "0:64500:1", "multicast-source": "10.1.1.1", "c-g-address": "232.1.1.1" };
const selective = { "s-pmsi-a-d": { ...flow, "orig-route-ip": "10.0.0.1" } };
const target = (community: object) => ({ "extended-communities": [{ transitive: true, ...community }] });
const ROUTES: Record<string, [nlri: object, more?: object]> = {
  selective: [
    selective,
    target({ "route-target-ipv4": { "global-administrator": "10.0.0.1", "local-administrator": 5 } }),
  ],
  leaf: [
    { "leaf-a-d": { ...selective, "orig-route-ip": "10.0.0.2" } },
    target({ "route-target-extended-community": { "global-administrator": 64500, "local-administrator": "AAEAAg==" } }),
  ],
  active: [
    {
      "source-active-a-d": {
        "route-distinguisher": "64500:1",
        "multicast-source": "2001:db8::1",
        "multicast-group": "ff0e::1",
      },
    },
    target({
      "as-4-route-target-extended-community": {
        "as-4-specific-common": { "as-number": 70000, "local-administrator": 3 },
      },
    }),
  ],
  join: [
    { "source-tree-join": { "c-multicast": { ...flow, "c-g-address": "232.1.1.2", "source-as": 1 } } },
    {
      "yangcast-mvpn:ipv6-extended-communities": [
        { transitive: true, "route-target": { "global-administrator": "2001:db8::9", "local-administrator": 4 } },
      ],
    },
  ],
  wildcard: [
    {
      "yangcast-mvpn:wildcard-s-pmsi-a-d": {
        "route-distinguisher": "0:64500:2",
        "multicast-source": "*",
        "multicast-group": "*",
        "orig-route-ip": "10.0.0.1",
      },
    },
  ],
};

test.each<[any, string[]]>([
  [{}, Object.keys(ROUTES)],
  [{ type: "leaf-a-d" }, ["leaf"]],
  [{ type: 7 }, ["join"]],
  [{ type: "s-pmsi-a-d" }, ["selective", "wildcard"]],
  [{ type: "wildcard-s-pmsi-a-d" }, ["wildcard"]],
  [{ routeDistinguisher: "0:64500:1" }, ["selective", "leaf", "join"]],
  [{ routeDistinguisher: "64500:1" }, ["active"]],
  [{ routeTarget: "10.0.0.1:5" }, ["selective"]],
  [{ routeTarget: "64500:65538" }, ["leaf"]],
  [{ routeTarget: "70000:3" }, ["active"]],
  [{ routeTarget: "[2001:DB8:0::9]:4" }, ["join"]],
  [{ source: "2001:DB8:0:0::1", group: "ff0e::1" }, ["active"]],
  [{ source: "*" }, ["wildcard"]],
  [{ source: "10.1.1.1", group: "232.1.1.1" }, ["selective", "leaf"]],
  [{ type: 4, group: "232.1.1.2" }, []],
])("the query %j finds %j", async (query, expected) => {
  const { store, locRib } = await lab();
  await store.transact((transaction) => {
    for (const [key, [nlri, more]] of Object.entries(ROUTES)) {
      transaction.put(APP, "ipv4", { "route-key": key, "path-id": 0, ...nlri, attributes: attributes(more) } as any);
    }
  });
  expect(keysIn(locRib.query(query))).toEqual(expected);
});

test.each<[any, any, number[]]>([
  ["vpn-ipv4", { prefix: "203.0.113.9/24" }, [1, 2]],
  ["vpn-ipv4", { prefix: "203.0.113.0/25" }, []],
  ["vpn-ipv6", { prefix: "2001:DB8:1:0::/48", routeDistinguisher: "0:65000:2" }, [2]],
  ["vpn-ipv4-multicast", { type: 1 }, []],
])("in %s, the query %j finds %j", async (family, query, expected) => {
  const { instance } = await lab();
  const table = addPeer(instance, "10.0.0.1").peer.table(family);
  for (const id of [1, 2]) {
    const packed = packRoute(vpnRoute(family, id), family);
    table.announce(packed, instance.attributes.intern(packed.attributes), true);
  }
  expect(Array.from(instance.locRib(family).query(query), idOf)).toEqual(expected);
});

test.each<[any, string]>([
  [{ type: "join" }, "is not a route type"],
  [{ type: 256 }, "is not a route type"],
  [{ routeDistinguisher: "blue" }, "is not a route distinguisher"],
  [{ routeTarget: "64500" }, "is not a route target"],
  [{ prefix: "203.0.113.0" }, "is not a prefix"],
  [{ prefix: "203.0.113.0/33" }, "is not a prefix"],
  [{ group: "232.1.1.256" }, "is not an IP address"],
])("the query %j is refused", async (query, message) => {
  const { locRib } = await lab();
  expect(() => locRib.query(query)).toThrow(message);
});
