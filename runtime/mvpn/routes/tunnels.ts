// Builders for the PMSI Tunnel attribute.
import type { AnyTunnel, PmsiTunnel, TunnelBody } from "../../bgp/model.js";
import { addressSize, IPV4_SIZE, parseIpv4 } from "../../bgp/octets/address.js";
import { alternatives } from "../../yang/text.js";
import { ADDRESS, Arguments, BOOLEAN, HEX, integerUpTo, type Kind, textKind } from "./arguments.js";
import { buildFec, buildOpaqueValue } from "./lsp.js";
import { MAX_LABEL, MAX_UINT8, MAX_UINT16, MAX_UINT32 } from "./notation.js";
import type { TunnelFields, TunnelFlags } from "./summary.js";

type TunnelType = keyof TunnelFields;

export type TunnelOptions<Type extends TunnelType> = Readonly<
  (Type extends "rsvp-te-p2mp"
    ? Omit<TunnelFields[Type], "p2mpId"> & { p2mpId: number | string }
    : TunnelFields[Type]) &
    Partial<TunnelFlags> & { type?: Type; lenient?: boolean }
>;

export const LABEL: Kind<number> = integerUpTo(MAX_LABEL);

/** Routers print it as an address as often as a number. */
const P2MP_ID: Kind<number> = {
  expected: `a whole number from 0 to ${MAX_UINT32}, or an IPv4 address`,
  parse: (given) => integerUpTo(MAX_UINT32).parse(typeof given === "string" ? parseIpv4(given) : given),
};

const IDENTIFIERS: Readonly<Record<TunnelType, (options: Arguments) => AnyTunnel>> = {
  none: () => ({}),
  "rsvp-te-p2mp": (options) => ({
    "rsvp-te-p2mp-lsp": {
      "p2mp-id": options.required("p2mpId", P2MP_ID),
      "tunnel-id": options.required("tunnelId", integerUpTo(MAX_UINT16)),
      "extended-tunnel-id": options.required("extendedTunnelId", ADDRESS),
    },
  }),
  "mldp-p2mp": (options) => {
    const root = options.required("root", ADDRESS);
    const family = `bgp-types:ipv${addressSize(root) === IPV4_SIZE ? 4 : 6}-address-family` as const;
    const opaque = buildOpaqueValue(options);
    return { "mldp-p2mp-lsp": { "address-family": family, "root-node-address": root, "opaque-value": opaque } };
  },
  "pim-ssm": (options) => ({ "pim-ssm-tree": pimTree(options, "root") }),
  "pim-sm": (options) => ({ "pim-sm-tree": pimTree(options, "sender") }),
  "bidir-pim": (options) => ({ "bidir-pim-tree": pimTree(options, "sender") }),
  "ingress-replication": (options) => ({
    "ingress-replication": { "receiving-endpoint-address": options.required("endpoint", ADDRESS) },
  }),
  "mldp-mp2mp": (options) => {
    if (options.has("root")) return { "yangcast-mvpn:rooted-mldp-mp2mp-lsp": buildFec(options, "mp2mp-downstream") };
    options.rejectedByRouters("root", "is missing, which gives a form that only OpenDaylight reads");
    const [element, ...others] = buildOpaqueValue(options);
    if (others.length > 0) options.fail("opaque", "can have only one element when there is no root");
    return { "mldp-mp2mp-lsp": element };
  },
  transport: (options) => ({
    "yangcast-mvpn:transport-tunnel": {
      "source-pe": options.required("sourcePe", ADDRESS),
      "local-number": options.required("localNumber", HEX),
    },
  }),
  bier: (options) => {
    if (!options.optional("label", LABEL)) options.rejectedByRouters("label", "must be given, and not 0, for BIER");
    return {
      "yangcast-mvpn:bier": {
        "sub-domain": options.required("subDomain", integerUpTo(MAX_UINT8)),
        "bfr-id": options.required("bfrId", integerUpTo(MAX_UINT16)),
        "bfr-prefix": options.required("bfrPrefix", ADDRESS),
      },
    };
  },
  other: (options) => ({
    "yangcast-mvpn:other-tunnel": {
      "tunnel-type": options.required("tunnelType", integerUpTo(MAX_UINT8)),
      identifier: options.required("identifier", HEX),
    },
  }),
};

