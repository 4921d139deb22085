import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { conformancePath } from "./conformance.js";

/** For each archive of `models/shipped`: what to generate from, an MVPN payload, and the binding of its root. */
export const SHIPPED_SDKS = [
  {
    archive: "odl-bgpcep-2.0.1",
    paths: ["/bgp-rib:application-rib/tables/mvpn-routes-ipv4"],
    payload: "guide/payloads/ok-s-pmsi-a-d.xml",
    binding: ["bgp-mvpn-ipv4", "MvpnRoutesIpv4_MvpnRoute"],
    misspelt: "multicast-source",
  },
  {
    archive: "nokia-sros-26.3",
    file: "nokia-conf.yang",
    paths: ["customer/customer-name", "vprn/admin-state", "vprn/service-id", "vprn/customer", "vprn/mvpn"].map(
      (path) => `/nokia-conf:configure/service/${path}`,
    ),
    payload: "models/shipped/nokia-mvpn.xml",
    binding: ["nokia-conf", "Configure"],
    misspelt: "c-mcast-signaling",
  },
  {
    archive: "cisco-xe-17.18.1",
    file: "Cisco-IOS-XE-bgp.yang",
    exclude: ["*deviation*"],
    paths: ["hostname", "router/bgp/neighbor", "router/bgp/address-family/no-vrf/ipv4/ipv4-mvpn"].map(
      (path) => `/Cisco-IOS-XE-native:native/${path}`,
    ),
    payload: "models/shipped/cisco-xe-mvpn.json",
    binding: ["Cisco-IOS-XE-native", "Native"],
    misspelt: "remote-as",
  },
] as const;

/** Throws unless the payload comes through XML and JSON with every value, and a misspelt copy is refused. */
export function assertRoundTrip(binding: any, { payload, misspelt }: (typeof SHIPPED_SDKS)[number]) {
  const text = readFileSync(conformancePath(payload), "utf8");
  const isXml = payload.endsWith(".xml");
  const read = isXml ? binding.fromXml : binding.fromJson;
  const value = binding.fromJson(binding.toJson(binding.fromXml(binding.toXml(read(text)))));
  const values = (xml: string) => xml.match(/(?<=>)[^<]*[^<\s][^<]*(?=<\/)/g)!.sort();
  if (isXml) assert.deepEqual(values(binding.toXml(value)), values(text));
  else assert.deepEqual(JSON.parse(binding.toJson(value)), JSON.parse(text));
  assert.throws(() => read(text.replaceAll(misspelt, `${misspelt}s`)), new RegExp(`did you mean "${misspelt}"`));
}
