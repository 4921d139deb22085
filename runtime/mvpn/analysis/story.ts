// One flow in words, step by step. The command prints it and the page shows it.
import { formatTunnel } from "../routes/format.js";
import type { Finding, Flow, Step } from "./explanation.js";
import type { SeenRoutes } from "./seen-routes.js";

export type Outcome = "ok" | "warning" | "error" | "unchecked" | "idle";

export interface StoryStep {
  readonly step: Step;
  readonly title: string;
  /** `idle` is a step that has nothing to do, or that an earlier one keeps from happening. */
  readonly outcome: Outcome;
  readonly lines: readonly string[];
  readonly findings: readonly Finding[];
}

export interface Story {
  readonly steps: readonly StoryStep[];
  /** Where the flow stops, or that nothing in BGP stops it. */
  readonly conclusion: string;
}

type Telling = readonly [hasHappened: boolean, ...lines: string[]];

const MOST_NAMED = 8;

/** `a, b and c`, cut short when there are many. */
export function listed(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** A flow with no finding against it is `idle` if nobody joins, and `unchecked` if its tunnel could not be seen. */
export function outcomeOf({ health, receivers, tunnel, upstream }: Flow): Outcome {
  if (health !== "ok") return health;
  if (receivers.length === 0) return "idle";
  return tunnel || receivers.every((receiver) => receiver === upstream) ? "ok" : "unchecked";
}

/** The receivers that an error keeps the flow from. */
export function cutOffReceivers(flow: Flow, findings: readonly Finding[]): string[] {
  const errors = findings.filter(({ severity }) => severity === "error");
  const remote = flow.receivers.filter((receiver) => receiver !== flow.upstream);
  if (errors.some(({ code }) => code === "no-tunnel" || code === "no-route-import")) return remote;
  const routers = new Set(errors.filter(({ step }) => step !== "tunnel").map(({ router }) => router));
  return remote.filter((receiver) => routers.has(receiver));
}

/** The receivers whose join some PE imports. With none, nothing is sent. */
export function matchedReceivers({ receivers }: Flow, findings: readonly Finding[]): string[] {
  const unmatched = new Set(findings.filter(({ code }) => code === "join-unmatched").map(({ router }) => router));
  return receivers.filter((receiver) => !unmatched.has(receiver));
}

/** `findings` are those that name the flow. */
export function storyOf(flow: Flow, findings: readonly Finding[], routes: SeenRoutes): Story {
  const matched = matchedReceivers(flow, findings);
  const tellings: [Step, string, Telling][] = [
    ["source", flow.rp ? "Route to the rendezvous point" : "Route to the source", tellSource(flow, routes)],
    ["join", "Join", tellJoin(flow, matched)],
    ["tunnel", "Tunnel", tellTunnel(flow, routes, matched.length > 0)],
    ["leaves", "Leaves", tellLeaves(flow)],
  ];
  const steps = tellings.map(([step, title, [hasHappened, ...lines]]): StoryStep => {
    const own = findings.filter((finding) => finding.step === step);
    const [worst] = own;
    const isUnchecked = !hasHappened && own.some(({ code }) => code === "not-checked");
    const otherwise = isUnchecked ? "unchecked" : hasHappened ? "ok" : "idle";
    return {
      step,
      title,
      outcome: worst && worst.severity !== "info" ? worst.severity : otherwise,
      lines,
      findings: own,
    };
  });
  return { steps, conclusion: conclude(flow, findings, steps) };
}

function tellSource({ routes: ids, sourceActive, rp, source }: Flow, routes: SeenRoutes): Telling {
  const toSource = ids.source.flatMap((id) => {
    const { prefix, nextHop, rd, routeImport } = routes.byId.get(id)!.summary;
    const community = routeImport ? `the VRF Route Import ${routeImport}` : "no VRF Route Import";
    return prefix ? `${nextHop} announces ${prefix} with RD ${rd} and ${community}.` : [];
  });
  const active = sourceActive.map((each) => `${each.source}${each.announcer ? ` (at ${each.announcer})` : ""}`);
  return [
    toSource.length > 0,
    ...(toSource.length > 0 ? toSource.slice(0, MOST_NAMED) : [`No VPN-IP route to ${rp ?? source} was seen.`]),
    ...(active.length > 0 ? [`Source Active: ${listed(active)}.`] : []),
  ];
}

function tellJoin({ receivers, upstream }: Flow, matched: readonly string[]): Telling {
  if (receivers.length === 0) return [false, "No PE joins it."];
  if (matched.length === 0) return [false];
  return [true, `${listed(matched)} ${matched.length > 1 ? "join" : "joins"} it${upstream ? ` at ${upstream}` : ""}.`];
}

function tellTunnel({ tunnel, upstream, receivers, routes: ids }: Flow, routes: SeenRoutes, isSent: boolean): Telling {
  if (!tunnel) {
    const isLocal = receivers.length > 0 && receivers.every((receiver) => receiver === upstream);
    return [false, isLocal ? "Its receivers are at the upstream PE, so it needs none." : "No tunnel matches it."];
  }
  const carrier = routes.byId.get(ids.tunnel.at(-1) ?? "")?.summary;
  const sender = upstream ?? `The border router ${carrier?.nextHop}`;
  const label = tunnel.label ? `, label ${tunnel.label}` : "";
  const lines = [
    `${sender} ${isSent ? "sends" : "would send"} it on the ${tunnel.kind} tunnel ${formatTunnel(tunnel)}${label}.`,
  ];
  if (carrier?.source === "*" || carrier?.group?.startsWith("*")) {
    lines.push(`It matches the wildcard route (${carrier.source}, ${carrier.group}).`);
  }
  return [isSent, ...lines];
}

function tellLeaves({ tunnel, leaves }: Flow): Telling {
  const copies = (tunnel?.endpoints ?? []).map(({ address, label }) => `${address}${label ? ` (label ${label})` : ""}`);
  const lines = [
    ...(leaves.length > 0
      ? [`${listed(leaves)} ${leaves.length > 1 ? "answer" : "answers"} with a Leaf A-D route.`]
      : []),
    ...(copies.length > 0 ? [`Copies go to ${listed(copies)}.`] : []),
  ];
  if (lines.length > 0) return [true, ...lines];
  if (!tunnel) return [false, "There is no tunnel to answer."];
  return [false, tunnel.leafInfoRequired ? "No PE has answered." : "The tunnel asks for no Leaf A-D routes."];
}

function conclude(flow: Flow, findings: readonly Finding[], steps: readonly StoryStep[]): string {
  const failed = steps.find(({ outcome }) => outcome === "error");
  const cutOff = cutOffReceivers(flow, findings);
  const place = (step: StoryStep): string => `step ${steps.indexOf(step) + 1} (${step.title.toLowerCase()})`;
  if (failed && cutOff.length > 0) {
    const reached = flow.receivers.length - cutOff.length;
    const others =
      reached > 0 ? ` Nothing here keeps it from the other ${reached > 1 ? `${reached} receivers` : "receiver"}.` : "";
    return `It does not reach ${listed(cutOff)}: it stops at ${place(failed)}.${others}`;
  }
  if (failed) return `There is an error at ${place(failed)}.`;
  if (flow.receivers.length === 0) return "It stops at step 2: no PE asks for it.";
  const doubtful = steps.find(({ outcome }) => outcome === "warning");
  if (doubtful) return `It may not arrive: see ${place(doubtful)}.`;
  if (outcomeOf(flow) === "unchecked") return "These routes show no tunnel for it.";
  return "Nothing in these routes stops it. If it does not arrive, look at the tunnel's own signalling and at forwarding.";
}
