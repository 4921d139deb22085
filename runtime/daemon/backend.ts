import type { Datastore } from "../restconf/server/datastore.js";
import type { Description } from "../restconf/server/discovery.js";
import type { Site } from "../restconf/server/service.js";
import type { RibStore } from "../rib/store.js";
import type { Speaker } from "../speaker/speaker.js";

/** What stands behind the RESTCONF server: the RIB and the speaker, or the bare data of another model. */
export interface Backend extends Description {
  readonly datastore: Datastore;
  readonly store: RibStore;
  readonly speaker?: Speaker;
  readonly sites?: Readonly<Record<string, Site>>;
  /** Called when no request is under way any more, and the speaker is closed. */
  close(): Promise<void>;
}
