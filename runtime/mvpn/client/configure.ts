// The speaker and its neighbors as the OpenConfig tree holds them.
import type { Bgp_Global } from "../../../generated/bgp-openconfig-extensions.js";
import { FAMILY, MVPN_FAMILIES, ROUTE_FAMILIES } from "../../bgp/families.js";
import type { RouteFamily } from "../../bgp/model.js";
import { parseIpv4 } from "../../bgp/octets/address.js";
import { peerGroupPath } from "../../odl/dialect.js";
import { alternatives } from "../../yang/text.js";
import { ADDRESS, Arguments, BOOLEAN, integerUpTo, type Kind, TEXT, textKind } from "../routes/arguments.js";
import { AS_NUMBER } from "../routes/communities.js";
import { MAX_UINT16 } from "../routes/notation.js";
import type { NeighborTree } from "../tables/speakers.js";

export interface SpeakerOptions {
  readonly as: number;
  readonly routerId: string;
  /** The default is both MCAST-VPN families. */
  readonly families?: readonly RouteFamily[];
  readonly clusterId?: string;
}

export interface NeighborOptions {
  readonly address: string;
  /** The default is the speaker's. */
  readonly as?: number;
  /** The default is the speaker's, or the peer group's. */
  readonly families?: readonly RouteFamily[];
  readonly peerGroup?: string;
  /** The neighbor's TCP port. */
  readonly port?: number;
  /** Waits for the neighbor to connect. */
  readonly passive?: boolean;
  readonly reflectorClient?: boolean;
  /** Seconds. */
  readonly holdTime?: number;
  /** Signs the session with TCP MD5. */
  readonly password?: string;
}

type AfiSafiName = (typeof FAMILY)[RouteFamily]["afiSafiName"];
type AfiSafis = { "afi-safi": { "afi-safi-name": AfiSafiName; config: { "afi-safi-name": AfiSafiName } }[] };

export const ROUTE_FAMILY = textKind(alternatives(ROUTE_FAMILIES), (text) =>
  ROUTE_FAMILIES.find((each) => each === text),
);
export const IPV4_ADDRESS = textKind("an IPv4 address", (text) => (parseIpv4(text) < 0 ? undefined : text));
/** RFC 4271, section 4.2. */
const HOLD_TIME: Kind<number> = {
  expected: `0, or a whole number from 3 to ${MAX_UINT16}`,
  parse: (given) => (given === 1 || given === 2 ? undefined : integerUpTo(MAX_UINT16).parse(given)),
};

/** Here and for a neighbor, what exists gets no defaults, so that only what is given changes. */
export function globalTree(given: SpeakerOptions, isNew: boolean): Bgp_Global {
  return new Arguments("configureSpeaker", given).read((options) => ({
    config: {
      as: options.required("as", AS_NUMBER),
      "router-id": options.required("routerId", IPV4_ADDRESS),
      "route-reflector-cluster-id": options.optional("clusterId", IPV4_ADDRESS),
    },
    "afi-safis": afiSafis(options.list("families", ROUTE_FAMILY) ?? (isNew ? MVPN_FAMILIES : [])),
  }));
}

export function neighborTree(given: NeighborOptions, speaker: Bgp_Global, isNew: boolean): NeighborTree {
  return new Arguments("addNeighbor", given).read((options) => {
    const as = options.optional("as", AS_NUMBER);
    const group = options.optional("peerGroup", TEXT);
    // OpenDaylight does not give a neighbor its speaker's families, and does not tell its type from its AS.
    const inherited = isNew && group === undefined ? familiesOf(speaker) : [];
    return {
      "neighbor-address": options.required("address", ADDRESS),
      config: unlessEmpty({
        "peer-as": as,
        "peer-type": as === undefined ? undefined : as === speaker.config?.as ? "INTERNAL" : "EXTERNAL",
        "peer-group": group && peerGroupPath(group),
        "auth-password": passwordOf(options),
      } as const),
      transport: configured({
        "remote-port": options.optional("port", integerUpTo(MAX_UINT16)),
        "passive-mode": options.optional("passive", BOOLEAN),
      }),
      timers: configured({ "hold-time": options.optional("holdTime", HOLD_TIME)?.toString() }),
      "route-reflector": configured({ "route-reflector-client": options.optional("reflectorClient", BOOLEAN) }),
      "afi-safis": afiSafis(options.list("families", ROUTE_FAMILY) ?? inherited),
    };
  });
}

/** The message of a refused argument quotes it, which this one's must not. */
function passwordOf(options: Arguments): string | undefined {
  const password = options.raw("password");
  return password === undefined || typeof password === "string" ? password : options.fail("password", "must be text");
}

function familiesOf(speaker: Bgp_Global): RouteFamily[] {
  const names = speaker["afi-safis"]?.["afi-safi"]?.map((entry) => entry["afi-safi-name"]) ?? [];
  return ROUTE_FAMILIES.filter((family) => names.includes(FAMILY[family].afiSafiName));
}

function afiSafis(families: readonly RouteFamily[]): AfiSafis | undefined {
  const names = [...new Set(families)].map((family) => ({ "afi-safi-name": FAMILY[family].afiSafiName }));
  return names.length > 0 ? { "afi-safi": names.map((name) => ({ ...name, config: name })) } : undefined;
}

function configured<Config extends object>(config: Config): { config: Config } | undefined {
  return unlessEmpty(config) && { config };
}

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.values(value).some((member) => member !== undefined) ? value : undefined;
}
