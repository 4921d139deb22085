import type { Logger } from "pino";
import { RibStore } from "../rib/store.js";
import { reviewConfig } from "../speaker/config/review.js";
import { Speaker } from "../speaker/speaker.js";
import type { JsonObject } from "../yang/data.js";
import { printable } from "../yang/text.js";
import type { Backend } from "./backend.js";
import { bundledModules } from "./bundled-modules.js";
import { DEFAULT_MAX_CONFIG_BYTES, type ServerOptions } from "./options.js";
import { createPage } from "./page.js";
import { RibDatastore } from "./rib-datastore.js";
import { ribFeeds } from "./rib-feed.js";

const MOST_SETTINGS_LOGGED = 100;
/** OpenDaylight's start-up configuration has these. */
const STORED_ONLY = ["openconfig-routing-policy:routing-policy", "network-topology:network-topology"];
const NOT_APPLIED = "stored, but the server does not act on it";

/** The RIB store and the BGP speaker, for the bundled model. */
export async function openBgpBackend(options: ServerOptions, logger: Logger): Promise<Backend> {
  const store = await RibStore.open({ folder: options.data });
  const speaker = new Speaker({ rib: store, logger });
  const datastore = new RibDatastore(store, speaker, logger, options.maxConfigBytes ?? DEFAULT_MAX_CONFIG_BYTES);
  for (const listener of [(config: JsonObject) => speaker.configure(config), unusedSettingsLog(logger)]) {
    listener(store.config);
    store.onConfig(listener);
  }
  const close = (): Promise<void> => datastore.close().then(() => store.close());
  const sites = { "/ui": createPage(store) };
  return { datastore, store, speaker, sites, feeds: ribFeeds(store), modules: bundledModules(), close };
}

/** Warns once of each setting that has no effect. */
function unusedSettingsLog(logger: Logger): (config: JsonObject) => void {
  let reported = new Set<string>();
  return (config) => {
    const unused = STORED_ONLY.filter((member) => member in config).map((member) => ({
      path: `/${member}`,
      message: NOT_APPLIED,
    }));
    const all = [...unused, ...reviewConfig(config)];
    const fresh = all.filter(({ path }) => !reported.has(path));
    for (const { path, message } of fresh.slice(0, MOST_SETTINGS_LOGGED)) {
      logger.warn({ path: printable(path) }, printable(message));
    }
    const omitted = fresh.length - MOST_SETTINGS_LOGGED;
    if (omitted > 0) logger.warn({ omitted }, "more settings are stored that have no effect");
    reported = new Set(all.map(({ path }) => path));
  };
}
