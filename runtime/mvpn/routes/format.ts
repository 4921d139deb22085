// Summaries as lines of text.
import type { AnyRoute } from "../../bgp/model.js";
import { formatOpaque } from "./notation.js";
import { asSummary } from "./summarize.js";
import type { FecSummary, NlriSummary, RouteSummary, RouteType, TunnelSummary } from "./summary.js";

const HAS_SOURCE_AS_FIELD: ReadonlySet<RouteType> = new Set([
  "inter-as-i-pmsi-a-d",
  "shared-tree-join",
  "source-tree-join",
  "mldp-source-tree-join",
]);

/** Equal routes, and only they, give equal text, so that a leaf's `answers` finds its route by it. */
export function formatNlri(nlri: NlriSummary): string {
  if (nlri.answers) return `${nlri.type} from ${nlri.originator} answers [${formatNlri(nlri.answers)}]`;
  if (nlri.type === "raw-route") return `raw-route type ${nlri.routeType} ${nlri.value}`;
  let text: string = nlri.type;
  if (nlri.rd !== undefined) text += ` rd ${nlri.rd}`;
  if (HAS_SOURCE_AS_FIELD.has(nlri.type)) text += ` source-as ${nlri.sourceAs}`;
  if (nlri.prefix !== undefined) text += ` ${nlri.prefix}`;
  if (nlri.source !== undefined) text += ` (${nlri.source}, ${nlri.group})`;
  if (nlri.fec) text += ` ${formatLsp(nlri.fec)}`;
  if (nlri.ingress !== undefined) text += ` ingress ${nlri.ingress}`;
  return nlri.originator === undefined ? text : `${text} from ${nlri.originator}`;
}

/** The tunnel's type and identity, without its label and flags. */
export function formatTunnel(tunnel: TunnelSummary): string {
  const identity = formatTunnelIdentity(tunnel);
  return identity ? `${tunnel.type} ${identity}` : tunnel.type;
}

export function formatTunnelIdentity(tunnel: TunnelSummary): string {
  switch (tunnel.type) {
    case "rsvp-te-p2mp":
      return `p2mp-id ${tunnel.p2mpId} tunnel-id ${tunnel.tunnelId} extended-id ${tunnel.extendedTunnelId}`;
    case "mldp-p2mp":
    case "mldp-mp2mp":
      return formatLsp(tunnel);
    case "pim-ssm":
      return `(${tunnel.root}, ${tunnel.group})`;
    case "pim-sm":
    case "bidir-pim":
      return `(${tunnel.sender}, ${tunnel.group})`;
    case "ingress-replication":
      return tunnel.endpoint ?? "";
    case "transport":
      return `${tunnel.sourcePe} ${tunnel.localNumber}`;
    case "bier":
      return `sub-domain ${tunnel.subDomain} bfr-id ${tunnel.bfrId} bfr-prefix ${tunnel.bfrPrefix}`;
    case "other":
      return `type ${tunnel.tunnelType} ${tunnel.identifier}`;
    case "none":
      return "";
  }
}

export function formatLsp({ fecType, root, lspId, opaque = [] }: Partial<FecSummary>): string {
  const identifier = lspId === undefined ? opaque.map(formatOpaque).join(" ") : `lsp-id ${lspId}`;
  return [fecType, root && `root ${root}`, identifier].filter(Boolean).join(" ");
}

/** The route with its labels, next hop, communities and tunnel. */
export function formatRoute(given: AnyRoute | RouteSummary): string {
  const route = asSummary(given);
  const { labels, nextHop, targets, routeImport, sourceAs, tunnel } = route;
  return [
    formatNlri(route),
    labels?.length && `label ${labels.join("/")}`,
    nextHop && `next-hop ${nextHop}`,
    targets.length > 0 && `targets ${targets.join(" ")}`,
    routeImport && `route-import ${routeImport}`,
    sourceAs !== undefined && !HAS_SOURCE_AS_FIELD.has(route.type) && `source-as ${sourceAs}`,
    tunnel && `tunnel ${formatTunnel(tunnel)}${tunnel.label ? ` label ${tunnel.label}` : ""}`,
    tunnel?.leafInfoRequired && "leaf information required",
  ]
    .filter(Boolean)
    .join(", ");
}
