import type { JSX } from "preact";
import type { Finding, Flow, Vpn } from "../../runtime/mvpn/analysis/explanation.js";
import { formatFlow } from "../../runtime/mvpn/analysis/flows.js";
import { type Outcome, outcomeOf, type Story, storyOf } from "../../runtime/mvpn/analysis/story.js";
import { counted, familyName, vpnName } from "../../runtime/mvpn/analysis/text.js";
import { formatTunnel } from "../../runtime/mvpn/routes/format.js";
import { Badge } from "../components/badge.js";
import { FindingList, RouteLinks } from "../components/findings.js";
import { DataTable, Empty, Paged } from "../components/lists.js";
import { FlowBadge, peCount } from "../components/tables.js";
import { flowHref, href, routeHref, vpnHref } from "../data/location.js";
import { type Table, worstFirst } from "../data/table.js";
import { Drawing } from "../drawing/drawing.js";

const NONE: readonly Finding[] = [];
const STEP_WORDS: Partial<Record<Outcome, string>> = { ok: "OK", error: "Fails" };

export function VpnView({ table, id, flowId }: { table: Table; id: string; flowId: string | null }): JSX.Element {
  const vpn = table.vpns.find((each) => each.id === id);
  if (!vpn) {
    return (
      <>
        <h1>VPN {id}</h1>
        <Empty title="No such VPN">
          Its routes may have been withdrawn. <a href={href("")}>See all VPNs</a>.
        </Empty>
      </>
    );
  }
  const flow = vpn.flows.find((each) => each.id === flowId);
  const findings = (flow ? table.findingsByFlow.get(flow.id) : table.findingsByVpn.get(id)) ?? NONE;
  const story = flow && storyOf(flow, findings, table.routes);
  return (
    <>
      <div class="titled">
        <h1>
          VPN <span class="code">{vpnName(vpn)}</span>
        </h1>
        <Badge tone={vpn.health} />
        <span class="muted">
          {familyName(vpn)}, {counted(peCount(vpn), "PE")}, {counted(vpn.flows.length, "flow")}
        </span>
      </div>
      <div class={vpn.flows.length > 0 ? "split" : undefined}>
        {vpn.flows.length > 0 && <FlowList vpn={vpn} chosen={flow} />}
        <div>
          <h2>
            {flow ? (
              <>
                Flow <span class="code">{formatFlow(flow)}</span>
              </>
            ) : (
              "PEs and tunnels"
            )}
          </h2>
          {flowId !== null && !flow && <p class="conclusion warning">The flow that was chosen is gone.</p>}
          {story && <p class={`conclusion ${outcomeOf(flow)}`}>{story.conclusion}</p>}
          <Drawing vpn={vpn} flow={flow} findings={findings} />
          {story && <Steps story={story} flow={flow} />}
          {!flow && findings.length > 0 && (
            <section>
              <h2>Findings</h2>
              <FindingList findings={findings} table={table} size={5} />
            </section>
          )}
          <section>
            <h2>PEs</h2>
            <Members vpn={vpn} />
          </section>
        </div>
      </div>
    </>
  );
}

function FlowList({ vpn, chosen }: { vpn: Vpn; chosen: Flow | undefined }): JSX.Element {
  return (
    <nav class="flows" aria-label="Flows">
      <h2>Flows</h2>
      <Paged items={worstFirst(vpn.flows)} size={12}>
        {(shown) => (
          <ul class="card">
            <li>
              <a href={vpnHref(vpn.id)} aria-current={chosen ? undefined : "page"}>
                Whole VPN
              </a>
            </li>
            {shown.map((flow) => (
              <li key={flow.id}>
                <a href={flowHref(vpn.id, flow.id)} aria-current={flow === chosen ? "page" : undefined}>
                  <span class="code">{formatFlow(flow)}</span>
                  <span class="facts">
                    <FlowBadge flow={flow} />
                    <span class="muted">{counted(flow.receivers.length, "receiver")}</span>
                  </span>
                </a>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </nav>
  );
}

function Steps({ story, flow }: { story: Story; flow: Flow }): JSX.Element {
  return (
    <ol class="steps card">
      {story.steps.map(({ step, title, outcome, lines, findings }, at) => (
        <li key={`${flow.id} ${step}`}>
          <div>
            <h3>
              {at + 1}. {title}
            </h3>
            <Badge tone={outcome} text={STEP_WORDS[outcome]} />
          </div>
          <div>
            {lines.map((line) => (
              <p>{line}</p>
            ))}
            <RouteLinks ids={flow.routes[step]} />
            {findings.length > 0 && <FindingList findings={findings} size={3} />}
          </div>
        </li>
      ))}
    </ol>
  );
}

function Members({ vpn }: { vpn: Vpn }): JSX.Element {
  return (
    <DataTable
      label="PEs"
      items={vpn.members}
      size={20}
      columns={{
        Address: ({ address, otherAddress, route }) => (
          <span class="code">
            {route ? <a href={routeHref(route)}>{address}</a> : address}
            {otherAddress && <span class="muted"> also {otherAddress}</span>}
          </span>
        ),
        RD: ({ rd }) => <span class="code">{rd}</span>,
        "VRF Route Import": ({ routeImport }) =>
          routeImport ? <span class="code">{routeImport}</span> : <span class="muted">not seen</span>,
        "Inclusive tunnel": ({ tunnel }) =>
          tunnel ? (
            <span class="code">
              {formatTunnel(tunnel)}
              {tunnel.label ? ` label ${tunnel.label}` : ""}
            </span>
          ) : (
            <span class="muted">none</span>
          ),
      }}
    />
  );
}
