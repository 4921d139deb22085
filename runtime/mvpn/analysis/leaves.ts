// Pairs Leaf A-D routes with the routes that they answer (RFC 6514, sections 4.4, 9.2.3.4.1 and 12.3).
import type { AnyAttributes } from "../../bgp/model.js";
import { formatNlri } from "../routes/format.js";
import { addressTarget, splitTarget } from "../routes/notation.js";
import type { NlriSummary } from "../routes/summary.js";
import { append, compareNumerically, upsert } from "./collections.js";
import type { Endpoint } from "./explanation.js";
import type { Findings, Report } from "./findings.js";
import { type FlowDraft, formatFlow, type Join } from "./flows.js";
import type { Network } from "./network.js";
import type { SeenRoute } from "./seen-routes.js";
import type { Paths } from "./tunnels.js";

type Leaf = SeenRoute<"leaf-a-d" | "mldp-leaf-a-d">;

/** The flag that asks for a leaf for each flow under a wildcard route (RFC 8534). */
const LEAF_PER_FLOW = 0x20;
/** The Inter-Area P2MP Segmented Next-Hop community, which stands in for the next hop (RFC 7524, section 4). */
const SEGMENTED_NEXT_HOP = /^01:12:(..):(..):(..):(..):/i;

/** The leaves of one route. */
export class Answers {
  /** By router, those that reach the route's sender. */
  readonly reaching = new Map<string, Leaf>();
  /** By router, the report on each of the others. */
  readonly misaddressed = new Map<string, Report>();
  /** A router that has no VRF answers, as a border router does for the PEs behind it. */
  hasBorderRouter = false;
  private sorted?: { routers: string[]; ids: string[]; endpoints: Endpoint[] };

  /** Made once, since all the flows under a wildcard route have the same. */
  get lists(): NonNullable<Answers["sorted"]> {
    if (this.sorted) return this.sorted;
    const leaves = [...this.reaching].sort(([a], [b]) => compareNumerically(a, b));
    return (this.sorted = {
      routers: leaves.map(([router]) => router),
      ids: leaves.map(([, { id }]) => id),
      endpoints: leaves.flatMap(([router, leaf]) => endpointOf(router, leaf) ?? []),
    });
  }
}

/** Where a receiver's route asks for its copy of the traffic. */
export function endpointOf(receiver: string, { summary: { tunnel } }: SeenRoute): Endpoint | undefined {
  if (tunnel?.type !== "ingress-replication" || tunnel.endpoint === undefined) return undefined;
  return { receiver, address: tunnel.endpoint, ...(tunnel.label !== undefined && { label: tunnel.label }) };
}

export class Leaves {
  private readonly routes = new Map<string, SeenRoute[]>();
  private readonly answers = new Map<string, Answers>();
  private readonly asksPerFlow = new Set<string>();

  constructor(
    private readonly network: Network,
    private readonly findings: Findings,
  ) {
    const { routes, version } = network;
    const leaves = routes.of(version, "leaf-a-d", "mldp-leaf-a-d");
    if (leaves.length === 0) return;
    for (const route of routes.of(
      version,
      "intra-as-i-pmsi-a-d",
      "inter-as-i-pmsi-a-d",
      "s-pmsi-a-d",
      "mldp-s-pmsi-a-d",
    )) {
      const { rd, originator, tunnel } = route.summary;
      append(this.routes, formatNlri(route.summary), route);
      if ((tunnel?.otherFlags ?? 0) & LEAF_PER_FLOW) this.asksPerFlow.add(`${rd} ${originator}`);
    }
    for (const leaf of leaves) this.add(leaf);
  }

  of(paths: Paths): Answers {
    return this.answersTo(paths[0]!.summary);
  }

  /** Reports the receivers that have not answered a route that asks for leaves. */
  check(flow: FlowDraft, paths: Paths, joins: readonly Join[]): void {
    const { findings } = this;
    const [route] = paths as [SeenRoute];
    const { type, originator, tunnel } = route.summary;
    const answers = this.of(paths);
    // RFC 6514 has receivers ignore the flag on this route. RFC 7524 and RFC 7988 use it, as any answer shows.
    if (type === "intra-as-i-pmsi-a-d" && answers.reaching.size + answers.misaddressed.size === 0) return;
    const isSegmented = answers.hasBorderRouter || paths.some((path) => this.isSegment(path));
    for (const join of joins) {
      const { receiver } = join;
      const leaf = answers.reaching.get(receiver);
      const misaddressed = answers.misaddressed.get(receiver);
      if (leaf) {
        if (tunnel?.type === "ingress-replication") checkEndpoint(flow, receiver, leaf, findings);
      } else if (misaddressed) {
        findings.add({ ...misaddressed, flow });
      } else if (join.isProxy || isSegmented) {
        const message =
          "Some receivers have no Leaf A-D route here. A border router or reflector stands between them and the " +
          "upstream PE, so they may have answered it instead.";
        findings.add({ code: "not-checked", step: "leaves", flow, message, advice: "Run explain on that router too." });
      } else if (!this.answersTo({ ...route.summary, source: flow.source, group: flow.group }).reaching.has(receiver)) {
        const what = type === "s-pmsi-a-d" ? `S-PMSI A-D route for ${formatFlow(route.summary)}` : "I-PMSI A-D route";
        findings.add({
          code: "leaf-missing",
          flow,
          message: `${receiver} has not answered the ${what} from ${originator ?? route.summary.nextHop} with a Leaf A-D route, so it is not on the tunnel.`,
          router: receiver,
          advice: `Look at whether its VRF imports that route (target ${route.summary.targets.join(" ")}), and whether it supports the tunnel type ${tunnel?.type}.`,
          routes: [route, join.route],
        });
      }
    }
  }

