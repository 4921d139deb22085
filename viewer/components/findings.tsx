import type { JSX } from "preact";
import type { Finding } from "../../runtime/mvpn/analysis/explanation.js";
import { formatFlow } from "../../runtime/mvpn/analysis/flows.js";
import { counted, familyName, vpnName } from "../../runtime/mvpn/analysis/text.js";
import { flowHref, routeHref, vpnHref } from "../data/location.js";
import type { Table } from "../data/table.js";
import { Badge } from "./badge.js";
import { Paged } from "./lists.js";

const MOST_LINKS = 3;

export function RouteLinks({ ids }: { ids: readonly string[] }): JSX.Element | null {
  if (ids.length === 0) return null;
  return (
    <details class="routes">
      <summary>{counted(ids.length, "route")}</summary>
      <Paged items={ids} size={10}>
        {(shown) => (
          <ul>
            {shown.map((id) => (
              <li>
                <a class="code" href={routeHref(id)}>
                  {id}
                </a>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </details>
  );
}

/** With `table`, each finding links to the flows or VPNs that it affects. */
export function FindingList(props: { findings: readonly Finding[]; table?: Table; size?: number }): JSX.Element {
  const { findings, table, size = 20 } = props;
  return (
    <Paged items={findings} size={size}>
      {(shown) => (
        <ul class="findings">
          {shown.map((finding) => (
            <FindingItem finding={finding} table={table} />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function FindingItem({ finding, table }: { finding: Finding; table: Table | undefined }): JSX.Element {
  const { severity, code, rule, message, router, advice, routes } = finding;
  return (
    <li class={`finding ${severity}`}>
      <p class="head">
        <Badge tone={severity} /> <span class="code">{code}</span> {rule && <span class="muted">{rule}</span>}
      </p>
      <p>{message}</p>
      {advice && (
        <p class="muted">
          {router && <strong>On {router}: </strong>}
          {advice}
        </p>
      )}
      {table && <Affected finding={finding} table={table} />}
      <RouteLinks ids={routes.map(({ id }) => id)} />
    </li>
  );
}

function Affected({ finding, table }: { finding: Finding; table: Table }): JSX.Element | null {
  const [vpnIds, flowIds] = [new Set(finding.vpns), new Set(finding.flows)];
  const places = table.vpns
    .filter(({ id }) => vpnIds.has(id))
    .flatMap((vpn) => {
      const name = `${vpnName(vpn)} (${familyName(vpn)})`;
      const flows = finding.severity === "info" ? [] : vpn.flows.filter(({ id }) => flowIds.has(id));
      if (flows.length === 0) return { link: vpnHref(vpn.id), text: `VPN ${name}` };
      return flows.map((flow) => ({ link: flowHref(vpn.id, flow.id), text: `${formatFlow(flow)} in ${name}` }));
    });
  if (places.length === 0) return null;
  return (
    <p class="affected">
      {places.slice(0, MOST_LINKS).map(({ link, text }) => (
        <a href={link}>{text}</a>
      ))}
      {places.length > MOST_LINKS && <span class="muted">and {places.length - MOST_LINKS} more</span>}
    </p>
  );
}
