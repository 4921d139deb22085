import { chosen, peerIdOf } from "../../runtime/mvpn/tables/held-route.js";
import { type NeighborStatus, readNeighbors } from "../../runtime/mvpn/tables/neighbors.js";
import type { PeersOptions } from "../flags/peers.js";
import { printRows, readServer } from "../remote/session.js";
import { type Columns, sortedBy } from "../remote/table.js";

const COLUMNS: Columns<NeighborStatus> = {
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
  DISCARDS: ({ discards }) => discards?.count,
  "LAST-DISCARD": ({ discards }) => discards?.message,
  DISABLED: ({ disabledFamilies }) =>
    disabledFamilies?.map(({ family, message }) => `${family}: ${message}`).join("; "),
  "LAST-DOWN": ({ lastDown }) => lastDown && [lastDown.time?.replace(/\.\d+/, ""), lastDown.message].join(" ").trim(),
  "LAST-ERROR": lastErrorOf,
};

export async function run(_operands: string[], options: PeersOptions): Promise<number> {
  const { peer, state } = options;
  const rows = await readServer(options, async (client) => {
    const { ribs, neighbors } = await readNeighbors(client);
    const shownRibs = chosen("BGP instance", ribs, options.rib);
    return ribs.length > 0 ? neighbors.filter(({ rib }) => shownRibs.includes(rib)) : undefined;
  });
  const shown = (rows ?? []).filter(
    (row) =>
      (peer === undefined || row.address === peer || row.peerId === peerIdOf(peer)) &&
      (state === undefined || row.state === state.toUpperCase()),
  );
  await printRows(options, "peers", COLUMNS, options.format === "text" ? sorted(shown) : shown);
  return 0;
}

/** Application peers come before the neighbors of their instance. */
function sorted(rows: readonly NeighborStatus[]): NeighborStatus[] {
  return sortedBy(rows, ({ rib, state, address }) => [rib, state === "APPLICATION" ? 0 : 1, address]);
}

/** Why the neighbor is not up, or what failed last, unless that is the end of the last session again. */
function lastErrorOf({ state, idleReason, lastError, lastDown }: NeighborStatus): string | undefined {
  if (idleReason !== undefined) return idleReason;
  if (!lastError || (lastError.time === lastDown?.time && lastError.message === lastDown?.message)) return undefined;
  return state === "ESTABLISHED" ? `before this session: ${lastError.message}` : lastError.message;
}

/** `1:02:03`; the hours go past 24. */
function duration(seconds: number | undefined): string | undefined {
  if (seconds === undefined) return undefined;
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}
