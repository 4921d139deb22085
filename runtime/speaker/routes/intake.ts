import type { PackedUpdate, RouteId } from "../../bgp/messages.js";
import type { Attributes, Family } from "../../bgp/model.js";
import { unpackAttributes } from "../../bgp/packed.js";
import type { SessionContext } from "./context.js";
import { isLoop, isPathFrom } from "./import-rules.js";

/** Writes what a peer sends into its adj-rib-in. */
export class Intake {
  constructor(
    private readonly context: SessionContext,
    private readonly isActive: (family: Family) => boolean,
  ) {}

  get isOverLimit(): boolean {
    const { agreement, peer, settings } = this.context;
    if (settings.prefixLimit === undefined) return false;
    return agreement.families.reduce((sum, family) => sum + peer.table(family).size, 0) > settings.prefixLimit;
  }

  take(update: PackedUpdate): void {
    const { family, withdrawFamily, attributes, decoded } = update;
    this.noteErrors(update);
    if (withdrawFamily && this.isActive(withdrawFamily)) this.withdraw(withdrawFamily, update.withdraw);
    if (!family) return;
    if (!this.isActive(family)) return this.context.warn({ family }, "routes ignored: the family is not in use");
    this.withdraw(family, update.rejected);
    if (attributes === undefined || !decoded) return;
    const table = this.context.peer.table(family);
    const set = this.context.instance.attributes.intern(attributes);
    const accepted = this.accepts(decoded);
    for (const { key, pathId } of update.announce) table.announce(key, pathId, set, accepted);
  }

  /** Checks the routes already received against the present policy. */
  *reconsider(): Generator<void> {
    for (const family of this.context.agreement.families) {
      yield* this.context.peer.table(family).reconsider(({ raw }) => this.accepts(unpackAttributes(raw)));
    }
  }

  private withdraw(family: Family, routes: readonly RouteId[]): void {
    const table = this.context.peer.table(family);
    for (const { key, pathId } of routes) table.withdraw(key, pathId);
  }

  private accepts(attributes: Attributes): boolean {
    const { agreement, settings, warn } = this.context;
    if (settings.policy.role === "ebgp" && !isPathFrom(agreement.peerAs, attributes)) {
      warn({ asPath: attributes["as-path"] }, "routes not accepted: the AS path does not start with the peer's AS");
      return false;
    }
    return !isLoop(attributes, settings.policy);
  }

  private noteErrors({ errors, otherFamilies }: PackedUpdate): void {
    const { counters, warn } = this.context;
    if (errors.length > 0) counters.erroneousUpdates++;
    for (const { action, message } of errors) warn({ action, reason: message }, "malformed UPDATE");
    for (const { name, endOfRib } of otherFamilies) {
      if (!endOfRib) warn({ family: name }, "routes ignored: the family is not in use");
    }
  }
}
