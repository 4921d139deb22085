import { LSP_IDENTIFIER } from "../../bgp/fec.js";
import type { AnyTunnel, Fec, OpaqueElement } from "../../bgp/model.js";
import type { FecSummary, Lsp, OpaqueValue, TunnelFlags, TunnelSummary } from "./summary.js";

type Identity = TunnelSummary extends infer Each
  ? Each extends unknown
    ? Omit<Each, keyof TunnelFlags>
    : never
  : never;

const FOUR_OCTETS = /^[0-9a-f]{2}(?::[0-9a-f]{2}){3}$/i;

export function summarizeTunnel(tunnel: AnyTunnel): TunnelSummary {
  const summary = identityOf(tunnel) as TunnelSummary;
  if (tunnel["mpls-label"]) summary.label = tunnel["mpls-label"];
  summary.leafInfoRequired = tunnel["leaf-information-required"] === true;
  if (tunnel["yangcast-mvpn:other-flags"]) summary.otherFlags = tunnel["yangcast-mvpn:other-flags"];
  if (tunnel["yangcast-mvpn:label-low-bits"]) summary.labelLowBits = tunnel["yangcast-mvpn:label-low-bits"];
  return summary;
}

function identityOf(tunnel: AnyTunnel): Identity {
  const p2mp = tunnel["mldp-p2mp-lsp"];
  if (p2mp) return addOpaque({ type: "mldp-p2mp", root: p2mp["root-node-address"] }, p2mp["opaque-value"]);
  const replication = tunnel["ingress-replication"];
  if (replication) {
    const endpoint = replication["receiving-endpoint-address"];
    return endpoint === undefined ? { type: "ingress-replication" } : { type: "ingress-replication", endpoint };
  }
  const rsvp = tunnel["rsvp-te-p2mp-lsp"];
  if (rsvp) {
    const { "p2mp-id": p2mpId, "tunnel-id": tunnelId, "extended-tunnel-id": extendedTunnelId } = rsvp;
    return { type: "rsvp-te-p2mp", p2mpId, tunnelId, extendedTunnelId };
  }
  const ssm = tunnel["pim-ssm-tree"];
  if (ssm) return { type: "pim-ssm", root: ssm["p-address"], group: ssm["p-multicast-group"] };
  const shared = tunnel["pim-sm-tree"] ?? tunnel["bidir-pim-tree"];
  if (shared) {
    const type = tunnel["pim-sm-tree"] ? "pim-sm" : "bidir-pim";
    return { type, sender: shared["p-address"], group: shared["p-multicast-group"] };
  }
  const rootless = tunnel["mldp-mp2mp-lsp"];
  return rootless ? addOpaque({ type: "mldp-mp2mp" }, [rootless]) : extensionIdentityOf(tunnel);
}

function extensionIdentityOf(tunnel: AnyTunnel): Identity {
  const mp2mp = tunnel["yangcast-mvpn:rooted-mldp-mp2mp-lsp"];
  if (mp2mp) return { type: "mldp-mp2mp", ...summarizeFec(mp2mp) };
  const transport = tunnel["yangcast-mvpn:transport-tunnel"];
  if (transport) return { type: "transport", sourcePe: transport["source-pe"], localNumber: transport["local-number"] };
  const bier = tunnel["yangcast-mvpn:bier"];
  if (bier)
    return { type: "bier", subDomain: bier["sub-domain"], bfrId: bier["bfr-id"], bfrPrefix: bier["bfr-prefix"] };
  const other = tunnel["yangcast-mvpn:other-tunnel"];
  return other ? { type: "other", tunnelType: other["tunnel-type"], identifier: other.identifier } : { type: "none" };
}

export function summarizeFec(fec: Fec): FecSummary {
  return addOpaque({ fecType: fec["fec-type"], root: fec["root-node-address"] }, fec["opaque-value"]);
}

function addOpaque<const Summary extends object>(
  summary: Summary & Omit<Lsp, "root">,
  elements: readonly OpaqueElement[] = [],
): Summary {
  const [first] = elements;
  if (first && elements.length === 1 && isLspIdentifier(first)) {
    summary.lspId = Number.parseInt(first.opaque.replaceAll(":", ""), 16);
  } else summary.opaque = elements.map(summarizeOpaque);
  return summary;
}

function isLspIdentifier(element: OpaqueElement): boolean {
  return element["opaque-type"] === LSP_IDENTIFIER && FOUR_OCTETS.test(element.opaque);
}

/** Only type 255 has an extended type on the wire, whatever OpenDaylight shows. */
export function summarizeOpaque(element: OpaqueElement): OpaqueValue {
  const { "opaque-type": type, "opaque-extended-type": extendedType = 0, opaque: value } = element;
  return type === 0xff ? { type, extendedType, value } : { type, value };
}
