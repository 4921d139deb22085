import { expect, test } from "vitest";
import { MvpnRoutesIpv4_MvpnRoute, MvpnRoutesIpv4_MvpnRoute_SPmsiAD } from "../../../generated/bgp-mvpn-ipv4.js";
import { paths } from "../../../generated/paths.js";
import { route } from "../../bench/workload.js";

const table = { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" } as const;
const rib = paths.child("bgp-rib:application-rib", { id: "192.0.2.1" });
const routes = rib.child("tables", table).child("bgp-mvpn-ipv4:mvpn-routes-ipv4");

test("keys go in the order of the list, whatever their order in the call", () => {
  const path = routes.child("mvpn-route", { "path-id": 7, "route-key": "a/b" });
  expect(path.steps.at(-1)?.keys).toEqual(["a/b", 7]);
  expect(String(path)).toMatch(
    /^\/bgp-rib:application-rib\[id='192.0.2.1'\]\/.*\/mvpn-route\[route-key='a\/b'\]\[path-id='7'\]$/,
  );
});

test("a path knows whether it can be written", () => {
  expect(routes.access).toBe("config");
  expect(paths.child("bgp-rib:bgp-rib").child("rib", { id: "r" }).child("loc-rib").access).toBe("state");
});

test.each([
  [() => (rib as any).child("table"), 'there is no node "table" here; did you mean "tables"?'],
  [() => (rib as any).child("tables").child("attributes"), "needs the keys of an entry"],
  [() => (rib as any).child("tables", { afi: table.afi }), 'the key "safi" is missing'],
  [() => (rib as any).child("id", "x"), '"id" has no keys'],
  [() => (rib as any).operation("tables"), 'there is no operation "tables"'],
  [() => routes.child("mvpn-route", { "route-key": "a", "path-id": -1 }), "expected an integer, 0 to 4294967295"],
])("what the types cannot stop is refused when the path is built (%#)", (build, message) => {
  expect(build).toThrow(message);
});

test("caseOf names the case that is present", () => {
  const names = [0, 3, 6].map((index) => MvpnRoutesIpv4_MvpnRoute.caseOf(route(index) as any, "mvpn-choice").name);
  expect(names).toEqual(["intra-as-i-pmsi-a-d-case", "leaf-a-d-case", "source-tree-join-case"]);
  const flow = { "route-distinguisher": "0:1:1", "multicast-source": "10.0.0.1", "orig-route-ip": "10.0.0.2" };
  expect(MvpnRoutesIpv4_MvpnRoute_SPmsiAD.caseOf(flow, "multicast-group")).toEqual({ name: undefined, value: flow });
});
