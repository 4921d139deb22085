import type { RouteFamily } from "../bgp/model.js";
import type { MessageCounts } from "./common/counters.js";
import type { SessionState } from "./machine/events.js";
import type { Neighbor } from "./neighbor.js";

/** Paths in a neighbor's adj-rib-in, effective-rib-in and adj-rib-out. */
export interface FamilyReport {
  readonly family: RouteFamily;
  readonly received: number;
  readonly installed: number;
  readonly sent: number;
}

/** A neighbor's numbers, for metrics. */
export interface NeighborReport {
  readonly instance: string;
  readonly address: string;
  readonly state: SessionState;
  readonly establishedTransitions: number;
  readonly erroneousUpdates: number;
  readonly routesHeldBack: number;
  readonly sent: Readonly<MessageCounts>;
  readonly received: Readonly<MessageCounts>;
  readonly families: readonly FamilyReport[];
}

export function reportOn(neighbor: Neighbor): NeighborReport {
  const { establishedTransitions, erroneousUpdates, routesHeldBack, sent, received } = neighbor.counters;
  return {
    instance: neighbor.instance.id,
    address: neighbor.settings.key,
    state: neighbor.state,
    establishedTransitions,
    erroneousUpdates,
    routesHeldBack,
    sent: { ...sent },
    received: { ...received },
    families: reportOnFamilies(neighbor),
  };
}

export function reportOnFamilies({ settings, routes: { peer } }: Neighbor): FamilyReport[] {
  return settings.policy.families.map(({ family }) => ({
    family,
    received: peer?.table(family).size ?? 0,
    installed: peer?.table(family).acceptedSize ?? 0,
    sent: peer?.adjRibOut(family).size ?? 0,
  }));
}
