// What `explain` takes and gives. The result is plain data, and `yangcast explain --format json` prints it as it is.
import type { Family, Route, RouteFamily } from "../../bgp/model.js";
import type { TunnelSummary } from "../routes/summary.js";

/** One route as one peer announced it. */
export interface PeerRoute {
  readonly family: RouteFamily;
  readonly route: Route;
  /** Any name for the peer. Left out, the route is a best path that may hide others. */
  readonly peer?: string | undefined;
}

export interface ExplainOptions {
  /** Only the VPNs that have this route target. */
  readonly routeTarget?: string | undefined;
  /** Only the flows from this customer source. Its route is checked even if no PE has joined. */
  readonly source?: string | undefined;
  /** Only the flows to this customer group. */
  readonly group?: string | undefined;
}

export interface Explanation {
  /** How the VPNs were inferred. */
  readonly basis: string;
  readonly vpns: readonly Vpn[];
  /** Errors first, then warnings, then what could not be checked. */
  readonly findings: readonly Finding[];
}

/** The worst severity among the findings about something. */
export type Health = "ok" | "warning" | "error";

export interface Vpn {
  readonly id: string;
  readonly family: Family;
  readonly routeTargets: readonly string[];
  readonly health: Health;
  readonly members: readonly Member[];
  /** The joined flows come first. */
  readonly flows: readonly Flow[];
}

/** One VRF of one PE. */
export interface Member {
  readonly address: string;
  /** The second address of a PE that announces the VRF over both IPv4 and IPv6. */
  readonly otherAddress?: string;
  readonly rd: string;
  /** Its inclusive tunnel. */
  readonly tunnel?: TunnelSummary;
  readonly routeImport?: string;
  /** The id of its Intra-AS I-PMSI A-D route. */
  readonly route?: string;
}

export interface Flow {
  readonly id: string;
  /** `*` for a shared tree. */
  readonly source: string;
  /** `*` when only a source was asked for and no PE has joined it. */
  readonly group: string;
  /** The rendezvous point of a shared tree. */
  readonly rp?: string;
  readonly health: Health;
  /** Absent if the routes do not show it. */
  readonly upstream?: string;
  /** The PEs that announce a join. */
  readonly receivers: readonly string[];
  readonly tunnel?: FlowTunnel;
  /** The PEs whose Leaf A-D route reaches the upstream PE. */
  readonly leaves: readonly string[];
  readonly sourceActive: readonly { readonly source: string; readonly announcer?: string }[];
  /** The ids of the routes behind each step. */
  readonly routes: Readonly<Record<Step, readonly string[]>>;
}

export type FlowTunnel = TunnelSummary & {
  readonly kind: "selective" | "inclusive";
  /** With ingress replication: where each copy is sent. */
  readonly endpoints?: readonly Endpoint[];
};

export interface Endpoint {
  readonly receiver: string;
  readonly address: string;
  readonly label?: number;
}

/** What must work for a flow to arrive, in order. */
export type Step = "source" | "join" | "tunnel" | "leaves";

export type FindingCode =
  | "join-unmatched"
  | "join-wrong-upstream"
  | "join-to-vpn-target"
  | "no-join"
  | "no-route-import"
  | "no-route-target"
  | "no-tunnel"
  | "no-endpoint"
  | "leaf-missing"
  | "leaf-orphan"
  | "leaf-wrong-target"
  | "tunnel-shared"
  | "not-checked";

export interface Finding {
  readonly code: FindingCode;
  readonly severity: "error" | "warning" | "info";
  readonly message: string;
  /** The router to log in to, and what to look at there. */
  readonly router?: string;
  readonly advice?: string;
  readonly rule?: string;
  readonly step: Step;
  /** The ids of the VPNs and flows that it affects. */
  readonly vpns: readonly string[];
  readonly flows: readonly string[];
  readonly routes: readonly FindingRoute[];
}

export interface FindingRoute {
  /** The family, the NLRI and the next hop, on one line. */
  readonly id: string;
  readonly family: RouteFamily;
  readonly peers: readonly string[];
  readonly route: Route;
}
