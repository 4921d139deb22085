// The tables that more than one view shows.
import type { JSX } from "preact";
import type { Flow, Vpn } from "../../runtime/mvpn/analysis/explanation.js";
import { outcomeOf } from "../../runtime/mvpn/analysis/story.js";
import { counted, familyName, vpnName } from "../../runtime/mvpn/analysis/text.js";
import { vpnHref } from "../data/location.js";
import { isProblem, type Table, worstFirst } from "../data/table.js";
import { Badge } from "./badge.js";
import { DataTable } from "./lists.js";

export function peCount({ members }: Vpn): number {
  return new Set(members.map(({ address }) => address)).size;
}

export function FlowBadge({ flow }: { flow: Flow }): JSX.Element {
  const tone = outcomeOf(flow);
  return <Badge tone={tone} text={tone === "idle" ? "Not joined" : undefined} />;
}

export function VpnTable({ vpns, table }: { vpns: readonly Vpn[]; table: Table }): JSX.Element {
  const problemsOf = ({ id }: Vpn): string => {
    const codes = (table.findingsByVpn.get(id) ?? []).filter(isProblem).map(({ code }) => code);
    return [...new Set(codes)].join(", ");
  };
  const flowsOf = ({ flows }: Vpn): string => {
    const affected = flows.filter(({ health }) => health !== "ok").length;
    return `${counted(flows.length, "flow")}${affected > 0 ? `, ${affected} affected` : ""}`;
  };
  return (
    <DataTable
      label="VPNs"
      items={worstFirst(vpns)}
      columns={{
        "Route targets": (vpn) => (
          <a class="code" href={vpnHref(vpn.id)}>
            {vpnName(vpn)}
          </a>
        ),
        Health: ({ health }) => <Badge tone={health} />,
        Family: familyName,
        PEs: peCount,
        Flows: flowsOf,
        Findings: (vpn) => <span class="code">{problemsOf(vpn)}</span>,
      }}
    />
  );
}
