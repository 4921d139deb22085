import { MVPN_FAMILIES } from "../../bgp/families.js";
import { isMulticast } from "../../bgp/octets/address.js";
import { addressOctets, parsePrefix, prefixContains } from "../routes/addresses.js";
import { ADDRESS, Arguments } from "../routes/arguments.js";
import { TARGET } from "../routes/communities.js";
import { formatAssigned } from "../routes/notation.js";
import { compareNumerically } from "./collections.js";
import type { ExplainOptions, Explanation, Finding, Flow, Health, Member, PeerRoute, Vpn } from "./explanation.js";
import { Findings } from "./findings.js";
import { formatFlow } from "./flows.js";
import { type InferredVpn, Network, type Vrf } from "./network.js";
import { SeenRoutes } from "./seen-routes.js";
import { reportNoRouteImport } from "./source-route.js";
import { type TracedFlow, Tracer } from "./trace.js";
import { tunnelOf } from "./tunnels.js";

const BASIS = "BGP does not show import policy, so each VPN is inferred from the route targets that its routes share.";

interface TracedVpn {
  readonly vpn: InferredVpn;
  readonly network: Network;
  readonly flows: readonly TracedFlow[];
}

/** Works out the VPNs, their flows and what breaks them. It throws a `RangeError` only for a malformed option. */
export function explain(routes: Iterable<PeerRoute>, options: ExplainOptions = {}): Explanation {
  const query = readQuery(options);
  return explainSeen(new SeenRoutes(routes), query);
}

/** The options in canonical form. */
export function readQuery(options: ExplainOptions): ExplainOptions {
  return new Arguments("explain", options).read((given) => {
    const target = given.optional("routeTarget", TARGET);
    const [source, group] = ["source", "group"].map((name) =>
      given.raw(name) === "*" ? undefined : given.optional(name, ADDRESS),
    );
    if (source && isMulticast(source) && !(group && isMulticast(group)))
      given.fail("source", `must be a unicast address; ${source} is a group`);
    if (source && group && source.includes(":") !== group.includes(":"))
      given.fail("group", "must be of the same family as the source");
    return { routeTarget: target && formatAssigned(target), source, group };
  });
}

export function explainSeen(routes: SeenRoutes, query: ExplainOptions): Explanation {
  const collected = new Findings();
  const address = query.source ?? query.group;
  const versions = MVPN_FAMILIES.filter((version) => !address || address.includes(":") === (version === "ipv6"));
  const traced = versions.flatMap((version) => traceFamily(new Network(version, routes), query, collected));
  const findings = selectFindings(collected.sorted(), traced, query);
  if (query.routeTarget !== undefined && traced.length + findings.length === 0) {
    findings.push(unknownTarget(query.routeTarget));
  }
  const health = healthById(findings);
  const vpns = traced.map((each) => describeVpn(each, health)).sort((a, b) => compareNumerically(a.id, b.id));
  return { basis: BASIS, vpns, findings };
}

function traceFamily(network: Network, query: ExplainOptions, findings: Findings): TracedVpn[] {
  const { routeTarget, source, group } = query;
  // Routers print a target alike for both sizes of AS.
  const plain = (target: string): string => target.replace("L:", ":");
  const wanted = network.vpns.filter(
    ({ targets }) => routeTarget === undefined || [...targets].some((target) => plain(target) === plain(routeTarget)),
  );
  const tracer = new Tracer(network, findings);
  const isSourceKnown = source !== undefined && tracer.ask(wanted, { source, group });
  const flowsByVpn = tracer.run();
  const isAskedFor = (flow: TracedFlow): boolean =>
    (group === undefined || flow.group === group) &&
    (source === undefined || flow.source === source || (flow.source === "*" && group !== undefined));
  const traced = wanted.map((vpn) => ({ vpn, network, flows: (flowsByVpn.get(vpn) ?? []).filter(isAskedFor) }));
  if (source === undefined && group === undefined) {
    return traced.filter(({ vpn, flows }) => flows.length > 0 || vpn.interAs.size > 0 || vrfsOf(vpn).length > 0);
  }
  const found = traced.filter(({ flows }) => flows.length > 0);
  if (!isSourceKnown && found.length === 0) reportUnknownFlow(network, query, findings);
  return found;
}

