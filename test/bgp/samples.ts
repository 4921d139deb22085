// Values beside their bytes, which are laid out from the RFCs and not taken from the encoder.
import { RD, sized } from "./support.js";

const X = "yangcast-mvpn:";
const vpn = { "route-distinguisher": "0:64512:7" };
const pe = { "orig-route-ip": "10.0.0.1" };
const PE = "0a000001";
const V6 = "fd000000 00000000 00000000 00000009";
const V6_GROUP = "ff050000 00000000 00000000 00000003";
const source = { "multicast-source": "172.16.0.9" };
const flow = { ...source, "c-g-address": "239.0.0.3" };
const S = "20 ac100009";
const G = "20 ef000003";
const opaque = { "opaque-type": 1, opaque: "00:00:01:02" };
const OPAQUE = "01 0004 00000102";
const lsp = { "root-node-address": "10.0.0.9", "opaque-value": [opaque] };
const fec = { "fec-type": "p2mp", ...lsp };
const ROOTED = `0001 04 0a000009 0007 ${OPAQUE}`;
const FEC = `06 ${ROOTED}`;
const route = (type: string, body: string) => `${type} ${sized(body)}`;
const wildcard = (from: string, group: string) => ({
  [`${X}wildcard-s-pmsi-a-d`]: { ...vpn, "multicast-source": from, "multicast-group": group, ...pe },
});
const leaf = (key: object) => ({ "leaf-a-d": { ...key, "orig-route-ip": "10.0.0.2" } });
const globalFlow = { ...source, "multicast-group": "239.0.0.3", "ingress-pe": "10.0.0.1" };

