import type { Instance } from "../../rib/instance.js";
import type { BgpPeer } from "../../rib/peer.js";
import type { Counters } from "../common/counters.js";
import type { Warn } from "../common/throttled-log.js";
import type { NeighborSettings } from "../config/settings.js";
import type { Agreement } from "../machine/negotiate.js";

/** What the two directions of an established session share. */
export interface SessionContext {
  /** Replaced when the configuration changes in a way that needs no reset. */
  settings: NeighborSettings;
  readonly agreement: Agreement;
  readonly instance: Instance;
  readonly peer: BgpPeer;
  /** Our end of the connection. */
  readonly localAddress: string;
  readonly counters: Counters;
  readonly warn: Warn;
}
