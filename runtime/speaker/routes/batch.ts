import { packAnnouncements, packWithdrawals } from "../../bgp/encode.js";
import { EncodeError } from "../../bgp/errors.js";
import type { RouteId } from "../../bgp/messages.js";
import type { Family } from "../../bgp/model.js";
import { attributesObstacle, routeObstacle } from "../../bgp/obstacles.js";
import { type EncodeOptions, hasPathIds } from "../../bgp/options.js";
import { unpackAttributes } from "../../bgp/packed.js";
import type { AdjRibOut } from "../../rib/adj-rib-out.js";
import type { AttributeSet } from "../../rib/attribute-pool.js";
import type { LocRib } from "../../rib/loc-rib.js";
import type { Path } from "../../rib/path.js";
import type { SessionContext } from "./context.js";
import { exportAttributes, mayReach, type Recipient } from "./export-rules.js";
import { nextHopAddress, whyUnusable } from "./next-hop.js";

interface Announcement extends RouteId {
  /** The peer holds an older route under this id. */
  readonly replaces: boolean;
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

  /** `highestIds` has the highest path id in use for each destination where that is more than 1. */
  constructor(
    private readonly context: SessionContext,
    private readonly family: Family,
    private readonly highestIds: Map<string, number>,
  ) {
    const { agreement, instance, localAddress, peer } = context;
    const { address, policy } = context.settings;
    this.locRib = instance.locRib(family);
    this.sent = peer.adjRibOut(family);
    this.recipient = { policy, address, localAddress, peerAs: agreement.peerAs };
    this.options = { ...agreement.outbound, dialect: policy.dialect };
    if (hasPathIds(this.options, family))
      this.sendMax = policy.families.find((each) => each.family === family)?.sendMax;
  }

  /** With `resend`, routes go out even if the peer has them. */
  add(nlri: string, resend: boolean): void {
    if (this.sendMax !== undefined) return this.addPaths(nlri, this.sendMax, resend);
    const best = this.locRib.best(nlri);
    this.put(nlri, 0, best && this.export(best), resend);
  }

  pack(): Uint8Array[] {
    const messages = [...this.announcements].flatMap(([attributes, routes]) => this.packGroup(attributes, routes));
    if (this.withdrawals.length === 0) return messages;
    return [...messages, ...packWithdrawals(this.family, this.withdrawals, this.options)];
  }

  /** A path that the peer already has keeps its id; the others take the lowest ids that are free. */
  private addPaths(nlri: string, sendMax: number, resend: boolean): void {
    const wanted: AttributeSet[] = [];
    for (const path of this.locRib.ranked(nlri)) {
      if (wanted.length === sendMax) break;
      const attributes = this.export(path);
      if (attributes) wanted.push(attributes);
    }
    const slots = Array.from({ length: Math.max(this.highestIds.get(nlri) ?? 1, wanted.length) }, (_, index) => {
      const held = this.sent.attributesOf(nlri, index + 1);
      const at = wanted.findIndex((each) => each.raw === held?.raw);
      return at < 0 ? undefined : wanted.splice(at, 1)[0];
    }).map((kept) => kept ?? wanted.shift());
    for (const [index, attributes] of slots.entries()) this.put(nlri, index + 1, attributes, resend);
    const highest = slots.findLastIndex((each) => each !== undefined) + 1;
    if (highest > 1) this.highestIds.set(nlri, highest);
    else this.highestIds.delete(nlri);
  }

  private put(key: string, pathId: number, attributes: AttributeSet | undefined, resend: boolean): void {
    const held = this.sent.attributesOf(key, pathId);
    if (!attributes) {
      if (held) this.withdraw({ key, pathId, replaces: true });
      return;
    }
    if (held?.raw === attributes.raw && !resend) return;
    this.sent.set(key, pathId, attributes);
    const announcement = { key, pathId, replaces: held !== undefined };
    const group = this.announcements.get(attributes);
    if (group) group.push(announcement);
    else this.announcements.set(attributes, [announcement]);
  }

  private withdraw(route: Announcement): void {
    this.sent.delete(route.key, route.pathId);
    if (route.replaces) this.withdrawals.push(route);
  }

  private export(path: Path): AttributeSet | undefined {
    if (!mayReach(path.source, this.recipient)) return undefined;
    let outcome = this.outcomes.get(path.attributes);
    if (outcome?.source !== path.source) this.outcomes.set(path.attributes, (outcome = this.decide(path)));
    const obstacle =
      outcome.obstacle ?? (outcome.attributes && routeObstacle(path.nlri, this.recipient.policy.dialect));
    if (obstacle === undefined) return outcome.attributes;
    this.holdBack(path.written?.routeKey ?? path.nlri, obstacle);
    return undefined;
  }

  private decide(path: Path): Outcome {
    const { source } = path;
    try {
      const decoded = unpackAttributes(path.attributes.raw);
      const raw = exportAttributes(path, decoded, this.recipient);
      if (raw === undefined) return { source };
      // Export changes neither the tunnel nor the next hop's family, so the result need not be decoded too.
      let obstacle = attributesObstacle(decoded, this.family, this.recipient.policy.dialect);
      // A peer's next hop was checked on receipt. An application's may just have been replaced with ours.
      if (path.written) obstacle ??= whyUnusable(nextHopAddress(unpackAttributes(raw)));
      return { source, obstacle, attributes: this.context.instance.attributes.intern(raw) };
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
        this.withdraw(route);
      }
      return [];
    }
  }

  private holdBack(routeKey: string, reason: string): void {
    this.context.counters.routesHeldBack++;
    this.context.warn({ family: this.family, routeKey, reason }, "route held back");
  }
}
