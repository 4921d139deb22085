// A network of any size, for the page's tests and the benchmark. In each VPN, every PE sends some flows and joins others'.
import {
  intraAsIPmsi,
  leafAd,
  mldpP2mp,
  rsvpTeP2mp,
  sourceTreeJoin,
  sPmsi,
  vpnRoute,
} from "../../runtime/mvpn/index.js";

const peAddress = (pe: number) => `10.0.${pe >> 8}.${pe & 255}`;

/** Each flow has `receivers` joins and as many leaves, but for those that `lacksLeaf`. */
export function* vpnRoutes(
  vpn: number,
  { pes, flows, receivers, lacksLeaf = (_flow: number, _receiver: number): boolean => false },
) {
  const vrf = (pe) => ({ rd: `${peAddress(pe)}:${vpn}`, originator: peAddress(pe), targets: [`64500:${vpn}`] });
  const from = (pe, route, family = "ipv4"): any => ({ family, route, peer: peAddress(pe) });
  const sites = [];
  for (let pe = 1; pe <= pes; pe++) {
    yield from(pe, intraAsIPmsi({ ...vrf(pe), tunnel: mldpP2mp({ root: peAddress(pe), lspId: vpn }) }));
    const routeImport = `${peAddress(pe)}:${vpn}`;
    sites[pe] = vpnRoute({
      ...vrf(pe),
      prefix: `172.${16 + (pe >> 8)}.${pe & 255}.0/24`,
      label: 16 + vpn,
      routeImport,
      sourceAs: 64500,
    });
    yield from(pe, sites[pe], "vpn-ipv4");
  }
  for (let index = 0; index < flows; index++) {
    const sender = 1 + (index % pes);
    const flow = { source: `172.${16 + (sender >> 8)}.${sender & 255}.9`, group: `232.1.${index >> 8}.${index & 255}` };
    const tunnel = rsvpTeP2mp({
      p2mpId: vpn,
      tunnelId: index,
      extendedTunnelId: peAddress(sender),
      leafInfoRequired: true,
    });
    const tree = sPmsi({ ...vrf(sender), ...flow, tunnel });
    yield from(sender, tree);
    for (let receiver = 0; receiver < receivers; receiver++) {
      const pe = 1 + ((sender + receiver) % pes);
      yield from(pe, sourceTreeJoin({ ...flow, upstream: sites[sender], originator: peAddress(pe) }));
      if (!lacksLeaf(index, receiver)) yield from(pe, leafAd(tree, { originator: peAddress(pe) }));
    }
  }
}

/** 500 VPNs, of which the first has 200 PEs. Two of that one's receivers send no leaf, as does one in every 50th VPN. */
export function* largeNetwork() {
  yield* vpnRoutes(1, { pes: 200, flows: 20, receivers: 120, lacksLeaf: (flow, at) => flow === 0 && at % 70 === 5 });
  for (let vpn = 2; vpn <= 500; vpn++) {
    yield* vpnRoutes(vpn, { pes: 3, flows: 1, receivers: 2, lacksLeaf: (_, at) => vpn % 50 === 0 && at === 0 });
  }
}
