// Where the MCAST-VPN tables are in the model.
import { FAMILY, MVPN_FAMILIES } from "../bgp/families.js";
import type { Family } from "../bgp/model.js";

export const FAMILIES = MVPN_FAMILIES;

export function perFamily<Value>(make: (family: Family) => Value): Readonly<Record<Family, Value>> {
  return { ipv4: make("ipv4"), ipv6: make("ipv6") };
}

/** The keys of a family's entry in a `tables` list. */
export const TABLE_KEYS = { ipv4: FAMILY.ipv4.tableKeys, ipv6: FAMILY.ipv6.tableKeys } as const;

export const ROUTE_LIST = FAMILY.ipv4.list;

/** The member of a table's entry that holds that list. */
export const ROUTES_MEMBER = { ipv4: FAMILY.ipv4.container, ipv6: FAMILY.ipv6.container } as const;
