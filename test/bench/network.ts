// A seeded provider network: 400 PEs behind two tiers of reflectors, 2,000 VPNs, and some sites in other ASes.
// Route number `index` depends only on that number and the seed, and no two of a family have the same NLRI.

const SEED = Number(process.env.BENCH_SEED ?? 6514);
const PE_COUNT = 400;
const VPN_COUNT = 2000;
const LOCAL_AS = 64500;
export const VPN_ROUTES_PER_UPDATE = 5;

type Version = "ipv4" | "ipv6";

/** Random numbers for one item of one kind (mulberry32). */
function dice(index: number, kind: number) {
  let state = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(SEED + kind, 0x85ebca6b);
  const below = (limit: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    percent: (share: number) => below(100) < share,
    /** A key of `shares`, whose values add up to 100. */
    pick(shares: Record<string, number>) {
      let left = below(100);
      return Object.keys(shares).find((name) => (left -= shares[name]) < 0);
    },
    some: <Item>(least: number, most: number, make: (at: number) => Item) =>
      Array.from({ length: least + below(most - least + 1) }, (_, at) => make(at)),
  };
}
type Dice = ReturnType<typeof dice>;

export function address(network: number, host: number) {
  return [network, (host >>> 16) & 0xff, (host >>> 8) & 0xff, host & 0xff].join(".");
}

/** No group is zero, so the text is canonical. */
const groupsOf = (number: number) => `${(1 + (number >>> 12)).toString(16)}:${(1 + (number & 0xfff)).toString(16)}`;
const hexOf = (value: number) =>
  value
    .toString(16)
    .padStart(8, "0")
    .replace(/..(?!$)/g, "$&:");
const base64Of = (value: number, size: number) =>
  Buffer.from(hexOf(value).replaceAll(":", ""), "hex").subarray(-size).toString("base64");

/** One VPN on one PE. */
function site(random: Dice) {
  const [number, vpn] = [random.below(PE_COUNT), 1 + random.below(VPN_COUNT)];
  const pe = address(10, 1 + number);
  // A PE in eight has an IPv6 core.
  return { number, vpn, pe, router: number % 8 === 7 ? `2001:db8:ffff::${(1 + number).toString(16)}` : pe };
}
type Site = ReturnType<typeof site>;

function distinguisher({ pe, vpn, number }: Site) {
  return [`${pe}:${vpn}`, `0:${LOCAL_AS}:${vpn * 1000 + number}`, `${4_200_000_000 + number}:${vpn}`][vpn % 3];
}

function target(vpn: number) {
  if (vpn % 5 === 0) {
    const common = { "as-number": 4_200_000_000, "local-administrator": vpn };
    return { transitive: true, "as-4-route-target-extended-community": { "as-4-specific-common": common } };
  }
  const value = { "global-administrator": LOCAL_AS, "local-administrator": base64Of(vpn, 4) };
  return { transitive: true, "route-target-extended-community": value };
}

const targets = (random: Dice, { vpn }: Site) => random.some(1, 3, (at) => target(vpn + at));

function addressTarget(pe: string, number: number) {
  return { transitive: true, "route-target-ipv4": { "global-administrator": pe, "local-administrator": number } };
}

function upstreamCommunities({ pe, vpn }: Site) {
  const common = { "global-administrator": pe, "local-administrator": base64Of(vpn, 2) };
  return [
    { transitive: true, "vrf-route-import-extended-community": { "inet4-specific-extended-community-common": common } },
    { transitive: true, "source-as-extended-community": { "global-administrator": LOCAL_AS } },
  ];
}

function pathAttributes(random: Dice, { pe }: Site, nextHop: string, communities: object[]) {
  const firstAs = 65000 + random.below(400);
  const path = () => random.some(1, 4, (at) => (random.percent(25) ? 4_200_001_000 : 0) + firstAs + at);
  const community = (at: number) => ({ "as-number": LOCAL_AS, semantics: 100 * at + random.below(100) });
  return {
    origin: { value: random.percent(80) ? "igp" : "incomplete" },
    ...(random.percent(40) && { "as-path": { segments: [{ "as-sequence": path() }] } }),
    [nextHop.includes(":") ? "ipv6-next-hop" : "ipv4-next-hop"]: { global: nextHop },
    ...(random.percent(40) && { "multi-exit-disc": { med: random.below(200) } }),
    "local-pref": { pref: random.percent(80) ? 100 : 200 },
    ...(random.percent(50) && { communities: random.some(1, 3, community) }),
    "extended-communities": communities,
    ...(random.percent(70) && {
      "originator-id": { originator: pe },
      "cluster-id": { cluster: random.some(1, 2, (at) => `10.254.${at}.${1 + random.below(4)}`) },
    }),
  };
}

const TUNNELS = { mldp: 28, rsvp: 20, ingress: 18, ssm: 16, sm: 5, bidir: 3, mp2mp: 4, bier: 3, none: 3 };

