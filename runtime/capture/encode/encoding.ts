import { encodeAnnouncements, encodeEndOfRib, encodeWithdrawals } from "../../bgp/encode.js";
import { EncodeError } from "../../bgp/errors.js";
import { ROUTE_FAMILIES, VPN_FAMILIES } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import { routeObstacle } from "../../bgp/obstacles.js";
import { type Dialect, EXTENDED_MAX_SIZE } from "../../bgp/options.js";
import { routeKey } from "../../bgp/packed.js";
import { routePath } from "../../bgp/route-writer.js";
import type { Diagnostic } from "../../yang/data.js";
import { TextError, toUtf8 } from "../../yang/text.js";
import type { Part, RoutesPart } from "./part.js";
import { partsOf } from "./parts.js";
import { type Report, readRoutes, type Table } from "./routes.js";

export interface EncodingOptions {
  readonly withdraw?: boolean;
  readonly addPath?: boolean;
  readonly extendedMessages?: boolean;
  readonly dialect: Dialect;
  /** Of routes that name no module. */
  readonly family?: RouteFamily;
}

export interface Encoded {
  /** They are incomplete if a report has an error. */
  readonly messages: readonly Uint8Array[];
  readonly reports: readonly Report[];
}

/** The UPDATEs for payloads in XML or JSON, or for decoded messages in either. It never throws on content. */
export function encodePayloads(source: Uint8Array, options: EncodingOptions): Encoded {
  const encoding = new Encoding(options);
  try {
    for (const part of partsOf(toUtf8(source))) encoding.add(part);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    encoding.reports.push({ diagnostics: [{ severity: "error", tag, path: "/", line, column, message }] });
  }
  return encoding;
}

/** Gathers the messages of one input, and what there is to say about it. */
class Encoding {
  readonly messages: Uint8Array[] = [];
  readonly reports: Report[] = [];
  /** Warnings about the flags, which are given once. */
  private readonly advice = new Set<string>();

  constructor(private readonly options: EncodingOptions) {}

  add(part: Part): void {
    if (part.kind === "unknown-member") return this.report(part, part.severity, part.message);
    const family = ROUTE_FAMILIES.find((candidate) => candidate === part.family);
    if (part.kind === "incomplete") {
      this.report(part, "warning", "the decoded message had errors or other families, and these are left out");
    } else if (part.kind === "routes" && (family || part.family === undefined)) {
      this.addRoutes(part, part.likelyFamily && (family ?? this.defaultFamily(part, part.likelyFamily)));
    } else if (family) {
      this.messages.push(encodeEndOfRib(family));
    } else {
      this.report(part, "error", `the message's family must be ipv4 or ipv6, or one of ${VPN_FAMILIES.join(", ")}`);
    }
  }

  private addRoutes(part: RoutesPart, family: RouteFamily | undefined): void {
    const withdraw = Boolean(part.withdraw || this.options.withdraw);
    const { tables, ...report } = readRoutes(part, { withdraw, dialect: this.options.dialect, family });
    if (report.diagnostics.length > 0) this.reports.push(report);
    for (const table of tables) this.encode(part, table, withdraw);
  }

  private defaultFamily(part: Part, likely: RouteFamily): RouteFamily {
    if (!this.options.family)
      this.advise(part, `no module names the family, so it is ${likely}; say which with --family`);
    return this.options.family ?? likely;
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
    if (withdraw) this.warnOfObstacles(part, { family, routes });
    else this.warnOfRepeats(part, { family, routes });
  }

  /** Validation warns only of whole routes. */
  private warnOfObstacles(part: Part, { family, routes }: Table): void {
    for (const route of routes) {
      const obstacle = routeObstacle(routeKey(route, family), this.options.dialect, family);
      if (obstacle) this.report(part, "warning", obstacle, routePath(route, family));
    }
  }

  /** Entries with different keys can be one route to a receiver, which never sees a `route-key`. */
  private warnOfRepeats(part: Part, { family, routes }: Table): void {
    const earlier = new Map<string, Route>();
    for (const route of routes) {
      const onWire = this.options.addPath ? `${routeKey(route, family)} ${route["path-id"]}` : routeKey(route, family);
      const twin = earlier.get(onWire);
      earlier.set(onWire, route);
      if (!twin) continue;
      const message = `on the wire this is the same route as ${routePath(twin, family)}, so a receiver keeps only one`;
      this.report(part, "warning", message, routePath(route, family));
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
