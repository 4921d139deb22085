// An explanation as text for a terminal.
import { printable } from "../../yang/text.js";
import { formatTunnel } from "../routes/format.js";
import { append } from "./collections.js";
import type { Explanation, Finding, Flow, Vpn } from "./explanation.js";
import { formatFlow } from "./flows.js";
import type { SeenRoutes } from "./seen-routes.js";
import { listed, type Outcome, outcomeOf, storyOf } from "./story.js";

const MOST_ROUTES_SHOWN = 4;
const OUTCOMES: Readonly<Record<Outcome, string>> = {
  ok: "ok",
  warning: "WARNING",
  error: "FAILS",
  unchecked: "not checked",
  idle: "nothing here",
};

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function vpnName({ routeTargets, id }: Vpn): string {
  return routeTargets.length > 0 ? routeTargets.join(" ") : id.slice(id.indexOf("/") + 1);
}

export function familyName({ family }: Vpn): string {
  return family === "ipv4" ? "IPv4" : "IPv6";
}

export function findingsByFlow({ findings }: Explanation): Map<string, Finding[]> {
  const byFlow = new Map<string, Finding[]>();
  for (const finding of findings) for (const id of finding.flows) append(byFlow, id, finding);
  return byFlow;
}

/** Lines, each with its line feed. With `routes` it tells each flow's story; without, it sums up each VPN. */
export function* formatExplanation(
  explanation: Explanation,
  routes?: SeenRoutes,
  width: number = Infinity,
): Generator<string> {
  const lines = routes ? storyLines(explanation, routes) : summaryLines(explanation);
  for (const line of lines) yield* wrapped(printable(line), width);
  const { vpns, findings, basis } = explanation;
  const count = (severity: string): string =>
    counted(findings.filter((each) => each.severity === severity).length, severity);
  const flows = vpns.reduce((sum, vpn) => sum + vpn.flows.length, 0);
  yield `${counted(vpns.length, "VPN")}, ${counted(flows, "flow")}: ${count("error")}, ${count("warning")}.\n${basis}\n`;
}

/** Breaks at spaces, and indents what follows. A line with columns is left whole. */
function* wrapped(line: string, width: number): Generator<string> {
  const indent = " ".repeat(line.length - line.trimStart().length + 2);
  let rest = line;
  while (rest.length > width && !/\S {2}/.test(line)) {
    const at = rest.lastIndexOf(" ", width);
    if (at <= indent.length) break;
    yield `${rest.slice(0, at)}\n`;
    rest = indent + rest.slice(at + 1);
  }
  yield `${rest}\n`;
}

/** As JSON, with a line for each VPN and finding, since a large table's is longer than a string may be. */
export function* explanationJson({ basis, ...lists }: Explanation, notes: readonly string[]): Generator<string> {
  yield `{\n  "basis": ${JSON.stringify(basis)}`;
  for (const [name, items] of Object.entries({ ...lists, notes })) {
    yield `,\n  "${name}": [`;
    for (const [at, item] of items.entries()) yield `${at > 0 ? "," : ""}\n    ${printable(JSON.stringify(item))}`;
    yield items.length > 0 ? "\n  ]" : "]";
  }
  yield "\n}\n";
}

function* summaryLines({ vpns, findings }: Explanation): Generator<string> {
  const names = new Map(vpns.map((vpn) => [vpn.id, `${vpnName(vpn)} (${familyName(vpn)})`]));
  for (const finding of findings) {
    const where = finding.vpns.flatMap((id) => names.get(id) ?? []);
    yield* findingLines(finding, "", where.length > 0 ? ` in VPN ${listed(where)}` : "");
    yield "";
  }
  for (const vpn of vpns) {
    const pes = new Set(vpn.members.map(({ address }) => address)).size;
    yield `VPN ${names.get(vpn.id)}: ${vpn.health}, ${counted(pes, "PE")}, ${counted(vpn.flows.length, "flow")}`;
    yield* aligned(
      vpn.members.map(({ address, otherAddress, rd, tunnel }) => [
        `  PE ${address}${otherAddress ? ` (also ${otherAddress})` : ""}`,
        `RD ${rd}`,
        tunnel ? `${formatTunnel(tunnel)}${tunnel.label ? ` label ${tunnel.label}` : ""}` : "no inclusive tunnel",
      ]),
    );
    yield* aligned(vpn.flows.map(flowCells));
    yield "";
  }
}

function flowCells(flow: Flow): string[] {
  const outcome = outcomeOf(flow);
  const { upstream, receivers, tunnel, leaves } = flow;
  return [
    `  Flow ${formatFlow(flow)}`,
    outcome === "idle" ? "not joined" : outcome,
    `from ${upstream ?? "an unknown PE"}`,
    tunnel ? `on ${tunnel.kind} ${tunnel.type}` : outcome === "ok" ? "locally" : "no tunnel",
    `${receivers.length > 0 ? `to ${listed(receivers)}` : ""}${leaves.length > 0 ? ` (leaves: ${leaves.length})` : ""}`,
  ];
}

function* aligned(rows: readonly string[][]): Generator<string> {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  for (const row of rows)
    yield row
      .map((cell, at) => cell.padEnd(widths[at]!))
      .join("  ")
      .trimEnd();
}

function* storyLines(explanation: Explanation, routes: SeenRoutes): Generator<string> {
  const byFlow = findingsByFlow(explanation);
  for (const vpn of explanation.vpns) {
    for (const flow of vpn.flows) {
      const { steps, conclusion } = storyOf(flow, byFlow.get(flow.id) ?? [], routes);
      yield `Flow ${formatFlow(flow)} in VPN ${vpnName(vpn)} (${familyName(vpn)})`;
      for (const [at, { title, outcome, lines, findings }] of steps.entries()) {
        yield `  ${at + 1}. ${title}: ${OUTCOMES[outcome]}`;
        for (const line of lines) yield `     ${line}`;
        for (const finding of findings) yield* findingLines(finding, "     ");
      }
      yield `  ${conclusion}`;
      yield "";
    }
  }
  for (const finding of explanation.findings.filter(({ flows }) => flows.length === 0)) {
    yield* findingLines(finding, "");
    yield "";
  }
}

function* findingLines(finding: Finding, indent: string, place: string = ""): Generator<string> {
  const { severity, code, message, router, advice, rule, routes } = finding;
  yield `${indent}${severity} ${code}${place}${rule ? ` [${rule}]` : ""}`;
  yield `${indent}  ${message}`;
  if (advice) yield `${indent}  ${router ? `On ${router}: ` : ""}${advice}`;
  for (const { id } of routes.slice(0, MOST_ROUTES_SHOWN)) yield `${indent}  route: ${id}`;
  if (routes.length > MOST_ROUTES_SHOWN)
    yield `${indent}  and ${counted(routes.length - MOST_ROUTES_SHOWN, "more route")}`;
}
