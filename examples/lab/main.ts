// Two PEs and a route reflector set up one multicast flow. Each step is built from what came over BGP in the last.
import { MvpnRoutesIpv4_MvpnRoute as Route } from "yangcast/generated/bgp-mvpn-ipv4";
import { Router } from "./router.js";
import { autoDiscovery, leaf, selectiveTree, sourceTreeJoin } from "./routes.js";

const reflector = await Router.start("192.0.2.100", "127.0.0.1");
const sender = await Router.start("192.0.2.1", "127.0.0.2");
const receiver = await Router.start("192.0.2.2", "127.0.0.3");

try {
  for (const pe of [sender, receiver]) {
    await reflector.addNeighbor({
      "neighbor-address": pe.address,
      transport: { config: { "passive-mode": true } },
      "route-reflector": { config: { "route-reflector-client": true } },
    });
    await pe.addNeighbor({
      "neighbor-address": reflector.address,
      transport: { config: { "remote-port": reflector.server.bgpPort } },
    });
    await pe.announce(autoDiscovery(pe.id));
  }
  const upstream = await receiver.learn((route) => route["intra-as-i-pmsi-a-d"]);
  const downstream = await sender.learn((route) => route["intra-as-i-pmsi-a-d"]);
  console.log(`1. Auto-discovery: ${upstream["orig-route-ip"]} and ${downstream["orig-route-ip"]} found each other`);

  await receiver.announce(sourceTreeJoin(receiver.id, upstream, { source: "198.51.100.7", group: "232.1.1.1" }));
  const join = await sender.learn((route) => route["source-tree-join"]?.["c-multicast"]);
  const flow = { source: join["multicast-source"], group: join["c-g-address"]! };
  console.log(`2. Source tree join: ${sender.id} is asked for (${flow.source}, ${flow.group})`);

  await sender.announce(selectiveTree(sender.id, flow));
  const tree = await receiver.learn((route) => route["s-pmsi-a-d"]);
  console.log(`3. S-PMSI: ${tree["orig-route-ip"]} offers a tunnel for ${tree["c-g-address"]}`);

  await receiver.announce(leaf(receiver.id, tree));
  const answer = await sender.learn((route) => (route["leaf-a-d"] ? route : undefined));
  const label = answer.attributes?.["pmsi-tunnel"]?.["mpls-label"];
  console.log(`4. Leaf: ${sender.id} sends the flow to ${answer["leaf-a-d"]?.["orig-route-ip"]} with label ${label}`);

  console.log("\nThe reflector's Loc-RIB:");
  for (const route of await reflector.routes()) {
    console.log(`  ${Route.caseOf(route, "mvpn-choice")?.name} from ${route.attributes?.["ipv4-next-hop"]?.global}`);
  }
} finally {
  await Promise.all([sender, receiver, reflector].map((router) => router.server.close()));
}
