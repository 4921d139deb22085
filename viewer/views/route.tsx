import type { JSX } from "preact";
import { FAMILY } from "../../runtime/bgp/families.js";
import type { SeenRoute } from "../../runtime/mvpn/analysis/seen-routes.js";
import { formatNlri, formatTunnel } from "../../runtime/mvpn/routes/format.js";
import { FindingList } from "../components/findings.js";
import { DataTable, Empty } from "../components/lists.js";
import { href } from "../data/location.js";
import { fieldsOf, xmlOf } from "../data/route-forms.js";
import type { Table } from "../data/table.js";

const FORMS = { summary: "Summary", json: "JSON", xml: "XML", bytes: "Bytes" } as const;
const TITLES: Readonly<Record<string, string>> = {
  "intra-as-i-pmsi-a-d": "Intra-AS I-PMSI A-D route",
  "inter-as-i-pmsi-a-d": "Inter-AS I-PMSI A-D route",
  "s-pmsi-a-d": "S-PMSI A-D route",
  "leaf-a-d": "Leaf A-D route",
  "source-active-a-d": "Source Active A-D route",
  "shared-tree-join": "Shared Tree Join",
  "source-tree-join": "Source Tree Join",
  "vpn-unicast": "VPN-IP route",
  "vpn-multicast": "VPN-IP multicast route",
};

export function RouteView({ table, id, form }: { table: Table; id: string; form: string | null }): JSX.Element {
  const route = table.routes.byId.get(id);
  const shown = form !== null && Object.hasOwn(FORMS, form) ? (form as keyof typeof FORMS) : "summary";
  const findings = table.findings.filter(({ routes }) => routes.some((each) => each.id === id));
  return (
    <>
      <h1>{TITLES[route?.summary.type ?? ""] ?? "Route"}</h1>
      <p class="code muted">{id}</p>
      {route ? (
        <>
          <nav class="tabs" aria-label="Forms of the route">
            {Object.entries(FORMS).map(([name, text]) => (
              <a href={href("route", { id, form: name })} aria-current={name === shown ? "page" : undefined}>
                {text}
              </a>
            ))}
          </nav>
          {contentOf(route, shown)}
        </>
      ) : (
        <Empty title="No such route">
          It may have been withdrawn. <a href={href("")}>See all VPNs</a>.
        </Empty>
      )}
      {findings.length > 0 && (
        <section>
          <h2>Findings that cite it</h2>
          <FindingList findings={findings} table={table} size={5} />
        </section>
      )}
    </>
  );
}

function contentOf(route: SeenRoute, form: keyof typeof FORMS): JSX.Element {
  if (form === "summary") return <Summary route={route} />;
  try {
    if (form === "bytes") return bytesOf(route);
    const text = form === "xml" ? xmlOf(route) : JSON.stringify(route.route, undefined, 2);
    return (
      <pre class="scroller card" role="group" aria-label={FORMS[form]} tabIndex={0}>
        {text}
      </pre>
    );
  } catch (error) {
    // A controller can hold routes that have no encoding.
    return <Empty title="The route cannot be written in this form">{(error as Error).message}</Empty>;
  }
}

function bytesOf(route: SeenRoute): JSX.Element {
  return (
    <>
      <p class="muted">
        An UPDATE with only this route, encoded again. The router may have ordered its attributes otherwise.
      </p>
      <DataTable
        label="Bytes"
        items={fieldsOf(route)}
        size={500}
        columns={{
          Offset: ({ offset }) => <span class="code muted">{offset}</span>,
          Bytes: ({ hex }) => <span class="code">{hex}</span>,
          Field: ({ label, depth }) => <span class={`depth-${depth}`}>{label}</span>,
          Value: ({ value }) => <span class="code">{value}</span>,
        }}
      />
    </>
  );
}

function Summary({ route: { summary, family, peers } }: { route: SeenRoute }): JSX.Element {
  const { tunnel, answers } = summary;
  const searchable = (...values: (string | undefined)[]): JSX.Element[] | undefined => {
    const known = values.filter((value) => value !== undefined);
    return known.length > 0
      ? known.map((q) => (q === "*" ? <>*</> : <a href={href("search", { q })}>{q}</a>))
      : undefined;
  };
  const rows = {
    Family: FAMILY[family].title,
    Answers: answers && formatNlri(answers),
    RD: searchable(summary.rd),
    Prefix: summary.prefix,
    Labels: summary.labels?.join(" "),
    [summary.type === "shared-tree-join" ? "Rendezvous point" : "Source"]: searchable(summary.source),
    Group: searchable(summary.group),
    "Originating router": searchable(summary.originator),
    "Source AS": summary.sourceAs,
    "Next hop": searchable(summary.nextHop),
    "Route targets": searchable(...summary.targets),
    "VRF Route Import": searchable(summary.routeImport),
    Tunnel: tunnel && formatTunnel(tunnel),
    "Tunnel label": tunnel?.label,
    "Leaf information": tunnel && (tunnel.leafInfoRequired ? "required" : "not required"),
    Communities: summary.communities?.join(" "),
    "Local preference": summary.localPref,
    MED: summary.med,
    "Originator ID": summary.originatorId,
    "Route key": summary.key,
    "Learned from": peers.length > 0 ? peers.join(", ") : undefined,
  };
  return (
    <dl class="summary card">
      {Object.entries(rows).map(
        ([name, value]) =>
          value !== undefined && (
            <div>
              <dt>{name}</dt>
              <dd class="code">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
