// What the drawing of a VPN holds: upstream PEs, their tunnels, and the PEs that those reach.
import { upsert } from "../../runtime/mvpn/analysis/collections.js";
import type { Finding, FindingCode, Flow, Vpn } from "../../runtime/mvpn/analysis/explanation.js";
import { cutOffReceivers, matchedReceivers } from "../../runtime/mvpn/analysis/story.js";
import { formatTunnelIdentity } from "../../runtime/mvpn/routes/format.js";
import type { TunnelSummary } from "../../runtime/mvpn/routes/summary.js";
import { worstFirst } from "../data/table.js";

/** `plain` when no flow is chosen. Then `lit` is on its tree, `dim` is off it, and `broken` is where it stops. */
export type Look = "plain" | "lit" | "dim" | "broken" | "doubtful";

export interface GraphNode {
  readonly id: string;
  readonly title: string;
  readonly captions: readonly string[];
  readonly look: Look;
  /** The route that it stands for. */
  readonly route?: string | undefined;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly look: Look;
}

export interface Graph {
  readonly senders: readonly GraphNode[];
  readonly tunnels: readonly GraphNode[];
  readonly receivers: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly hiddenTunnels: number;
}

interface Tunnel {
  readonly route: string | undefined;
  readonly sender: string;
  readonly summary: (TunnelSummary & { readonly kind: string }) | undefined;
  readonly reaches: Set<string>;
}

const UNKNOWN = "unknown PE";
const CAUSES: Partial<Record<FindingCode, string>> = {
  "join-unmatched": "join matches no VRF",
  "join-wrong-upstream": "joins the wrong PE",
  "leaf-missing": "sent no leaf",
  "leaf-wrong-target": "leaf has wrong target",
  "no-endpoint": "no endpoint or label",
  "no-route-import": "no VRF Route Import",
};

export function graphOf(vpn: Vpn, flow: Flow | undefined, findings: readonly Finding[], mostTunnels: number): Graph {
  const all = tunnelsOf(vpn, flow);
  const chosen = flow && all.get(tunnelId(flow));
  const shown = [...all].filter(([, tunnel], at) => at < mostTunnels || tunnel === chosen);
  if (shown.length > mostTunnels) shown.splice(mostTunnels - 1, 1);

  const cutOff = new Set(flow ? cutOffReceivers(flow, findings) : []);
  const joined = new Set(flow?.receivers);
  const causes = new Map(
    findings
      .toReversed()
      .filter(({ code }) => CAUSES[code])
      .map((each) => [each.router, each]),
  );
  const off: Look = flow ? "dim" : "plain";
  const members = new Map(vpn.members.map((member) => [member.address, member]));
  const peNode = (role: string, address: string, look: Look, caption?: string): GraphNode => {
    const member = members.get(address);
    const otherwise = member ? `RD ${member.rd}` : "outside this VPN";
    return { id: `${role} ${address}`, title: address, captions: [caption ?? otherwise], look, route: member?.route };
  };

  /** The whole VPN's drawing marks the PEs that a finding is about. */
  const offTree = (role: string, address: string): GraphNode => {
    const cause = flow ? undefined : causes.get(address);
    if (!cause || (cause.step === "source") !== (role === "sender")) return peNode(role, address, off);
    return peNode(role, address, cause.severity === "error" ? "broken" : "doubtful", CAUSES[cause.code]);
  };

  const senders = [...new Set(shown.map(([, { sender }]) => sender))].map((address) => {
    if (address !== chosen?.sender) return offTree("sender", address);
    if (causes.get(address)?.step === "source") return peNode("sender", address, "broken", CAUSES["no-route-import"]);
    return peNode("sender", address, "lit", flow!.rp ? `RP ${flow!.rp}` : `source ${flow!.source}`);
  });
  const tunnelLook = lookOfTunnel(flow, findings);
  const tunnels = shown.map(([id, tunnel]) => tunnelNode(id, tunnel, tunnel === chosen ? tunnelLook : off));
  const pes = new Set([...members.keys(), ...shown.flatMap(([, { reaches }]) => [...reaches]), ...joined]);
  // A PE that only sends is drawn once.
  for (const { title } of senders)
    if (!joined.has(title) && !shown.some(([, { reaches }]) => reaches.has(title))) pes.delete(title);
  const receivers = [...pes].map((address) => {
    if (!joined.has(address)) return offTree("receiver", address);
    const cause = causes.get(address);
    const reason = cause && cause.step !== "source" ? CAUSES[cause.code] : undefined;
    if (cutOff.has(address)) return peNode("receiver", address, "broken", reason ?? "joined, gets nothing");
    if (reason) return peNode("receiver", address, "doubtful", reason);
    const how =
      address === flow!.upstream ? "local receiver" : flow!.leaves.includes(address) ? "joined, sent a leaf" : "joined";
    return peNode("receiver", address, "lit", how);
  });

  const looks = new Map(receivers.map(({ title, look }) => [title, look]));
  const edges = shown.flatMap(([id, tunnel]): GraphEdge[] => [
    { from: `sender ${tunnel.sender}`, to: id, look: tunnel === chosen ? tunnelLook : off },
    ...Array.from(tunnel.reaches, (address) => ({
      from: id,
      to: `receiver ${address}`,
      look: tunnel !== chosen ? off : tunnel.summary ? looks.get(address)! : tunnelLook,
    })),
  ]);
  return { senders, tunnels, receivers, edges, hiddenTunnels: all.size - shown.length };
}

