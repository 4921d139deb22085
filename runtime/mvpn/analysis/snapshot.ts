// The data that the page is given, whether by a server or inside a report.
import { isMvpnFamily } from "../../bgp/families.js";
import { addressOctets, parsePrefix } from "../routes/addresses.js";
import { summarize } from "../routes/summarize.js";
import { upsert } from "./collections.js";
import type { ExplainOptions, PeerRoute } from "./explanation.js";
import { leadingBits } from "./prefix-index.js";

export interface Snapshot {
  /** Where the routes are from, and when they were read, in ISO 8601. */
  readonly origin: string;
  readonly time: string;
  readonly query: ExplainOptions;
  /** What went wrong while reading. */
  readonly notes: readonly string[];
  readonly routes: readonly PeerRoute[];
  /** How many VPN-IP routes `RouteSieve` left out. */
  readonly omitted: number;
}

/** Up to this many VPN-IP routes are kept only so that they can be searched. */
const SPARE_VPN_IP_ROUTES = 10_000;

/**
 * Leaves out VPN-IP routes that change nothing in an explanation: a reflector can have millions.
 * It must be shown the MCAST-VPN routes first.
 */
export class RouteSieve {
  omitted = 0;
  private spare = SPARE_VPN_IP_ROUTES;
  private readonly sources = new Set<string>();
  private readonly sourcesByLength = new Map<string, Set<string>>();
  private readonly kinds = new Set<string>();

  constructor({ source }: ExplainOptions) {
    if (source !== undefined) this.sources.add(source);
  }

  keeps({ family, route }: PeerRoute): boolean {
    const { source, prefix = "", rd, nextHop, routeImport, targets } = summarize(route);
    if (isMvpnFamily(family)) {
      if (source !== undefined) this.sources.add(source);
      return true;
    }
    const kind = `${family} ${rd} ${nextHop} ${routeImport} ${targets.join(" ")}`;
    const isKept = !this.kinds.has(kind) || this.coversSource(prefix) || this.spare-- > 0;
    this.kinds.add(kind);
    if (!isKept) this.omitted++;
    return isKept;
  }

  private coversSource(text: string): boolean {
    const prefix = parsePrefix(text);
    if (!prefix) return false;
    const { octets, length } = prefix;
    const sources = upsert(this.sourcesByLength, `${octets.length} ${length}`, () => {
      const addresses = Array.from(this.sources, addressOctets).filter((each) => each?.length === octets.length);
      return new Set(addresses.map((address) => leadingBits(address!, length)));
    });
    return sources.has(leadingBits(octets, length));
  }
}