export const ROUTES: [name: string, value: object, bytes: string][] = [
  ["intra-AS", { "intra-as-i-pmsi-a-d": { ...vpn, ...pe } }, route("01", RD + PE)],
  [
    "intra-AS with RD type 1 and an IPv6 originator",
    { "intra-as-i-pmsi-a-d": { "route-distinguisher": "255.1.2.3:65535", "orig-route-ip": "fd00::9" } },
    route("01", `0001 ff010203 ffff ${V6}`),
  ],
  [
    "inter-AS with RD type 2",
    { "inter-as-i-pmsi-a-d": { "route-distinguisher": "4294967295:0", "source-as": 4200000000 } },
    route("02", "0002 ffffffff 0000 fa56ea00"),
  ],
  ["S-PMSI", { "s-pmsi-a-d": { ...vpn, ...flow, ...pe } }, route("03", RD + S + G + PE)],
  [
    "S-PMSI for IPv6 from an IPv4 PE",
    { "s-pmsi-a-d": { ...vpn, "multicast-source": "fd00::9", "c-g-address": "ff05::3", ...pe } },
    route("03", `${RD} 80 ${V6} 80 ${V6_GROUP} ${PE}`),
  ],
  [
    "S-PMSI with an opaque group",
    { "s-pmsi-a-d": { ...vpn, ...source, "ldp-mp-opaque-value": opaque, ...pe } },
    route("03", `${RD} ${S} 07 ${OPAQUE} ${PE}`),
  ],
  [
    "an opaque group as long as an address length",
    {
      "s-pmsi-a-d": { ...vpn, ...source, "ldp-mp-opaque-value": { ...opaque, opaque: `00${":00".repeat(28)}` }, ...pe },
    },
    route("03", `${RD} ${S} fe 01 001d ${"00".repeat(29)} ${PE}`),
  ],
  ["(*,G)", wildcard("*", "239.0.0.3"), route("03", `${RD} 00 ${G} ${PE}`)],
  ["(S,*)", wildcard("172.16.0.9", "*"), route("03", `${RD} ${S} 00 ${PE}`)],
  ["(*,*-BIDIR)", wildcard("*", "*-bidir"), route("03", `${RD} 00 0800 ${PE}`)],
  [
    "leaf of an inter-AS route",
    leaf({ "inter-as-i-pmsi-a-d": { ...vpn, "source-as": 9 } }),
    route("04", `${route("02", `${RD} 00000009`)} 0a000002`),
  ],
  [
    "leaf of an S-PMSI route",
    leaf({ "s-pmsi-a-d": { ...vpn, ...flow, ...pe } }),
    route("04", `${route("03", RD + S + G + PE)} 0a000002`),
  ],
  [
    "leaf of an intra-AS route",
    leaf({ [`${X}intra-as-i-pmsi-a-d`]: { ...vpn, ...pe } }),
    route("04", `${route("01", RD + PE)} 0a000002`),
  ],
  ["leaf of (*,*)", leaf(wildcard("*", "*")), route("04", `${route("03", `${RD} 00 00 ${PE}`)} 0a000002`)],
  [
    "leaf in the global table",
    leaf({ [`${X}global-table`]: { "route-distinguisher": "0:0:0", ...globalFlow } }),
    route("04", `0000000000000000 04 ac100009 04 ef000003 ${PE} 0a000002`),
  ],
  [
    "leaf in the global table, with lengths in bits",
    leaf({
      [`${X}global-table`]: { "route-distinguisher": "raw:ffffffffffffffff", ...globalFlow, "lengths-in-bits": [null] },
    }),
    route("04", `ffffffffffffffff ${S} ${G} ${PE} 0a000002`),
  ],
  [
    "source active",
    { "source-active-a-d": { ...vpn, ...source, "multicast-group": "239.0.0.3" } },
    route("05", RD + S + G),
  ],
  [
    "shared tree join",
    { "shared-tree-join": { "c-multicast": { ...vpn, "source-as": 9, ...flow } } },
    route("06", `${RD} 00000009 ${S} ${G}`),
  ],
  [
    "source tree join with an extended opaque group",
    {
      "source-tree-join": {
        "c-multicast": {
          ...vpn,
          "source-as": 9,
          ...source,
          "ldp-mp-opaque-value": { "opaque-type": 255, "opaque-extended-type": 258, opaque: "ab" },
        },
      },
    },
    route("07", `${RD} 00000009 ${S} 06 ff 0102 0001 ab`),
  ],
  ["mLDP S-PMSI", { [`${X}mldp-s-pmsi-a-d`]: { ...vpn, fec, ...pe } }, route("43", RD + FEC + PE)],
  [
    "mLDP leaf",
    { [`${X}mldp-leaf-a-d`]: { "mldp-s-pmsi-a-d": { ...vpn, fec, ...pe }, "orig-route-ip": "10.0.0.2" } },
    route("44", `${route("43", RD + FEC + PE)} 0a000002`),
  ],
  [
    "mLDP leaf in the global table",
    { [`${X}mldp-leaf-a-d`]: { "global-table": { ...vpn, fec, "ingress-pe": "10.0.0.2" }, ...pe } },
    route("44", `${RD} ${FEC} 0a000002 ${PE}`),
  ],
  [
    "mLDP join",
    { [`${X}mldp-source-tree-join`]: { ...vpn, "source-as": 9, fec } },
    route("47", `${RD} 00000009 ${FEC}`),
  ],
  [
    "an unknown RD type",
    { [`${X}raw-route`]: { "route-type": 1, value: "00:06:01:02:03:04:05:06:0a:00:00:01" } },
    route("01", `0006 010203040506 ${PE}`),
  ],
];

const tunnel = (members: object) => ({ "pmsi-tunnel": { "leaf-information-required": false, ...members } });
const pmsi = (value: string) => `c0 16 ${sized(value)}`;
const tree = { "p-address": "10.0.0.1", "p-multicast-group": "239.0.0.3" };
const community = (member: string, value: unknown, transitive = true) => ({
  "extended-communities": [{ transitive, [member]: value }],
});
const extended = (value: string) => `c0 10 08 ${value}`;
const asSpecific = { "global-administrator": 64512, "local-administrator": "AAAABw==" };
const ipv4Specific = { "global-administrator": "10.0.0.1", "local-administrator": 7 };
const ipv4Binary = { "inet4-specific-extended-community-common": { ...ipv4Specific, "local-administrator": "AAc=" } };
const as4Specific = { "as-4-specific-common": { "as-number": 65536, "local-administrator": 7 } };
const ipv6Specific = { "global-administrator": "fd00::9", "local-administrator": 7 };
const RAW = `${X}raw-extended-community`;

