import type { JSX } from "preact";
import { compareNumerically } from "../../runtime/mvpn/analysis/collections.js";
import { counted } from "../../runtime/mvpn/analysis/text.js";
import type { NeighborStatus, SessionEvent } from "../../runtime/mvpn/tables/neighbors.js";
import { Badge } from "../components/badge.js";
import { DataTable, Empty } from "../components/lists.js";

export function NeighborsView({ neighbors }: { neighbors: readonly NeighborStatus[] }): JSX.Element {
  return (
    <>
      <h1>BGP neighbors</h1>
      {neighbors.length === 0 ? (
        <Empty title="No neighbors">
          Configure a BGP speaker and its neighbors over RESTCONF, and they appear here.
        </Empty>
      ) : (
        <DataTable
          label="Neighbors"
          items={neighbors.toSorted(
            (a, b) => Number(isUp(a)) - Number(isUp(b)) || compareNumerically(a.address, b.address),
          )}
          size={250}
          columns={{
            Address: ({ address }) => <span class="code">{address}</span>,
            State: (neighbor) => <State neighbor={neighbor} />,
            Instance: ({ rib }) => rib,
            "BGP identifier": ({ peerId }) => <span class="code">{peerId?.replace("bgp://", "")}</span>,
            AS: ({ peerAs }) => peerAs,
            "Routes in": ({ routes }) => routes.received,
            "Routes out": ({ routes }) => routes.sent,
            "Last errors": (neighbor) => <Errors neighbor={neighbor} />,
          }}
        />
      )}
    </>
  );
}

function isUp({ state }: NeighborStatus): boolean {
  return state === "ESTABLISHED" || state === "APPLICATION";
}

function State({ neighbor }: { neighbor: NeighborStatus }): JSX.Element {
  const { state = "IDLE", disabledFamilies = [] } = neighbor;
  const tone = !isUp(neighbor) ? "error" : disabledFamilies.length > 0 ? "warning" : "ok";
  return <Badge tone={tone} text={state[0] + state.slice(1).toLowerCase()} />;
}

function Errors({ neighbor }: { neighbor: NeighborStatus }): JSX.Element {
  const { idleReason, lastDown, lastError, disabledFamilies = [], discards } = neighbor;
  const isNewer = lastError?.time !== lastDown?.time || lastError?.message !== lastDown?.message;
  const events: [string, SessionEvent | undefined][] = [
    ["Idle", idleReason === undefined ? undefined : { message: idleReason }],
    ["Last went down", lastDown],
    ["Last failed attempt", isNewer ? lastError : undefined],
    ...disabledFamilies.map((event): [string, SessionEvent] => [`Family ${event.family} disabled`, event]),
    [`${counted(discards?.count ?? 0, "UPDATE")} discarded, the last`, discards],
  ];
  const lines = events.flatMap(([what, event]) =>
    event ? (
      <p>
        <strong>{what}:</strong> {event.message}{" "}
        {event.time && <span class="muted">{new Date(event.time).toLocaleString()}</span>}
      </p>
    ) : (
      []
    ),
  );
  return lines.length > 0 ? <>{lines}</> : <span class="muted">none</span>;
}
