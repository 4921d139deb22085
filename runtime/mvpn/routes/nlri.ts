// Builds the NLRI of each MCAST-VPN route type from its fields in routers' notation.
import type { AnyNlri, NlriBody, OpaqueElement } from "../../bgp/model.js";
import { ANY, ANY_BIDIR } from "../../bgp/nlri/route-types.js";
import { addressSize, isMulticast, isSourceSpecific } from "../../bgp/octets/address.js";
import { quote } from "../../yang/text.js";
import { ADDRESS, type Arguments, type Kind, OBJECT, TEXT, textKind } from "./arguments.js";
import { AS_NUMBER } from "./communities.js";
import { buildFec, buildOpaqueElement } from "./lsp.js";
import { parseOpaque, rdToModel } from "./notation.js";

type Flow = { "multicast-source": string } & ({ "c-g-address": string } | { "ldp-mp-opaque-value": OpaqueElement });

export const ANY_RD: Kind<string> = textKind(
  "a route distinguisher such as 64500:1, 192.0.2.1:1 or, for type 2, 64500L:1",
  rdToModel,
);

/** OpenDaylight's nodes hold only the three assigned types. */
export const RD: Kind<string> = textKind(ANY_RD.expected, (text) =>
  text.startsWith("raw:") ? undefined : rdToModel(text),
);

export function intraAsNlri(options: Arguments): NlriBody<"intra-as-i-pmsi-a-d"> {
  return { "route-distinguisher": options.required("rd", RD), ...originator(options) };
}

export function interAsNlri(options: Arguments): NlriBody<"inter-as-i-pmsi-a-d"> {
  return { "route-distinguisher": options.required("rd", RD), "source-as": options.required("sourceAs", AS_NUMBER) };
}

export function selectiveNlri(options: Arguments): AnyNlri {
  if (options.has("fec")) return { "yangcast-mvpn:mldp-s-pmsi-a-d": { ...mldpFlow(options), ...originator(options) } };
  if (isWildcard(options.raw("source")) || isWildcard(options.raw("group"))) {
    return { "yangcast-mvpn:wildcard-s-pmsi-a-d": { ...wildcardFlow(options), ...originator(options) } };
  }
  return {
    "s-pmsi-a-d": { "route-distinguisher": options.required("rd", RD), ...flow(options), ...originator(options) },
  };
}

export function sourceActiveNlri(options: Arguments): NlriBody<"source-active-a-d"> {
  const rd = options.required("rd", RD);
  const source = sourceOf(options);
  const group = groupOf(options, source);
  if (isSourceSpecific(group)) {
    options.rejectedByRouters("group", `must be outside the source-specific range, not ${quote(group)}`);
  }
  return { "route-distinguisher": rd, "multicast-source": source, "multicast-group": group };
}

export function joinNlri(options: Arguments, rd: string, sourceAs: number): NlriBody<"source-tree-join"> {
  return { "c-multicast": { "route-distinguisher": rd, "source-as": sourceAs, ...flow(options) } };
}

export function customerFec(options: Arguments): NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d">["fec"] {
  if (options.has("source") || options.has("group")) {
    options.fail("fec", "stands in place of source and group: give one or the other");
  }
  return options.within("fec", options.required("fec", OBJECT), (fec) => buildFec(fec, "p2mp"));
}

/** `key` has the fields of the route that is answered. */
export function leafNlri(key: Arguments, address: string): AnyNlri {
  const own = { "orig-route-ip": address };
  const type = key.required("type", TEXT);
  if (type === "inter-as-i-pmsi-a-d") return { "leaf-a-d": { "inter-as-i-pmsi-a-d": interAsNlri(key), ...own } };
  if (type === "intra-as-i-pmsi-a-d") {
    return { "leaf-a-d": { "yangcast-mvpn:intra-as-i-pmsi-a-d": intraAsNlri(key), ...own } };
  }
  if (type === "global-table") {
    const ingress = { "ingress-pe": key.required("ingress", ADDRESS) };
    return key.has("fec")
      ? { "yangcast-mvpn:mldp-leaf-a-d": { "global-table": { ...mldpFlow(key), ...ingress }, ...own } }
      : { "leaf-a-d": { "yangcast-mvpn:global-table": { ...wildcardFlow(key), ...ingress }, ...own } };
  }
  if (type !== "s-pmsi-a-d" && type !== "mldp-s-pmsi-a-d") {
    key.fail("type", `is ${quote(type)}, but only I-PMSI and S-PMSI A-D routes are answered`);
  }
  const nlri = selectiveNlri(key);
  const mldp = nlri["yangcast-mvpn:mldp-s-pmsi-a-d"];
  if (mldp) return { "yangcast-mvpn:mldp-leaf-a-d": { "mldp-s-pmsi-a-d": mldp, ...own } };
  return { "leaf-a-d": { ...nlri, ...own } as NlriBody<"leaf-a-d"> };
}

function originator(options: Arguments): { "orig-route-ip": string } {
  return { "orig-route-ip": options.required("originator", ADDRESS) };
}

function isWildcard(given: unknown): given is string {
  return given === ANY || given === ANY_BIDIR;
}

function mldpFlow(options: Arguments): Omit<NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d">, "orig-route-ip"> {
  return { "route-distinguisher": options.required("rd", ANY_RD), fec: customerFec(options) };
}

function wildcardFlow(options: Arguments): Omit<NlriBody<"yangcast-mvpn:wildcard-s-pmsi-a-d">, "orig-route-ip"> {
  const rd = options.required("rd", ANY_RD);
  const source = options.raw("source") === ANY ? ANY : sourceOf(options);
  const given = options.raw("group");
  if (given === ANY_BIDIR && source !== ANY) options.fail("source", `must be * with the group ${ANY_BIDIR}`);
  const group = isWildcard(given) ? given : groupOf(options, source);
  return { "route-distinguisher": rd, "multicast-source": source, "multicast-group": group };
}

function flow(options: Arguments): Flow {
  const source = sourceOf(options);
  const given = options.raw("group");
  const opaque = typeof given === "string" && parseOpaque(given);
  if (!opaque) return { "multicast-source": source, "c-g-address": groupOf(options, source) };
  options.rejectedByRouters("group", "is an opaque value, which only OpenDaylight reads; the standard form is fec");
  return { "multicast-source": source, "ldp-mp-opaque-value": options.within("group", opaque, buildOpaqueElement) };
}

function sourceOf(options: Arguments): string {
  const source = options.required("source", ADDRESS);
  if (isMulticast(source)) options.rejectedByRouters("source", `must be a unicast address, not ${quote(source)}`);
  return source;
}

function groupOf(options: Arguments, source: string): string {
  const group = options.group("group");
  if (source !== ANY && addressSize(source) !== addressSize(group)) {
    options.rejectedByRouters("group", `must be of the family of the source ${source}, not ${quote(group)}`);
  }
  return group;
}
