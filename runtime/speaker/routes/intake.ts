import type { PackedUpdate, RouteId } from "../../bgp/messages.js";
import type { Attributes, Family } from "../../bgp/model.js";
import { unpackAttributes } from "../../bgp/packed.js";
import type { SessionContext } from "./context.js";
import { isLoop, whyInvalid } from "./import-rules.js";

/** Writes what a peer sends into its adj-rib-in. */
export class Intake {
  /** Why a part of the UPDATE at hand was not used. */
  private discarded: string | undefined;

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
    const { counters, warn } = this.context;
    const { errors, otherFamilies } = update;
    this.discarded = errors.at(-1)?.message;
    if (errors.length > 0) counters.erroneousUpdates++;
    for (const { action, message } of errors) warn({ action, reason: message }, "malformed UPDATE");
    for (const { name, endOfRib } of otherFamilies) if (!endOfRib) this.ignore(`the family ${name} is not in use`);
    this.apply(update);
    if (this.discarded !== undefined) counters.countDiscard(this.discarded);
  }

  /** Checks the routes already received against the present policy. */
  *reconsider(): Generator<void> {
    const { context } = this;
    for (const family of context.agreement.families) {
      yield* context.peer.table(family).reconsider(({ raw }) => {
        const attributes = unpackAttributes(raw);
        return whyInvalid(attributes, context) === undefined && !isLoop(attributes, context.settings.policy);
      });
    }
  }

  private apply(update: PackedUpdate): void {
    const { family, withdrawFamily, attributes, decoded } = update;
    if (withdrawFamily && this.isActive(withdrawFamily)) this.withdraw(withdrawFamily, update.withdraw);
    if (!family) return;
    if (!this.isActive(family)) return this.ignore(`the family ${family} is not in use`);
    this.withdraw(family, update.rejected);
    if (attributes === undefined || !decoded) return;
    const table = this.context.peer.table(family);
    const set = this.context.instance.attributes.intern(attributes);
    const accepted = this.accepts(decoded);
    for (const { key, pathId } of update.announce) table.announce(key, pathId, set, accepted);
  }

  private withdraw(family: Family, routes: readonly RouteId[]): void {
    const table = this.context.peer.table(family);
    for (const { key, pathId } of routes) table.withdraw(key, pathId);
  }

  private accepts(attributes: Attributes): boolean {
    const reason = whyInvalid(attributes, this.context);
    if (reason !== undefined) this.ignore(reason);
    return reason === undefined && !isLoop(attributes, this.context.settings.policy);
  }

  private ignore(reason: string): void {
    this.discarded = reason;
    this.context.warn({ reason }, "routes ignored");
  }
}