  private answersTo(nlri: NlriSummary): Answers {
    return upsert(this.answers, formatNlri(nlri), () => new Answers());
  }

  private isSegment(path: SeenRoute): boolean {
    const { originator } = path.summary;
    return originator !== undefined && this.addresseesOf(path).some((each) => each !== this.network.router(originator));
  }

  /** The routers that a leaf may name. */
  private addresseesOf({ summary: { nextHop, originator }, route }: SeenRoute): string[] {
    const communities = (route.attributes as AnyAttributes | undefined)?.["extended-communities"] ?? [];
    const segmented = communities.flatMap((community) => {
      const octets = SEGMENTED_NEXT_HOP.exec(community["yangcast-mvpn:raw-extended-community"] ?? "")?.slice(1);
      return octets?.map((octet) => Number.parseInt(octet, 16)).join(".") ?? [];
    });
    return [...segmented, nextHop ?? originator ?? ""].map((address) => this.network.router(address));
  }

  private add(leaf: Leaf): void {
    const { network } = this;
    const { answers: key, originator, targets, nextHop = originator } = leaf.summary;
    const paths = this.routes.get(formatNlri(key));
    // A PE's joins go by its next hop, which may be another address than it writes here.
    const router = [originator, nextHop].map((each) => network.router(each)).find((each) => network.vrfsByPe.has(each));
    const receiver = router ?? network.router(originator);
    if (!paths && !this.asksPerFlow.has(`${key.rd} ${key.originator}`)) return this.reportOrphan(leaf, receiver);
    const answers = this.answersTo(key);
    const addressees = paths?.flatMap((path) => this.addresseesOf(path));
    const names = (target: string): boolean => addressees!.includes(network.router(splitTarget(target).administrator));
    if (!paths || targets.some(names)) {
      answers.reaching.set(receiver, leaf);
      answers.hasBorderRouter ||= !router && network.vrfsByPe.size > 1;
      return;
    }
    const [route] = paths as [SeenRoute];
    const report: Report = {
      code: "leaf-wrong-target",
      vpn: network.vrfOf(route)?.vpn ?? network.vpnOfTargets(route.summary.targets),
      message: `${receiver} sends a Leaf A-D route with ${targets.length > 0 ? `the route target ${targets.join(" ")}` : "no route target"}, but the route that it answers has the next hop ${addressees![0]}, which will not import it.`,
      router: receiver,
      advice: `The target should be ${addressTarget(addressees![0]!, 0)}. Look at its export policy, and at any router on the way that changes next hops.`,
      routes: [leaf, ...paths],
    };
    answers.misaddressed.set(receiver, report);
    this.findings.add(report);
  }

  private reportOrphan(leaf: Leaf, receiver: string): void {
    const { network, findings } = this;
    const { answers: key } = leaf.summary;
    if (key.type === "global-table") {
      const message = "Leaf A-D routes of global table multicast (RFC 7524) answer no route, and were not checked.";
      return findings.add({ code: "not-checked", step: "leaves", message });
    }
    const sender = network.vrf(network.router(key.originator ?? ""), key.rd ?? "");
    findings.add({
      code: "leaf-orphan",
      vpn: (sender ?? network.vrfsByRd.get(key.rd ?? "")?.[0])?.vpn,
      message: `${receiver} answers a route that is not in the table: ${formatNlri(key)}.`,
      router: receiver,
      advice: "Look at whether it still holds that route. A missed withdrawal leaves such a leaf behind.",
      routes: [leaf],
    });
  }
}

/** With ingress replication, a receiver's route must say where its copy goes and under which label. */
export function checkEndpoint(flow: FlowDraft, receiver: string, route: SeenRoute, findings: Findings): void {
  const endpoint = endpointOf(receiver, route);
  if (endpoint?.label) return;
  const what = route.summary.answers ? "Leaf A-D" : "I-PMSI A-D";
  findings.add({
    code: "no-endpoint",
    flow,
    message: `The upstream PE sends by ingress replication, but the ${what} route of ${receiver} has no ${endpoint ? "label" : "ingress replication endpoint"}.`,
    router: receiver,
    advice: "Look at whether ingress replication is on in its VRF, and whether it has a label to give.",
    routes: [route],
  });
}
