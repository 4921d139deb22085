import { MvpnRoutesIpv4_MvpnRoute as Route } from "../generated/bgp-mvpn-ipv4.js";

const route: Route = {
  "route-key": "red-vpn",
  "path-id": 0,
  "intra-as-i-pmsi-a-d": { "route-distinguisher": "198.51.100.1:30", "orig-route-ip": "198.51.100.1" },
  attributes: { origin: { value: "igp" }, "ipv4-next-hop": { global: "198.51.100.1" } },
  "acme-mvpn:order": { ticket: "NET-1100", tier: "premium" },
};

console.log(Route.toXml(route));
