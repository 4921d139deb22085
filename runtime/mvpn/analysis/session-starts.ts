// What the way that sessions began says about the routes that a capture cannot have.
import { isMvpnFamily, routeFamily } from "../../bgp/families.js";
import type { Message, Open } from "../../bgp/messages.js";
import type { RouteFamily } from "../../bgp/model.js";
import type { Sender } from "../../capture/index.js";
import { upsert } from "./collections.js";
import { listed } from "./story.js";

interface Start {
  readonly speakers: string;
  /** By address, whether that side's OPEN offers MCAST-VPN. Empty if the session was up already. */
  readonly offers: Map<string, boolean>;
}

export class SessionStarts {
  private readonly starts = new Map<string, Start>();

  /** A hex file names no session, and BMP begins with the whole table, so neither counts. */
  observe(message: Message<RouteFamily>, { session, address, to }: Sender): void {
    if (address === undefined || to === undefined || message.type === "notification") return;
    const start = upsert(this.starts, session, (): Start => ({ speakers: `${address} with ${to}`, offers: new Map() }));
    if (message.type === "open") start.offers.set(address, offersMvpn(message));
  }

  notes(): string[] {
    const starts = [...this.starts.values()];
    const late = starts.filter(({ offers }) => offers.size === 0).map(({ speakers }) => speakers);
    const oneSided = new Set(starts.flatMap((start) => oneSidedNote(start) ?? []));
    return late.length > 0 ? [lateNote(late), ...oneSided] : [...oneSided];
  }
}

function offersMvpn({ capabilities }: Open): boolean {
  return capabilities.some((each) => each.type === "multiprotocol" && isMvpnFamily(routeFamily(each)));
}

function lateNote(sessions: readonly string[]): string {
  return (
    `the capture misses the start of the ${sessions.length > 1 ? "sessions" : "session"} of ${listed(sessions)}, so routes ` +
    "announced earlier are missing and findings may be false; capture a reset or a route refresh, or use BMP"
  );
}

function oneSidedNote({ offers }: Start): string | undefined {
  const [offering, lacking] = [true, false].map((wanted) => [...offers].find(([, has]) => has === wanted)?.[0]);
  if (offering === undefined || lacking === undefined) return undefined;
  return `${offering} offers MCAST-VPN, but the OPEN of ${lacking} does not, so they exchange no such route`;
}
