import { join } from "node:path";
import { CLI } from "../../support/cli.js";
import { conformancePath } from "../../support/conformance.js";
import { unpackShipped } from "../../support/shipped.js";
import { inTurn, measure } from "../process.js";
import { folder, node, print, show, within } from "../report.js";

const cache = join(folder, "cache");

/** Every command of a row starts this way, so that none pays more for it than another. */
const withCache = (...command: string[]) => ["env", `YANGCAST_CACHE_DIR=${cache}`, ...command];

/** `validate` with the bundled model and with `--yang`, after one run that fills the cache. */
function besideBundled(work: string, payload: string, source: string) {
  const bundled = withCache(node, CLI, "validate", payload);
  const compiled = [...bundled, "--yang", source];
  measure(compiled, folder);
  const [ours, peer] = inTurn([compiled, bundled], 21, folder);
  within(`\`validate --yang\`, ${work}, warm cache`, ours, "the bundled model", peer, 1.3);
}

export const modelCacheRows = {
  "nokia-cache"() {
    const modules = unpackShipped("nokia-sros-26.3", folder);
    const [conf, payload] = [join(modules, "nokia-conf.yang"), conformancePath("models/shipped/nokia-mvpn.xml")];
    const warm = withCache(node, CLI, "validate", payload, "--yang", conf);
    const cold = ["sh", "-c", 'rm -rf "$0" && exec "$@"', cache, ...warm];
    const yanglint = withCache("yanglint", "-p", modules, "-t", "config", conf, payload);
    const [first, again, peer] = inTurn([cold, warm, yanglint], 5, folder);
    within("`validate`, a small payload against `nokia-conf`, empty cache", first, "yanglint", peer, 2);
    const ratio = peer.ms / again.ms;
    print(
      "the same, again",
      show(again),
      `yanglint: ${show(peer)}`,
      `${ratio.toFixed(2)} times as fast`,
      "2 or more",
      ratio >= 2,
    );
  },
  "odl-cache"() {
    const checkout = unpackShipped("odl-bgpcep-2.0.1", folder);
    const small = conformancePath("guide/payloads/ok-inter-as-i-pmsi-a-d.xml");
    besideBundled("a small payload, ODL's MVPN modules", small, conformancePath("models/odl-2.0.1"));
    besideBundled("a small payload, all of bgpcep", small, checkout);
  },
};
