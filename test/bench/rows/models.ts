import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT } from "../../support/cli.js";
import { conformancePath } from "../../support/conformance.js";
import { moduleText } from "../../support/modules.js";
import { tscCommand } from "../../support/sdk.js";
import { unpackShipped } from "../../support/shipped.js";
import { bundleOneRoute } from "../bundle.js";
import { inTurn, measure } from "../process.js";
import { folder, node, print, show, within } from "../report.js";
import { modelCacheRows } from "./model-cache.js";

const MVPN = "/nokia-conf:configure/service/vprn/mvpn";
const PROGRAM = `import { nokiaConf, paths } from "./sdk/index.js";

const mvpn: nokiaConf.Configure_Service_Vprn_Mvpn = { "c-mcast-signaling": "bgp" };
const vprn: nokiaConf.Configure_Service_Vprn = { "service-name": "blue", customer: "1", mvpn };
const configure: nokiaConf.Configure = { service: { vprn: [vprn] } };
const path = paths.child("nokia-conf:configure").child("service").child("vprn", { "service-name": "blue" });
console.log(String(path.child("mvpn")), nokiaConf.Configure.toXml(configure));
// @ts-expect-error the run fails unless the compiler finds this
mvpn["c-mcast-signaling"] = "ospf";
`;

/** The command, in a shell that first removes its output, so that no round finds the files of the one before. */
function generate(source: string, out: string, ...flags: string[]) {
  return ["sh", "-c", 'rm -rf "$0" && exec "$@"', out, node, CLI, "generate", source, "--out", out, ...flags];
}

function containers(count: number) {
  const file = join(folder, `wide-${count}`, "wide.yang");
  const container = (_, n) => `container c${n} { leaf l${n} { type string { length "1..${n + 1}"; } } }`;
  mkdirSync(join(file, ".."));
  writeFileSync(file, moduleText("wide", `container top { ${Array.from({ length: count }, container).join("\n")} }`));
  return generate(file, join(folder, `sdk-${count}`));
}

export const modelsRows = {
  ...modelCacheRows,
  generate() {
    const models = conformancePath("models/odl-2.0.1");
    const load = [node, "-e", "require('yang-js').import(process.argv[1])", join(models, "bgp-mvpn-ipv4.yang")];
    const [ours, peer] = inTurn([generate(models, join(folder, "sdk")), load], 5, folder);
    within("`generate`, ODL 2.0.1", ours, "yang-js loading one module", peer, 2);
  },
  nokia() {
    const modules = unpackShipped("nokia-sros-26.3", folder);
    const conf = join(modules, "nokia-conf.yang");
    const yanglint = ["yanglint", "-p", modules, conf];
    // Inside the package, so that the program finds yangcast's declarations as a user's does.
    const project = join(ROOT, ".scratch", `bench-${process.pid}`);
    try {
      mkdirSync(project, { recursive: true });
      writeFileSync(join(project, "main.ts"), PROGRAM);
      const tsc = tscCommand(project, { paths: undefined });
      const [ours, compiler, peer] = inTurn([generate(conf, join(project, "sdk")), tsc, yanglint], 3, folder);
      within("`generate`, all of `nokia-conf`", ours, "yanglint's load", peer, 20);
      within("`tsc` on ten lines that use that SDK", compiler, "yanglint's load", peer, 5);
    } finally {
      rmSync(project, { recursive: true, force: true });
    }

    const out = join(folder, "mvpn");
    const part = measure(generate(conf, out, "--path", MVPN), folder);
    const mib = readdirSync(out).reduce((sum, name) => sum + statSync(join(out, name)).size, 0) / 2 ** 20;
    print(`\`generate --path ${MVPN}\``, show(part), "", `${mib.toFixed(2)} MiB written`, "under 2 MiB", mib < 2);
  },
  wide() {
    const [many, few] = inTurn([containers(16_000), containers(4000)], 3, folder);
    within("`generate`, 16,000 containers", many, "4,000", few, 5);
  },
  bundle() {
    const { bytes, gzipped } = bundleOneRoute();
    console.log(
      `\nBrowser bundle that validates one route: ${Math.round(bytes / 1000)} kB, ${Math.round(gzipped / 1000)} kB gzipped.`,
    );
  },
};
