import type { PeersOptions } from "../flags/peers.js";
import { fetchPeers, type PeerRow } from "../remote/neighbors.js";
import { chosen, peerIdOf, printRows, readServer } from "../remote/session.js";
import type { Columns } from "../remote/table.js";

const COLUMNS: Columns<PeerRow> = {
  RIB: ({ rib }) => rib,
  NEIGHBOR: ({ address }) => address,
  "PEER-ID": ({ peerId }) => peerId,
  AS: ({ peerAs }) => peerAs,
  STATE: ({ state }) => state ?? "unknown",
  UPTIME: ({ state, uptimeSeconds }) => (state === "ESTABLISHED" ? duration(uptimeSeconds) : undefined),
  RECEIVED: ({ routes }) => routes.received,
  INSTALLED: ({ routes }) => routes.installed,
  SENT: ({ routes }) => routes.sent,
  "UPDATES-IN": ({ messages }) => messages.received.UPDATE,
  "UPDATES-OUT": ({ messages }) => messages.sent.UPDATE,
  "LAST-ERROR": lastErrorOf,
};

export async function run(_operands: string[], options: PeersOptions): Promise<number> {
  const { peer, state } = options;
  const { ribs, rows } = (await readServer(options, fetchPeers)) ?? { ribs: [], rows: [] };
  const shownRibs = chosen("BGP instance", ribs, options.rib);
  const shown = rows.filter(
    (row) =>
      shownRibs.includes(row.rib) &&
      (peer === undefined || row.address === peer || row.peerId === peerIdOf(peer)) &&
      (state === undefined || row.state === state.toUpperCase()),
  );
  await printRows(options, "peers", COLUMNS, shown);
  return 0;
}

function lastErrorOf({ state, idleReason, lastError }: PeerRow): string | undefined {
  const message = idleReason ?? (lastError?.message as string | undefined);
  return message !== undefined && state === "ESTABLISHED" ? `before this session: ${message}` : message;
}

/** `1:02:03`; the hours go past 24. */
function duration(seconds: number | undefined): string | undefined {
  if (seconds === undefined) return undefined;
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}
