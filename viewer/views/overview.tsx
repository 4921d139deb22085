import type { JSX } from "preact";
import { counted } from "../../runtime/mvpn/analysis/text.js";
import { FindingList } from "../components/findings.js";
import { Empty } from "../components/lists.js";
import { VpnTable } from "../components/tables.js";
import { href } from "../data/location.js";
import { isProblem, type Table } from "../data/table.js";

const FIRST_FINDINGS = 3;

export function Overview({ table, isLive }: { table: Table; isLive: boolean }): JSX.Element {
  const { vpns, findings } = table;
  const problems = findings.filter(isProblem);
  const count = (severity: string): number => problems.filter((each) => each.severity === severity).length;
  const figures = {
    VPNs: vpns.length,
    PEs: new Set(vpns.flatMap(({ members }) => members.map(({ address }) => address))).size,
    Flows: vpns.reduce((sum, { flows }) => sum + flows.length, 0),
    Errors: count("error"),
    Warnings: count("warning"),
  };
  return (
    <>
      <h1>Multicast VPNs</h1>
      {vpns.length === 0 ? (
        <NoVpns table={table} isLive={isLive} />
      ) : (
        <dl class="figures">
          {Object.entries(figures).map(([name, value]) => (
            <div class="card">
              <dt>{name}</dt>
              <dd>{value.toLocaleString("en")}</dd>
            </div>
          ))}
        </dl>
      )}
      {problems.length > 0 && (
        <section>
          <h2>Needs attention</h2>
          <FindingList findings={problems.slice(0, FIRST_FINDINGS)} table={table} />
          {problems.length > FIRST_FINDINGS && (
            <p>
              <a href={href("findings")}>See all {problems.length} errors and warnings</a>
            </p>
          )}
        </section>
      )}
      {vpns.length > 0 && (
        <section>
          <h2>All VPNs</h2>
          <VpnTable vpns={vpns} table={table} />
          <p class="muted">{table.basis}</p>
        </section>
      )}
    </>
  );
}

function NoVpns({ table, isLive }: { table: Table; isLive: boolean }): JSX.Element {
  const { size } = table.routes.byId;
  if (size > 0) {
    const isFiltered = Object.values(table.snapshot.query).some(Boolean);
    return (
      <Empty title={isFiltered ? "No VPN matches what was asked for" : "No PE announces a multicast VPN"}>
        The table has {counted(size, "route")}. A VPN appears with the first A-D route of one of its PEs.
      </Empty>
    );
  }
  return isLive ? (
    <Empty title="No routes yet">
      VPNs appear here as soon as a PE announces one. Check that the <a href={href("neighbors")}>neighbors</a> are
      established and have an MCAST-VPN family.
    </Empty>
  ) : (
    <Empty title="No routes">
      The input has no MCAST-VPN route that is still announced at its end. A capture must begin before the session does,
      or include a route refresh.
    </Empty>
  );
}

export function FindingsView({ table }: { table: Table }): JSX.Element {
  return (
    <>
      <h1>Findings</h1>
      {table.findings.length > 0 ? (
        <FindingList findings={table.findings} table={table} />
      ) : (
        <Empty title="Nothing found">No rule that BGP lets us check is broken.</Empty>
      )}
    </>
  );
}