function unknownTarget(target: string): Finding {
  const findings = new Findings();
  const advice = "Leave the route target out to see the VPNs that there are.";
  findings.add({ code: "not-checked", message: `No multicast VPN has the route target ${target}.`, advice });
  return findings.sorted()[0]!;
}

/** No multicast VPN knows the flow. Its source may be in a VPN that carries only unicast. */
function reportUnknownFlow(network: Network, { source, group, routeTarget }: ExplainOptions, findings: Findings): void {
  const octets = addressOctets(source ?? "");
  const covering = network.routes.of(network.version, "vpn-unicast", "vpn-multicast").filter(({ summary }) => {
    const prefix = parsePrefix(summary.prefix);
    return (
      octets && prefix && prefixContains(prefix, octets) && (!routeTarget || summary.targets.includes(routeTarget))
    );
  });
  const lengths = covering.map(({ summary }) => parsePrefix(summary.prefix)!.length);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  for (const [at, route] of covering.entries()) if (lengths[at] === longest) reportNoRouteImport(route, findings);
  const unrouted = source === undefined || covering.length > 0 ? "" : `, and no route leads to ${source}`;
  findings.add({
    code: "no-join",
    message: `No PE announces a join for ${formatFlow({ source: source ?? "*", group: group ?? "*" })}${unrouted}.`,
    advice: "Check the addresses, and that the input has the routes of the source's PE and of the receiver's.",
  });
}

function selectFindings(findings: Finding[], traced: readonly TracedVpn[], query: ExplainOptions): Finding[] {
  const { source, group, routeTarget } = query;
  if ((source ?? group ?? routeTarget) === undefined) return findings;
  const vpns = new Set(traced.map(({ vpn }) => vpn.id));
  if ((source ?? group) === undefined) return findings.filter((finding) => finding.vpns.some((id) => vpns.has(id)));
  const flows = new Set(traced.flatMap((each) => each.flows.map(({ id }) => id)));
  // A finding outside any flow belongs to the question if one of its routes names what was asked for.
  const namesIt = ({ id }: { id: string }): boolean =>
    id.includes(source ? `(${source}, ${group ?? ""}` : ` ${group})`);
  return findings.filter((finding) => {
    if (finding.flows.length > 0) return finding.flows.some((id) => flows.has(id));
    if (finding.vpns.length === 0 && finding.code.startsWith("no-")) return true;
    return finding.routes.some(namesIt) && (!routeTarget || finding.vpns.some((id) => vpns.has(id)));
  });
}

/** For the ids of both VPNs and flows. */
function healthById(findings: readonly Finding[]): Map<string, Health> {
  const health = new Map<string, Health>();
  for (const { severity, vpns, flows } of findings.toReversed()) {
    if (severity !== "info") for (const id of [...vpns, ...flows]) health.set(id, severity);
  }
  return health;
}

function vrfsOf(vpn: InferredVpn): Vrf[] {
  return [...vpn.vrfsByPe.values()].flat().filter(({ isMember }) => isMember);
}

function describeVpn({ vpn, network, flows }: TracedVpn, health: ReadonlyMap<string, Health>): Vpn {
  const members = vrfsOf(vpn).map(({ address, rd, inclusive, routeImport }): Member => {
    const tunnel = tunnelOf(inclusive);
    const otherAddress = inclusive
      .map(({ summary }) => summary.originator)
      .find((originator) => network.aliases.has(originator));
    return {
      address,
      ...(otherAddress !== undefined && { otherAddress }),
      rd,
      ...(tunnel && { tunnel }),
      ...(routeImport !== undefined && { routeImport }),
      ...(inclusive[0] && { route: inclusive[0].id }),
    };
  });
  const isUnjoined = ({ receivers }: TracedFlow): number => Number(receivers.length === 0);
  return {
    id: vpn.id,
    family: network.version,
    routeTargets: [...vpn.targets],
    health: health.get(vpn.id) ?? "ok",
    members: members.sort((a, b) => compareNumerically(a.address, b.address) || compareNumerically(a.rd, b.rd)),
    flows: flows
      .toSorted((a, b) => isUnjoined(a) - isUnjoined(b) || compareNumerically(a.id, b.id))
      .map((flow): Flow => ({ ...flow, health: health.get(flow.id) ?? "ok" })),
  };
}
