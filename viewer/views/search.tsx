import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { formatFlow } from "../../runtime/mvpn/analysis/flows.js";
import { listed } from "../../runtime/mvpn/analysis/story.js";
import { counted, vpnName } from "../../runtime/mvpn/analysis/text.js";
import { DataTable, Empty } from "../components/lists.js";
import { FlowBadge, VpnTable } from "../components/tables.js";
import { flowHref, routeHref } from "../data/location.js";
import { search } from "../data/search.js";
import type { Table } from "../data/table.js";

export function SearchView({ table, text }: { table: Table; text: string }): JSX.Element {
  const { vpns, flows, routes } = useMemo(() => search(table, text), [table, text]);
  return (
    <>
      <h1>
        Search for <span class="code">{text}</span>
      </h1>
      {vpns.length + flows.length + routes.length === 0 && (
        <Empty title="Nothing matches">
          Try a PE's address, a source, a group, an RD or a route target, or a part of one.
        </Empty>
      )}
      {vpns.length > 0 && (
        <section>
          <h2>{counted(vpns.length, "VPN")}</h2>
          <VpnTable vpns={vpns} table={table} />
        </section>
      )}
      {flows.length > 0 && (
        <section>
          <h2>{counted(flows.length, "flow")}</h2>
          <DataTable
            label="Flows"
            items={flows}
            size={20}
            columns={{
              Flow: ([vpn, flow]) => (
                <a class="code" href={flowHref(vpn.id, flow.id)}>
                  {formatFlow(flow)}
                </a>
              ),
              Health: ([, flow]) => <FlowBadge flow={flow} />,
              VPN: ([vpn]) => <span class="code">{vpnName(vpn)}</span>,
              "Upstream PE": ([, { upstream = "" }]) => <span class="code">{upstream}</span>,
              Receivers: ([, { receivers }]) => <span class="code">{listed(receivers)}</span>,
            }}
          />
        </section>
      )}
      {routes.length > 0 && (
        <section>
          <h2>{counted(routes.length, "route")}</h2>
          <DataTable
            label="Routes"
            items={routes}
            columns={{
              Route: ({ id }) => (
                <a class="code" href={routeHref(id)}>
                  {id}
                </a>
              ),
              "Route targets": ({ summary }) => <span class="code">{summary.targets.join(" ")}</span>,
            }}
          />
        </section>
      )}
    </>
  );
}
