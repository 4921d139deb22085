import type { DiagnosticList } from "../../checker/reports/report.js";
import { encodeAnnouncements, encodeEndOfRib, encodeWithdrawals } from "../../runtime/bgp/encode.js";
import { EncodeError } from "../../runtime/bgp/errors.js";
import type { Family, MvpnRoute } from "../../runtime/bgp/model.js";
import { routeObstacle } from "../../runtime/bgp/obstacles.js";
import { EXTENDED_MAX_SIZE } from "../../runtime/bgp/options.js";
import { routeKey } from "../../runtime/bgp/packed.js";
import { routePath } from "../../runtime/bgp/route-writer.js";
import { FAMILIES } from "../../runtime/rib/locations.js";
import type { Diagnostic } from "../../runtime/yang/data.js";
import type { EncodeOptions } from "../flags/encode.js";
import type { Part, RoutesPart } from "./parts.js";
import { readRoutes, type Table } from "./routes.js";

/** Gathers the messages of one input, and what there is to say about it. */
export class Encoding {
  readonly messages: Uint8Array[] = [];
  readonly reports: DiagnosticList[] = [];
  /** Warnings about the flags, which are given once. */
  private readonly advice = new Set<string>();

  constructor(private readonly options: EncodeOptions) {}

  add(part: Part): void {
    if (part.kind === "unknown-member") return this.report(part, part.severity, part.message);
    const family = FAMILIES.find((candidate) => candidate === part.family);
    if (part.kind === "incomplete") {
      this.report(part, "warning", "the decoded message had errors or other families, and these are left out");
    } else if (part.kind === "routes" && (family || part.family === undefined)) {
      this.addRoutes(part, part.unqualified ? (family ?? this.defaultFamily(part)) : undefined);
    } else if (family) {
      this.messages.push(encodeEndOfRib(family));
    } else {
      this.report(part, "error", "the message's family must be ipv4 or ipv6");
    }
  }

  private addRoutes(part: RoutesPart, family: Family | undefined): void {
    const withdraw = Boolean(part.withdraw || this.options.withdraw);
    const { tables, ...reports } = readRoutes(part, { withdraw, dialect: this.options.dialect, family });
    if (reports.diagnostics.length > 0) this.reports.push(reports);
    for (const table of tables) this.encode(part, table, withdraw);
  }

  private defaultFamily(part: Part): Family {
    if (!this.options.family) this.advise(part, "no module names the family, so it is ipv4; say which with --family");
    return this.options.family ?? "ipv4";
  }

  private encode(part: Part, { family, routes }: Table, withdraw: boolean): void {
    const { dialect, addPath, extendedMessages } = this.options;
    const options = { dialect, addPath, maxSize: extendedMessages ? EXTENDED_MAX_SIZE : undefined };
    if (this.options.family && this.options.family !== family) {
      this.advise(part, `the input says ${family}, so --family ${this.options.family} has no effect on these routes`);
    }
    if (!addPath && routes.some((route) => route["path-id"] !== 0)) {
      this.advise(part, "a path-id is not 0, and is written only with --add-path");
    }
    try {
      const encode = withdraw ? encodeWithdrawals : encodeAnnouncements;
      for (const message of encode(family, routes, options)) this.messages.push(message);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      return this.report(part, "error", error.reason, error.path);
    }
    if (withdraw) this.warnOfObstacles(part, routes);
    else this.warnOfRepeats(part, routes);
  }

  /** Validation warns only of whole routes. */
  private warnOfObstacles(part: Part, routes: readonly MvpnRoute[]): void {
    for (const route of routes) {
      const obstacle = routeObstacle(routeKey(route), this.options.dialect);
      if (obstacle) this.report(part, "warning", obstacle, routePath(route));
    }
  }

  /** Entries with different keys can be one route to a receiver, which never sees a `route-key`. */
  private warnOfRepeats(part: Part, routes: readonly MvpnRoute[]): void {
    const earlier = new Map<string, MvpnRoute>();
    for (const route of routes) {
      const onWire = this.options.addPath ? `${routeKey(route)} ${route["path-id"]}` : routeKey(route);
      const twin = earlier.get(onWire);
      earlier.set(onWire, route);
      if (!twin) continue;
      const message = `on the wire this is the same route as ${routePath(twin)}, so a receiver keeps only one`;
      this.report(part, "warning", message, routePath(route));
    }
  }

  private advise(part: Part, message: string): void {
    if (!this.advice.has(message)) this.report(part, "warning", message);
    this.advice.add(message);
  }

  private report({ line }: Part, severity: Diagnostic["severity"], message: string, path = "/"): void {
    const tag = severity === "error" ? "invalid-value" : "interoperability";
    this.reports.push({ diagnostics: [{ severity, tag, path, line, message }] });
  }
}
