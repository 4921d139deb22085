import { packAnnouncements, packWithdrawals } from "../../bgp/encode.js";
import { EncodeError } from "../../bgp/errors.js";
import { FAMILY } from "../../bgp/families.js";
import type { PackedLabels, RouteId } from "../../bgp/messages.js";
import type { RouteFamily } from "../../bgp/model.js";
import { routeObstacle } from "../../bgp/obstacles.js";
import { type EncodeOptions, hasPathIds } from "../../bgp/options.js";
import type { AdjRibOut } from "../../rib/adj-rib-out.js";
import type { AttributeSet } from "../../rib/attribute-pool.js";
import type { Destination } from "../../rib/columns/destinations.js";
import type { LocRib } from "../../rib/loc-rib.js";
import type { Path } from "../../rib/path.js";
import type { SessionContext } from "./context.js";
import { exportAttributes, mayReach, type Recipient } from "./export-rules.js";

interface Announcement extends RouteId {
  readonly destination: Destination;
  /** The peer holds an older route under this id. */
  readonly replaces: boolean;
}

/** A path as the peer is to have it. */
interface Offer {
  readonly attributes: AttributeSet;
  readonly labels: PackedLabels | undefined;
}

/** What becomes of one attribute set from one source: it is sent, held back for a reason, or not for this peer. */
interface Outcome {
  readonly source: Path["source"];
  readonly attributes?: AttributeSet;
  readonly obstacle?: string;
}

/** Compares destinations with what a peer has been sent, and packs the difference. It lives for one step. */
export class Batch {
  private readonly announcements = new Map<AttributeSet, Announcement[]>();
  private readonly withdrawals: RouteId[] = [];
  private readonly outcomes = new Map<AttributeSet, Outcome>();
  private readonly locRib: LocRib;
  private readonly sent: AdjRibOut;
  private readonly recipient: Recipient;
  private readonly options: EncodeOptions;
  private readonly sendMax: number | undefined;

  constructor(
    private readonly context: SessionContext,
    private readonly family: RouteFamily,
  ) {
    const { agreement, instance, localAddress, peer } = context;
    const { address, policy } = context.settings;
    this.locRib = instance.locRib(family);
    this.sent = peer.adjRibOut(family);
    // We allocate no labels, and a route's label means something only at its own next hop.
    const keepsNextHop = policy.keepsNextHop || FAMILY[family].labelled;
    this.recipient = { family, policy, address, localAddress, peerAs: agreement.peerAs, keepsNextHop };
    this.options = { ...agreement.outbound, dialect: policy.dialect };
    if (hasPathIds(this.options, family))
      this.sendMax = policy.families.find((each) => each.family === family)?.sendMax;
  }

  /** With `resend`, routes go out even if the peer has them. */
  add(destination: Destination, resend: boolean): void {
    if (this.sendMax !== undefined) return this.addPaths(destination, this.sendMax, resend);
    const best = this.locRib.best(destination);
    const attributes = best && this.export(best);
    if (attributes) this.announce(destination, 0, { attributes, labels: best.labels }, resend);
    else this.withdraw(destination, 0);
  }

  pack(): Uint8Array[] {
    const messages = [...this.announcements].flatMap(([attributes, routes]) => this.packGroup(attributes, routes));
    if (this.withdrawals.length === 0) return messages;
    return [...messages, ...packWithdrawals(this.family, this.withdrawals, this.options)];
  }

  /** A path that the peer already has keeps its id; the others take the lowest ids that are free. */
  private addPaths(destination: Destination, sendMax: number, resend: boolean): void {
    const { sent } = this;
    const before = sent.pathIds(destination);
    const heldIds = new Map<string, number[]>();
    for (const pathId of before) {
      const { raw } = sent.attributesOf(destination, pathId)!;
      if (!heldIds.get(raw)?.push(pathId)) heldIds.set(raw, [pathId]);
    }
    const kept = new Set<number>();
    const fresh: Offer[] = [];
    for (const offer of this.offers(destination, sendMax)) {
      const isSame = (id: number): boolean => !kept.has(id) && sent.labelsOf(destination, id) === offer.labels;
      const pathId = heldIds.get(offer.attributes.raw)?.find(isSame);
      if (pathId === undefined) fresh.push(offer);
      else {
        kept.add(pathId);
        this.announce(destination, pathId, offer, resend);
      }
    }
    let pathId = 1;
    for (const offer of fresh) {
      while (kept.has(pathId)) pathId++;
      kept.add(pathId);
      this.announce(destination, pathId, offer, resend);
    }
    for (const held of before) if (!kept.has(held)) this.withdraw(destination, held);
  }

  /** The best paths that the peer may have. */
  private offers(destination: Destination, limit: number): Offer[] {
    const offers: Offer[] = [];
    for (const path of this.locRib.ranked(destination)) {
      const attributes = this.export(path);
      if (attributes && offers.push({ attributes, labels: path.labels }) === limit) break;
    }
    return offers;
  }

  private announce(destination: Destination, pathId: number, { attributes, labels }: Offer, resend: boolean): void {
    const { sent } = this;
    const held = sent.attributesOf(destination, pathId);
    if (held?.raw === attributes.raw && sent.labelsOf(destination, pathId) === labels && !resend) return;
    sent.set(destination, pathId, attributes, labels);
    const key = this.locRib.destinations.nlriOf(destination);
    const announcement = { key, pathId, labels, destination, replaces: held !== undefined };
    const group = this.announcements.get(attributes);
    if (group) group.push(announcement);
    else this.announcements.set(attributes, [announcement]);
  }

  private withdraw(destination: Destination, pathId: number): void {
    if (!this.sent.attributesOf(destination, pathId)) return;
    this.withdrawals.push({ key: this.locRib.destinations.nlriOf(destination), pathId });
    this.sent.delete(destination, pathId);
  }

  private export(path: Path): AttributeSet | undefined {
    if (!mayReach(path.source, this.recipient)) return undefined;
    let outcome = this.outcomes.get(path.attributes);
    if (outcome?.source !== path.source) this.outcomes.set(path.attributes, (outcome = this.decide(path)));
    const obstacle =
      outcome.obstacle ?? (outcome.attributes && routeObstacle(path.nlri, this.recipient.policy.dialect, this.family));
    if (obstacle === undefined) return outcome.attributes;
    this.holdBack(path.written?.routeKey ?? path.nlri, obstacle);
    return undefined;
  }

  private decide(path: Path): Outcome {
    const { source } = path;
    try {
      const { raw, obstacle } = exportAttributes(path, this.recipient);
      return { source, obstacle, attributes: raw && this.context.instance.attributes.intern(raw) };
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      return { source, obstacle: error.message };
    }
  }

  /** A route too large for a message is withdrawn in its place (RFC 8654 section 4). */
  private packGroup(attributes: AttributeSet, routes: Announcement[]): Uint8Array[] {
    try {
      return packAnnouncements(this.family, attributes.raw, routes, this.options);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      if (routes.length > 1) return routes.flatMap((route) => this.packGroup(attributes, [route]));
      for (const route of routes) {
        this.holdBack(route.key, error.message);
        if (route.replaces) this.withdraw(route.destination, route.pathId);
        else this.sent.delete(route.destination, route.pathId);
      }
      return [];
    }
  }

  private holdBack(routeKey: string, reason: string): void {
    this.context.counters.routesHeldBack++;
    this.context.warn({ family: this.family, routeKey, reason }, "route held back");
  }
}
