// Whether a tunnel that asks for no leaves can still reach a flow's receivers (RFC 6514, sections 9.1.2 and 12.1).
import type { Findings } from "./findings.js";
import { type FlowDraft, formatFlow, type Join } from "./flows.js";
import type { Network } from "./network.js";
import type { TunnelMatch } from "./tunnels.js";

/** The sender builds these itself, and so must know each receiver. */
const SENDER_BUILT: ReadonlySet<string> = new Set(["rsvp-te-p2mp", "ingress-replication"]);

export function checkReach(
  flow: FlowDraft,
  { tunnel, carrier, tracked }: Required<TunnelMatch>,
  joins: readonly Join[],
  network: Network,
  findings: Findings,
): void {
  const { upstream, vpn } = flow;
  if (!upstream || joins.length === 0 || tracked.length > 0) return;
  const isSenderBuilt = SENDER_BUILT.has(tunnel.type);
  if (tunnel.kind === "inclusive") {
    for (const { receiver, route, isProxy, delivery } of isSenderBuilt ? joins : []) {
      // An extranet's receiver has its route in another VPN.
      const vrfs = vpn.vrfsByPe.get(receiver) ?? network.vrfsByPe.get(receiver) ?? [];
      if (isProxy || delivery === "inter-as" || vrfs.some(({ inclusive }) => inclusive.length > 0)) continue;
      findings.add({
        code: "no-endpoint",
        flow,
        message: `${receiver} announces no I-PMSI A-D route, so ${upstream.address} cannot add it to its inclusive ${tunnel.type} tunnel.`,
        router: receiver,
        advice: "Look at whether auto-discovery is on in its VRF, and at its export policy.",
        routes: [route],
      });
    }
    return;
  }
  const { summary } = carrier[0]!;
  const subject = `The S-PMSI A-D route for ${formatFlow({ source: summary.source!, group: summary.group! })}`;
  const report = { code: "not-checked", flow, router: upstream.address, routes: carrier } as const;
  if (isSenderBuilt) {
    const message = `${subject} asks for no leaves, so BGP does not show whom its ${tunnel.type} tunnel reaches.`;
    findings.add({ ...report, step: "leaves", message, advice: "Look at the destinations of the tunnel." });
  }
  if (summary.targets.length > 0 && !summary.targets.some((target) => network.vpnOfTargets([target]))) {
    const message = `${subject} has the route target ${summary.targets.join(" ")}, which no I-PMSI A-D route has. Only a receiver that imports it joins the tunnel.`;
    findings.add({ ...report, step: "tunnel", message, advice: "Look at its export targets." });
  }
}
