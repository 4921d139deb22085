import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeAnnouncements } from "../../../runtime/bgp/index.js";
import { CLI } from "../../support/cli.js";
import { vpnRoutes } from "../../support/large-network.js";
import { inTurn } from "../process.js";
import { folder, node, within } from "../report.js";

/** Each VPN has 1,000 routes. */
const VPN = { pes: 20, flows: 64, receivers: 7 };

/** A file of raw UPDATEs for each PE. */
function captures(routes: number) {
  const byPeer = new Map<string, Uint8Array[]>();
  for (let vpn = 1; vpn <= routes / 1000; vpn++) {
    for (const { family, route, peer } of vpnRoutes(vpn, VPN)) {
      if (!byPeer.has(peer)) byPeer.set(peer, []);
      byPeer.get(peer)!.push(...encodeAnnouncements(family, [route]));
    }
  }
  return Array.from(byPeer, ([peer, messages]) => {
    const file = join(folder, `${routes}-${peer}.bgp`);
    writeFileSync(file, Buffer.concat(messages));
    return file;
  });
}

export const explainRows = {
  explain() {
    const inputs = [captures(1_000_000), captures(100_000)];
    const commands = inputs.map((files) => [node, CLI, "explain", ...files]);
    const [million, tenth] = inTurn(commands, 1, folder);
    within("`explain`, 1,000,000 routes", million, "100,000", tenth, 12);
    for (const file of inputs.flat()) rmSync(file);
  },
};