const TYPES = Object.keys(IDENTIFIERS) as TunnelType[];
const TUNNEL_TYPE = textKind(alternatives(TYPES), (text) => TYPES.find((type) => type === text));

function pimTree(options: Arguments, name: string): TunnelBody<"pim-ssm-tree"> {
  const address = options.required(name, ADDRESS);
  const group = options.group("group");
  if (addressSize(address) !== addressSize(group)) options.fail("group", `must be of the family of ${name}`);
  return { "p-address": address, "p-multicast-group": group };
}

/** From a tunnel's summary, or from a builder's options if `type` is given. */
export function buildTunnel(options: Arguments, type: TunnelType = options.required("type", TUNNEL_TYPE)): PmsiTunnel {
  if ((options.raw("type") ?? type) !== type) options.fail("type", `must be ${type}, or be left out`);
  const tunnel: AnyTunnel = { "leaf-information-required": options.optional("leafInfoRequired", BOOLEAN) ?? false };
  const label = options.optional("label", LABEL);
  if (label) tunnel["mpls-label"] = label;
  const otherFlags = options.optional("otherFlags", integerUpTo(MAX_UINT8));
  if (otherFlags && otherFlags % 2 === 1)
    options.fail("otherFlags", "must be even: its lowest bit is leafInfoRequired");
  if (otherFlags) tunnel["yangcast-mvpn:other-flags"] = otherFlags;
  const lowBits = options.optional("labelLowBits", integerUpTo(0xf));
  if (lowBits) tunnel["yangcast-mvpn:label-low-bits"] = lowBits;
  return { ...tunnel, ...IDENTIFIERS[type](options) } as PmsiTunnel;
}

function build(caller: string, type: TunnelType, given: object): PmsiTunnel {
  return new Arguments(caller, given).read((options) => buildTunnel(options, type));
}

/** Tunnel type 0: no tunnel, for a route that only asks for leaves. */
export function noTunnel(options: TunnelOptions<"none"> = {}): PmsiTunnel {
  return build("noTunnel", "none", options);
}

export function rsvpTeP2mp(options: TunnelOptions<"rsvp-te-p2mp">): PmsiTunnel {
  return build("rsvpTeP2mp", "rsvp-te-p2mp", options);
}

export function mldpP2mp(options: TunnelOptions<"mldp-p2mp">): PmsiTunnel {
  return build("mldpP2mp", "mldp-p2mp", options);
}

export function pimSsm(options: TunnelOptions<"pim-ssm">): PmsiTunnel {
  return build("pimSsm", "pim-ssm", options);
}

export function pimSm(options: TunnelOptions<"pim-sm">): PmsiTunnel {
  return build("pimSm", "pim-sm", options);
}

export function bidirPim(options: TunnelOptions<"bidir-pim">): PmsiTunnel {
  return build("bidirPim", "bidir-pim", options);
}

export function ingressReplication(options: TunnelOptions<"ingress-replication"> & { endpoint: string }): PmsiTunnel {
  return build("ingressReplication", "ingress-replication", options);
}

export function mldpMp2mp(options: TunnelOptions<"mldp-mp2mp">): PmsiTunnel {
  return build("mldpMp2mp", "mldp-mp2mp", options);
}

/** Tunnel type 8 (RFC 7524, section 14.1). */
export function transportTunnel(options: TunnelOptions<"transport">): PmsiTunnel {
  return build("transportTunnel", "transport", options);
}

export function bier(options: TunnelOptions<"bier">): PmsiTunnel {
  return build("bier", "bier", options);
}
