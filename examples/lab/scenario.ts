// Three PEs in two VPNs with the same customer addresses. VPN 64500:100 is healthy, and 64500:200 is broken twice.
import { intraAsIPmsi, leafAd, mldpP2mp, type Route, rsvpTeP2mp, sourceTreeJoin, sPmsi, vpnRoute } from "yangcast/mvpn";

type Vrf = { rd: string; originator: string; targets: string[] };

export const [PE1, PE2] = ["192.0.2.1", "192.0.2.2"] as const;
const PE3 = "192.0.2.3";
export const vrf = (pe: string, vpn = 100): Vrf => ({ rd: `${pe}:${vpn}`, originator: pe, targets: [`64500:${vpn}`] });
export const site = (prefix: string, vpn = 100): Route =>
  vpnRoute({ ...vrf(PE1, vpn), prefix, label: vpn, routeImport: `${PE1}:${vpn}`, sourceAs: 64500 });
export const scenario = { [PE1]: [] as Route[], [PE2]: [] as Route[], [PE3]: [] as Route[] };

for (const vpn of [100, 200]) {
  const [upstream, flow] = [site("203.0.113.0/24", vpn), { source: "203.0.113.9", group: "232.1.1.1" }];
  const member = (pe: string): Route => intraAsIPmsi({ ...vrf(pe, vpn), tunnel: mldpP2mp({ root: pe, lspId: vpn }) });
  const join = (pe: string, change = {}): Route => sourceTreeJoin({ ...flow, upstream, originator: pe, ...change });
  const tunnel = rsvpTeP2mp({ p2mpId: PE1, tunnelId: vpn, extendedTunnelId: PE1, leafInfoRequired: true });
  const tree = sPmsi({ ...vrf(PE1, vpn), ...flow, tunnel });
  scenario[PE1].push(member(PE1), upstream, tree);
  scenario[PE2].push(member(PE2), join(PE2), leafAd(tree, { originator: PE2 }));
  // In the broken VPN, PE3 sends no leaf, and joins a second group with a target that no VRF of PE1 has.
  const strayJoin = join(PE3, { group: "232.2.2.2", targets: [`${PE1}:999`], lenient: true });
  scenario[PE3].push(member(PE3), join(PE3), vpn === 100 ? leafAd(tree, { originator: PE3 }) : strayJoin);
}
