import { join } from "node:path";
import { CLI } from "../../support/cli.js";
import { conformancePath } from "../../support/conformance.js";
import { bundleOneRoute } from "../bundle.js";
import { inTurn } from "../process.js";
import { folder, node, within } from "../report.js";

export const modelsRows = {
  generate() {
    const models = conformancePath("models/odl-2.0.1");
    const generate = [node, CLI, "generate", models, "--out", join(folder, "sdk")];
    const load = [node, "-e", "require('yang-js').import(process.argv[1])", join(models, "bgp-mvpn-ipv4.yang")];
    const [ours, peer] = inTurn([generate, load], 5, folder);
    within("`generate`, ODL 2.0.1", ours, "yang-js loading one module", peer, 2);
  },
  bundle() {
    const { bytes, gzipped } = bundleOneRoute();
    console.log(
      `\nBrowser bundle that validates one route: ${Math.round(bytes / 1000)} kB, ${Math.round(gzipped / 1000)} kB gzipped.`,
    );
  },
};
