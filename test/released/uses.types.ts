// Uses of the released types that an addition can break: mocks, exhaustive switches, callbacks and derived types.
// It compiles against the release, and is only ever compiled.
import { type Diagnostic, Ipv4Route, type Verdict, type validate } from "yangcast";
import * as bgp from "yangcast/bgp";
import { RestconfClient } from "yangcast/client";
import type { Binding, Path } from "yangcast/codegen/v1";
import { type bgpTypes, paths } from "yangcast/generated";
import type { RibInstance, RibPeer, RibStore, RouteTable, StoreError, Transaction } from "yangcast/rib";
import { type RunningServer, type StartError, startServer } from "yangcast/server";

declare const route: Ipv4Route;
declare const open: bgp.Open;
declare const bytes: Uint8Array;
const counts: Record<bgp.Family, number> = { ipv4: 0, ipv6: 0 };

// Mocks: a new required member would break each.
const result: Verdict = { valid: true, diagnostics: [], omitted: { errors: 0, warnings: 0 } };
export const fakeValidate: typeof validate = () => result;
export const binding: Binding<number> = {
  fromJson: () => 1,
  fromXml: () => 1,
  toJson: () => "",
  toXml: () => "",
  validate: () => ({ valid: true, value: 1, diagnostics: [] }),
};
const table: RouteTable = { size: 0, get: () => undefined, query: () => [], *[Symbol.iterator]() {} };
const peer: RibPeer = {
  id: "",
  role: "ibgp",
  families: ["ipv4"],
  supportedTables: [],
  adjRibIn: () => table,
  adjRibOut: () => table,
  effectiveRibIn: () => table,
  isUpToDate: (family: bgp.Family) => family in counts,
};
const instance: RibInstance = { id: "", families: [], locRib: () => table, peer: () => peer, peers: () => [peer] };
const transaction: Transaction = {
  clear() {},
  config: {},
  delete: () => true,
  get: () => undefined,
  put() {},
  revision: () => 1,
  routes: () => [],
  setConfig() {},
  size: () => 0,
};
const store: RibStore = {
  applicationRibIds: () => [],
  applicationTable: () => table,
  close: async () => {},
  config: {},
  delete: async () => true,
  instance: () => instance,
  instances: () => [],
  onConfig: () => () => {},
  put: async () => {},
  revision: () => 0,
  subscribe: () => () => {},
  transact: async (write) => write(transaction),
};
export const server: RunningServer = { bgpPort: undefined, close: async () => {}, fetch, store, url: "" };
export const update: bgp.Update = {
  type: "update",
  announce: [],
  withdraw: [],
  rejected: [],
  errors: [],
  endOfRib: undefined,
  family: undefined,
  withdrawFamily: undefined,
  otherFamilies: [],
};

// Closed sets: a new member would break a switch over each.
declare const diagnostic: Diagnostic;
declare const storeError: StoreError;
declare const startError: StartError;
diagnostic.severity satisfies "error" | "warning" | "info";
storeError.code satisfies "in-use" | "newer-format" | "damaged" | "disk-full" | "unavailable" | "closed";
startError.code satisfies "invalid-option" | "credentials-needed" | "port-in-use" | "cannot-listen";
open.capabilities[0].type satisfies
  | "multiprotocol"
  | "route-refresh"
  | "extended-message"
  | "four-octet-as"
  | "add-path"
  | "graceful-restart"
  | "unknown";
export const afis: Record<bgpTypes.AddressFamily$identity, 1> = {
  "bgp-types:ipv4-address-family": 1,
  "bgp-types:ipv6-address-family": 1,
};

// Results are still MCAST-VPN.
const agreed: Required<bgp.SessionOptions> = bgp.negotiate(open, open);
agreed.addPath satisfies boolean | readonly bgp.Family[];
const message: ReturnType<typeof bgp.decodeMessage> = bgp.decodeMessage(bytes, { ...agreed, strict: true });
if (message.type === "update") {
  message.announce satisfies readonly bgp.MvpnRoute[];
  message.errors[0].family satisfies bgp.Family | undefined;
  counts[message.family!]++;
}
const running = await startServer();
running.store.subscribe((change) => [counts[change.family], change.route satisfies bgp.MvpnRoute]);
for (const each of running.store.instances()) {
  for (const family of each.families) [...each.locRib(family)] satisfies bgp.MvpnRoute[];
  for (const { families } of each.peers()) families satisfies readonly bgp.Family[];
}

// Functions as callbacks, and types derived from them.
[route].map(bgp.routeKey).map(bgp.decodeRouteKey) satisfies bgp.Nlri[];
(["ipv4", "ipv6"] as const).map(bgp.encodeEndOfRib) satisfies Uint8Array[];
declare const encoding: Parameters<typeof bgp.encodeAnnouncements>;
encoding[0] satisfies bgp.Family;
declare const locRib: ReturnType<RibInstance["locRib"]>;
locRib satisfies RouteTable;
export const bindings: Binding<unknown>[] = [Ipv4Route];
export const routes: Path<Ipv4Route[], "config"> = paths
  .child("bgp-rib:application-rib", { id: "10.0.0.9" })
  .child("tables", { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" })
  .child("bgp-mvpn-ipv4:mvpn-routes-ipv4")
  .child("mvpn-route");

export class OwnClient extends RestconfClient {
  override delete(path: Path<unknown, "config">): Promise<boolean> {
    return super.delete(path);
  }
}
