// A healthy VPN from which each test departs in one way. PE1 has the source; PE2 and PE3 receive.
import {
  explain,
  intraAsIPmsi,
  leafAd,
  mldpP2mp,
  rsvpTeP2mp,
  sourceTreeJoin,
  sPmsi,
  vpnRoute,
} from "../../../runtime/mvpn/index.js";

export const [PE1, PE2, PE3, PE4] = ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4"];
export const FLOW = { source: "203.0.113.9", group: "232.5.5.5" };
export const RED = "64500:100";
export const BLUE = "64500:200";

/** Red is VRF 1 on every PE, and blue VRF 2. */
export const inBlue = (pe) => ({ rd: `${pe}:2`, targets: [BLUE] });
const inRed = (pe) => ({ rd: `${pe}:1`, targets: [RED] });
const from = (peer, route, family = "ipv4"): any => ({ family, route, peer });

const rsvp = (pe, options = {}) =>
  rsvpTeP2mp({ p2mpId: 1, tunnelId: 1, extendedTunnelId: pe, leafInfoRequired: true, ...options });

export const member = (pe, options: any = {}) =>
  from(pe, intraAsIPmsi({ ...inRed(pe), originator: pe, tunnel: mldpP2mp({ root: pe, lspId: 1 }), ...options }));

export const unicast = (pe, options: any = {}) => {
  const route = {
    ...inRed(pe),
    prefix: "203.0.113.0/24",
    label: 16,
    nextHop: pe,
    routeImport: `${pe}:1`,
    sourceAs: 64500,
  };
  return from(pe, vpnRoute({ ...route, ...options }), "vpn-ipv4");
};

export const join = (pe, options: any = {}, build = sourceTreeJoin) =>
  from(pe, build({ rd: `${PE1}:1`, sourceAs: 64500, ...FLOW, nextHop: pe, targets: [`${PE1}:1`], ...options }));

export const selective = (pe, options: any = {}) =>
  from(pe, sPmsi({ ...inRed(pe), ...FLOW, originator: pe, tunnel: rsvp(pe), ...options }));

export const leaf = (pe, { route }, options: any = {}) => from(pe, leafAd(route, { originator: pe, ...options }));

export const members = [member(PE1), member(PE2), member(PE3)];
export const tree = selective(PE1);
export const healthy = [...members, unicast(PE1), join(PE2), join(PE3), tree, leaf(PE2, tree), leaf(PE3, tree)];

/** Each finding as its code and router. */
export function found(routes, options?) {
  return explain(routes, options).findings.map(({ code, router }) => (router ? `${code} ${router}` : code));
}

export function flowsOf(routes, options?) {
  return explain(routes, options).vpns.flatMap(({ flows }) => flows);
}
