import { isDeepStrictEqual } from "node:util";
import type { NeighborSettings } from "./settings.js";

/**
 * Whether new settings end the neighbor's connections. `established` is the connection of its session, if it has one.
 * Without a session there is nothing to lose, so a new way of connecting is tried at once.
 */
export function needsReset(
  before: NeighborSettings,
  after: NeighborSettings,
  established: { readonly outbound: boolean } | undefined,
): boolean {
  const differ = (read: (settings: NeighborSettings) => unknown): boolean =>
    !isDeepStrictEqual(read(before), read(after));
  if (changesTerms(before, after) || before.md5Key !== after.md5Key) return true;
  if (established && !established.outbound) return false;
  if (differ((each) => [each.localAddress, each.remotePort])) return true;
  return !established && differ((each) => [each.passive, each.retry]);
}

/** Whether routes learned under the old settings mean something else under the new. */
export function changesTerms(before: NeighborSettings, after: NeighborSettings): boolean {
  const terms = ({ open, expectedAs, policy }: NeighborSettings): unknown => [open, expectedAs, policy.role];
  return !isDeepStrictEqual(terms(before), terms(after));
}
