// Two PEs and a route reflector set up one multicast flow. Each step is built from what came over BGP in the last.
import { ingressReplication, intraAsIPmsi, leafAd, selectUpstream, sourceTreeJoin, sPmsi } from "yangcast/mvpn";
import { startNetwork } from "./network.js";
import { PE1, PE2, scenario, site, vrf } from "./scenario.js";

if (process.argv.includes("--keep")) {
  const { url } = await startNetwork(scenario);
  console.log(`VPN 64500:100 is healthy and VPN 64500:200 is broken. Ctrl-C stops the network.\nThe page: ${url}/ui/`);
} else {
  const [source, group] = ["198.51.100.7", "232.1.1.1"];
  const routes = { [PE1]: [intraAsIPmsi(vrf(PE1)), site("198.51.100.0/24")], [PE2]: [intraAsIPmsi(vrf(PE2))] };
  const { pes, reflector, close } = await startNetwork(routes);
  const [sender, receiver] = pes;
  await Promise.all([sender.waitFor({ originator: PE2 }), receiver.waitFor({ originator: PE1 })]);
  console.log(`1. Auto-discovery: ${PE1} and ${PE2} found each other`);

  await receiver.waitFor({ prefix: source });
  const selected = selectUpstream(await receiver.list({ prefix: source }), { source, targets: vrf(PE2).targets });
  await receiver.announce(sourceTreeJoin({ upstream: selected!.route, source, group, originator: PE2 }));
  const join = await sender.waitFor({ type: "source-tree-join", target: `${PE1}:100` });
  console.log(`2. Source tree join: ${PE1} is asked for (${join.source}, ${join.group})`);

  const offer = ingressReplication({ endpoint: PE1, leafInfoRequired: true });
  await sender.announce(sPmsi({ ...vrf(PE1), source: join.source, group: join.group, tunnel: offer }));
  const tree = await receiver.waitFor({ type: "s-pmsi-a-d" });
  console.log(`3. S-PMSI: ${tree.originator} offers a tunnel for ${tree.group}`);

  const tunnel = ingressReplication({ endpoint: PE2, label: 2002 });
  await receiver.announce(leafAd(tree, { originator: PE2, tunnel }));
  const leaf = await sender.waitFor({ type: "leaf-a-d" });
  console.log(`4. Leaf: ${PE1} sends the flow to ${leaf.originator} with label ${leaf.tunnel?.label}`);

  console.log("\nThe reflector's Loc-RIB:");
  for (const route of await reflector.list()) console.log(`  ${route.type} from ${route.nextHop}`);
  await close();
}