function tunnelId(flow: Flow): string {
  return (flow.tunnel && flow.routes.tunnel.at(-1)) ?? `tunnel of ${flow.upstream}${flow.tunnel ? "" : " missing"}`;
}

/** Those that carry flows come first. A missing one is drawn where it is an error, or for the chosen flow. */
function tunnelsOf(vpn: Vpn, chosen: Flow | undefined): Map<string, Tunnel> {
  const tunnels = new Map<string, Tunnel>();
  for (const flow of worstFirst(vpn.flows)) {
    if (!flow.tunnel && flow !== chosen) continue;
    const sender = flow.upstream ?? UNKNOWN;
    const route = flow.tunnel && flow.routes.tunnel.at(-1);
    const { reaches } = upsert(tunnels, tunnelId(flow), () => ({
      route,
      sender,
      summary: flow.tunnel,
      reaches: new Set<string>(),
    }));
    for (const address of [...flow.receivers, ...flow.leaves]) if (address !== sender) reaches.add(address);
  }
  for (const { address: sender, tunnel, route } of vpn.members) {
    if (!tunnel || !route) continue;
    const summary = { ...tunnel, kind: "inclusive" };
    const { reaches } = upsert(tunnels, route, () => ({ route, sender, summary, reaches: new Set<string>() }));
    for (const { address } of vpn.members) if (address !== sender) reaches.add(address);
  }
  return tunnels;
}

function lookOfTunnel(flow: Flow | undefined, findings: readonly Finding[]): Look {
  const severity = findings.find(({ step }) => step === "tunnel")?.severity;
  if (severity === "error") return "broken";
  if (severity === "warning") return "doubtful";
  return flow?.tunnel && matchedReceivers(flow, findings).length > 0 ? "lit" : "plain";
}

function tunnelNode(id: string, { summary, route }: Tunnel, look: Look): GraphNode {
  if (!summary) return { id, title: "No tunnel", captions: ["none matches the flow"], look };
  // What names the root is left out, since the PE stands beside it.
  const identity = formatTunnelIdentity(summary).replace(/^(root|p2mp-id) \S+ | extended-id \S+$/g, "");
  const captions = [summary.kind, identity.length > 30 ? `${identity.slice(0, 29)}…` : identity].filter(Boolean);
  return { id, title: summary.type, captions, look, route };
}