function tunnel(random: Dice, { router, number }: Site, index: number, forOdl: boolean) {
  const isIpv6 = router.includes(":");
  const flags = (required: boolean) => ({ "leaf-information-required": required });
  const label = { "mpls-label": 16 + random.below(1_000_000) };
  const opaque = { "root-node-address": router, "opaque-value": [{ "opaque-type": 1, opaque: hexOf(index) }] };
  const tree = (network: number) => ({
    "p-address": router,
    "p-multicast-group": isIpv6 ? `ff3e::${groupsOf(index)}` : address(network, index),
  });
  const kind = random.pick(TUNNELS);
  // OpenDaylight's model has neither of these two, and it holds them as no tunnel.
  switch (forOdl && (kind === "mp2mp" || kind === "bier") ? "none" : kind) {
    case "mldp": {
      const family = `bgp-types:ipv${isIpv6 ? 6 : 4}-address-family`;
      return { ...flags(false), "mldp-p2mp-lsp": { "address-family": family, ...opaque } };
    }
    case "rsvp": {
      const lsp = { "p2mp-id": index, "tunnel-id": random.below(65536), "extended-tunnel-id": router };
      return { ...flags(true), "rsvp-te-p2mp-lsp": lsp };
    }
    case "ingress":
      return { ...flags(true), ...label, "ingress-replication": { "receiving-endpoint-address": router } };
    case "ssm":
      return { ...flags(false), "pim-ssm-tree": tree(232) };
    case "sm":
      return { ...flags(false), "pim-sm-tree": tree(239) };
    case "bidir":
      return { ...flags(false), "bidir-pim-tree": tree(238) };
    case "mp2mp":
      return { ...flags(false), "yangcast-mvpn:rooted-mldp-mp2mp-lsp": { "fec-type": "mp2mp-downstream", ...opaque } };
    case "bier":
      return {
        ...flags(true),
        ...label,
        "yangcast-mvpn:bier": { "sub-domain": 0, "bfr-id": 1 + number, "bfr-prefix": router },
      };
    default:
      return flags(true);
  }
}

const ROUTE_TYPES = { intra: 18, inter: 3, selective: 22, leaf: 15, active: 8, shared: 7, source: 27 };

/** An MCAST-VPN route. With `forOdl`, it has only the nodes of OpenDaylight's modules. */
export function mixedRoute(index: number, version: Version = "ipv4", forOdl = false): any {
  const random = dice(index, 1);
  const [sender, upstream] = [site(random), site(random)];
  const source = version === "ipv4" ? address(172, index) : `2001:db8:${groupsOf(index)}::a`;
  const group = (ipv4: number, ipv6: string) =>
    version === "ipv4" ? address(ipv4, random.below(1 << 20)) : `${ipv6}::${groupsOf(random.below(1 << 20))}`;
  const flow = (of: Site) => ({ "route-distinguisher": distinguisher(of), "multicast-source": source });
  const selective = (of: Site) => ({
    "s-pmsi-a-d": { ...flow(of), "c-g-address": group(232, "ff3e"), "orig-route-ip": of.router },
  });
  const join = (joined: string) => ({
    "c-multicast": { ...flow(upstream), "source-as": LOCAL_AS, "c-g-address": joined },
  });
  const made = (nlri: object, communities: object[], hasTunnel: boolean) => ({
    "route-key": `r${index}`,
    "path-id": 0,
    ...nlri,
    attributes: {
      ...pathAttributes(random, sender, sender.router, communities),
      ...(hasTunnel && { "pmsi-tunnel": tunnel(random, sender, index, forOdl) }),
    },
  });
  // These two have no flow, so the route distinguisher alone tells them apart.
  const vrf = {
    "route-distinguisher": index % 2 ? `0:${LOCAL_AS}:${index}` : `${address(10, index >>> 8)}:${index & 0xff}`,
  };
  switch (random.pick(ROUTE_TYPES)) {
    case "intra":
      return made({ "intra-as-i-pmsi-a-d": { ...vrf, "orig-route-ip": sender.router } }, targets(random, sender), true);
    case "inter":
      return made(
        { "inter-as-i-pmsi-a-d": { ...vrf, "source-as": 65000 + sender.number } },
        targets(random, sender),
        true,
      );
    case "selective":
      return made(selective(sender), targets(random, sender), true);
    case "leaf": {
      const leaf = { ...selective(upstream), "orig-route-ip": sender.router };
      return made({ "leaf-a-d": leaf }, [addressTarget(upstream.pe, 0)], false);
    }
    case "active": {
      const active = { ...flow(sender), "multicast-group": group(239, "ff05") };
      return made({ "source-active-a-d": active }, targets(random, sender), false);
    }
    case "shared":
      return made({ "shared-tree-join": join(group(239, "ff05")) }, [addressTarget(upstream.pe, upstream.vpn)], false);
    default:
      return made({ "source-tree-join": join(group(232, "ff3e")) }, [addressTarget(upstream.pe, upstream.vpn)], false);
  }
}

/** A VPN-IP route of SAFI 128. Five in a row share their attributes, and half of the PEs give each its own label. */
export function vpnRoute(index: number, version: Version = "ipv4"): any {
  const random = dice(Math.floor(index / VPN_ROUTES_PER_UPDATE), 2);
  const from = site(random);
  const communities = [...targets(random, from), ...upstreamCommunities(from)];
  const length = [24, 24, 24, 26, 28, 30, 32][dice(index, 3).below(7)];
  const network = [16 + (index >>> 16), (index >>> 8) & 0xff, index & 0xff, 0].join(".");
  return {
    "route-key": `v${index}`,
    "path-id": 0,
    "route-distinguisher": distinguisher(from),
    prefix: version === "ipv4" ? `${network}/${length}` : `2001:db8:${groupsOf(index)}::/64`,
    "label-stack": [{ "label-value": 16 + (from.number % 2 ? from.vpn : index % 1_000_000) }],
    attributes: pathAttributes(random, from, version === "ipv4" ? from.pe : `::ffff:${from.pe}`, communities),
  };
}

/** What MCAST-VPN UPDATE number `index` says: a quarter are about IPv6 customers, and a tenth withdraw their route. */
export function mixedUpdate(index: number) {
  const random = dice(index, 4);
  const family: Version = random.percent(25) ? "ipv6" : "ipv4";
  return { family, withdraws: random.percent(10), route: mixedRoute(index, family) };
}
