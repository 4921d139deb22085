// Where the tables of each family are in the model.
import type { Family } from "../bgp/model.js";

export const FAMILIES = ["ipv4", "ipv6"] as const satisfies readonly Family[];

export type PerFamily<Value> = Readonly<Record<Family, Value>>;

export function perFamily<Value>(make: (family: Family) => Value): PerFamily<Value> {
  return { ipv4: make("ipv4"), ipv6: make("ipv6") };
}

const safi = "bgp-mvpn:mcast-vpn-subsequent-address-family";

/** The keys of a family's entry in a `tables` list. */
export const TABLE_KEYS = {
  ipv4: { afi: "bgp-types:ipv4-address-family", safi },
  ipv6: { afi: "bgp-types:ipv6-address-family", safi },
} as const;

export const ROUTE_LIST = "mvpn-route";

/** The member of a table's entry that holds that list. */
export const ROUTES_MEMBER = {
  ipv4: "bgp-mvpn-ipv4:mvpn-routes-ipv4",
  ipv6: "bgp-mvpn-ipv6:mvpn-routes-ipv6",
} as const;

/** The family's `afi-safi-name` in the OpenConfig tree. */
export const AFI_SAFI_NAME = {
  ipv4: "bgp-openconfig-extensions:IPV4-MCAST-VPN",
  ipv6: "bgp-openconfig-extensions:IPV6-MCAST-VPN",
} as const;
