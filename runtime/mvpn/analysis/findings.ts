// Collects findings. One cause gives one finding, however many flows it breaks.
import { upsert } from "./collections.js";
import type { Finding, FindingCode, Step } from "./explanation.js";
import type { InferredVpn } from "./network.js";
import type { SeenRoute } from "./seen-routes.js";

const KINDS: Readonly<Record<FindingCode, Pick<Finding, "severity" | "rule" | "step">>> = {
  "join-unmatched": { severity: "error", step: "join", rule: "RFC 6514, section 11.1.3" },
  "join-wrong-upstream": { severity: "warning", step: "join", rule: "RFC 6513, section 5.1.3" },
  "join-to-vpn-target": { severity: "info", step: "join", rule: "RFC 6514, section 11.1.3" },
  "no-join": { severity: "info", step: "join" },
  "no-route-import": { severity: "error", step: "source", rule: "RFC 6514, section 7" },
  "no-route-target": { severity: "warning", step: "tunnel", rule: "RFC 6514, section 9.1.1" },
  "no-tunnel": { severity: "error", step: "tunnel", rule: "RFC 6625, section 3" },
  "no-endpoint": { severity: "warning", step: "leaves", rule: "RFC 6514, sections 9.1.1 and 9.2.3.4.1" },
  "leaf-missing": { severity: "error", step: "leaves", rule: "RFC 6514, section 12.3" },
  "leaf-orphan": { severity: "warning", step: "leaves", rule: "RFC 6514, section 4.4" },
  "leaf-wrong-target": { severity: "error", step: "leaves", rule: "RFC 6514, section 9.2.3.4.1" },
  "tunnel-shared": { severity: "error", step: "tunnel", rule: "RFC 6514, section 9.1.1" },
  "not-checked": { severity: "info", step: "source" },
};

const SEVERITIES = ["error", "warning", "info"] as const;

export interface Report extends Pick<Finding, "code" | "message" | "router" | "advice"> {
  readonly step?: Step;
  readonly vpn?: InferredVpn | undefined;
  readonly flow?: { readonly id: string; readonly vpn: InferredVpn } | undefined;
  readonly routes?: readonly SeenRoute[];
}

interface Entry {
  readonly report: Report;
  readonly vpns: Set<string>;
  readonly flows: Set<string>;
  readonly routes: Set<SeenRoute>;
}

export class Findings {
  private readonly entries = new Map<string, Entry>();

  /** Reports with the same message, and the same first route or none, are one finding. */
  add(report: Report): void {
    const { code, message, flow, vpn = flow?.vpn, routes = [] } = report;
    const key = `${code} ${message} ${routes[0]?.id}`;
    const entry = upsert(this.entries, key, () => ({ report, vpns: new Set(), flows: new Set(), routes: new Set() }));
    if (vpn) entry.vpns.add(vpn.id);
    if (flow) entry.flows.add(flow.id);
    for (const route of routes) entry.routes.add(route);
  }

  sorted(): Finding[] {
    const findings = Array.from(this.entries.values(), toFinding);
    return SEVERITIES.flatMap((wanted) => findings.filter(({ severity }) => severity === wanted));
  }
}

function toFinding({ report, vpns, flows, routes }: Entry): Finding {
  const { code, message, router, advice } = report;
  const { severity, rule, step } = KINDS[code];
  return {
    code,
    severity,
    message,
    ...(router !== undefined && { router }),
    ...(advice !== undefined && { advice }),
    ...(rule !== undefined && { rule }),
    step: report.step ?? step,
    vpns: [...vpns],
    flows: [...flows],
    routes: Array.from(routes, ({ id, family, peers, route }) => ({ id, family, peers, route })),
  };
}