export const ATTRIBUTES: [name: string, value: object, bytes: string][] = [
  ["MED", { "multi-exit-disc": { med: 4294967295 } }, "80 04 04 ffffffff"],
  ["local preference", { "local-pref": { pref: 0 } }, "40 05 04 00000000"],
  ["atomic aggregate", { "atomic-aggregate": {} }, "40 06 00"],
  ["aggregator", { aggregator: { "as-number": 65536, "network-address": "10.0.0.1" } }, `c0 07 08 00010000 ${PE}`],
  ["communities", { communities: [{ "as-number": 65535, semantics: 65281 }] }, "c0 08 04 ffff ff01"],
  ["originator", { "originator-id": { originator: "10.0.0.1" } }, `80 09 04 ${PE}`],
  ["clusters", { "cluster-id": { cluster: ["10.0.0.1", "0.0.0.0"] } }, `80 0a 08 ${PE} 00000000`],
  ["AIGP", { aigp: { "aigp-tlv": { metric: "18446744073709551614" } } }, "80 1a 0b 01 000b fffffffffffffffe"],
  [
    "AIGP with another TLV",
    { "unrecognized-attributes": [{ partial: false, transitive: false, type: 26, value: "AgAECQ==" }] },
    "80 1a 04 02 0004 09",
  ],
  [
    "a long unknown attribute",
    { "unrecognized-attributes": [{ partial: true, transitive: true, type: 200, value: "A".repeat(400) }] },
    `f0 c8 012c ${"00".repeat(300)}`,
  ],
  [
    "a partial known attribute",
    { communities: [{ "as-number": 1, semantics: 2 }], [`${X}partial-attributes`]: [8] },
    "e0 08 04 0001 0002",
  ],
  ["no tunnel", tunnel({ "leaf-information-required": true }), pmsi("01 00 000000")],
  ["other tunnel flags", tunnel({ [`${X}other-flags`]: 0xa0 }), pmsi("a0 00 000000")],
  ["label low bits", tunnel({ "mpls-label": 1048575, [`${X}label-low-bits`]: 1 }), pmsi("00 00 fffff1")],
  [
    "RSVP-TE",
    tunnel({ "rsvp-te-p2mp-lsp": { "p2mp-id": 5, "tunnel-id": 6, "extended-tunnel-id": "10.0.0.1" } }),
    pmsi(`00 01 000000 00000005 0000 0006 ${PE}`),
  ],
  [
    "mLDP P2MP",
    tunnel({ "mldp-p2mp-lsp": { "address-family": "bgp-types:ipv4-address-family", ...lsp } }),
    pmsi(`00 02 000000 ${FEC}`),
  ],
  ["PIM-SSM", tunnel({ "mpls-label": 16, "pim-ssm-tree": tree }), pmsi(`00 03 000100 ${PE} ef000003`)],
  ["PIM-SM", tunnel({ "pim-sm-tree": tree }), pmsi(`00 04 000000 ${PE} ef000003`)],
  ["BIDIR-PIM", tunnel({ "bidir-pim-tree": tree }), pmsi(`00 05 000000 ${PE} ef000003`)],
  [
    "ingress replication",
    tunnel({ "ingress-replication": { "receiving-endpoint-address": "10.0.0.1" } }),
    pmsi(`00 06 000000 ${PE}`),
  ],
  ["MP2MP without a root", tunnel({ "mldp-mp2mp-lsp": opaque }), pmsi(`00 07 000000 ${OPAQUE}`)],
  [
    "MP2MP",
    tunnel({ [`${X}rooted-mldp-mp2mp-lsp`]: { "fec-type": "mp2mp-downstream", ...lsp } }),
    pmsi(`00 07 000000 08 ${ROOTED}`),
  ],
  [
    "transport tunnel",
    tunnel({ [`${X}transport-tunnel`]: { "source-pe": "10.0.0.1", "local-number": "00:00:00:2a" } }),
    pmsi(`00 08 000000 ${PE} 0000002a`),
  ],
  [
    "BIER, whose family is its own",
    tunnel({ "mpls-label": 16, [`${X}bier`]: { "sub-domain": 2, "bfr-id": 3, "bfr-prefix": "fd00::9" } }),
    pmsi(`00 0b 000100 02 0003 ${V6}`),
  ],
  [
    "another assigned tunnel",
    tunnel({ [`${X}other-tunnel`]: { "tunnel-type": 12, identifier: "01:02" } }),
    pmsi("00 0c 000000 0102"),
  ],
  [
    "PE labels",
    {
      "pe-distinguisher-labels-attribute": {
        "pe-distinguisher-label-attribute": [
          { "pe-address": "10.0.0.1", "mpls-label": 0 },
          { "pe-address": "10.0.0.2", "mpls-label": 17, [`${X}label-low-bits`]: 1 },
        ],
      },
    },
    `c0 1b 0e ${PE} 000000 0a000002 000111`,
  ],
  ["AS specific", community("as-specific-extended-community", asSpecific), extended("0000 fc00 00000007")],
  ["route target", community("route-target-extended-community", asSpecific), extended("0002 fc00 00000007")],
  ["route origin", community("route-origin-extended-community", asSpecific, false), extended("4003 fc00 00000007")],
  ["IPv4 specific", community("inet4-specific-extended-community", ipv4Binary), extended(`0100 ${PE} 0007`)],
  ["IPv4 route target", community("route-target-ipv4", ipv4Specific), extended(`0102 ${PE} 0007`)],
  ["IPv4 route origin", community("route-origin-ipv4", ipv4Specific), extended(`0103 ${PE} 0007`)],
  ["VRF route import", community("vrf-route-import-extended-community", ipv4Binary), extended(`010b ${PE} 0007`)],
  ["AS4 route target", community("as-4-route-target-extended-community", as4Specific), extended("0202 00010000 0007")],
  ["AS4 route origin", community("as-4-route-origin-extended-community", as4Specific), extended("0203 00010000 0007")],
  ["AS4 generic", community("as-4-generic-spec-extended-community", as4Specific), extended("0204 00010000 0007")],
  [
    "source AS",
    community("source-as-extended-community", { "global-administrator": 9 }),
    extended("0009 0009 00000000"),
  ],
  [
    "source AS 4",
    community("source-as-4-extended-community", { "global-administrator": 65536 }),
    extended("0209 00010000 0000"),
  ],
  ["opaque", community("opaque-extended-community", { value: "AQIDBAUG" }), extended("0300 010203040506")],
  [
    "encapsulation",
    community("encapsulation-extended-community", { "tunnel-type": "vxlan" }),
    extended("030c 00000000 0008"),
  ],
  [
    "link bandwidth",
    community("link-bandwidth-extended-community", { bandwidth: "P4AAAA==" }, false),
    extended("4004 5ba0 3f800000"),
  ],
  [
    "link bandwidth with its AS",
    community("link-bandwidth-extended-community", { bandwidth: "P4AAAA==", [`${X}as-number`]: 9 }, false),
    extended("4004 0009 3f800000"),
  ],
  ["an unknown community", community(RAW, "43:99:01:02:03:04:05:06", false), extended("4399 010203040506")],
  ["source AS with a local part", community(RAW, "00:09:00:09:00:00:00:01"), extended("0009 0009 00000001")],
  ["an unknown encapsulation", community(RAW, "03:0c:00:00:00:00:00:13"), extended("030c 00000000 0013")],
  [
    "IPv6 communities",
    {
      [`${X}ipv6-extended-communities`]: [
        { transitive: true, "route-target": ipv6Specific },
        { transitive: false, "route-origin": ipv6Specific },
        { transitive: true, "vrf-route-import": ipv6Specific },
        { transitive: true, raw: `00:12${":00".repeat(18)}` },
      ],
    },
    `c0 19 50 0002 ${V6} 0007 4003 ${V6} 0007 000b ${V6} 0007 0012 ${"00".repeat(18)}`,
  ],
];
