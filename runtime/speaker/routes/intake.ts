import { unpackSelected } from "../../bgp/attributes/packed.js";
import type { PackedUpdate, RouteId } from "../../bgp/messages.js";
import type { Attributes, RouteFamily } from "../../bgp/model.js";
import type { SessionContext } from "./context.js";
import { isLoop, READ_ON_IMPORT, whyInvalid } from "./import-rules.js";

/** Writes what a peer sends into its adj-rib-in. */
export class Intake {
  /** Why a part of the UPDATE at hand was not used. */
  private discarded: string | undefined;

  constructor(private readonly context: SessionContext) {}

  get isOverLimit(): boolean {
    const { agreement, peer, settings } = this.context;
    if (settings.prefixLimit === undefined) return false;
    return agreement.families.reduce((sum, family) => sum + peer.table(family).size, 0) > settings.prefixLimit;
  }

  /** The UPDATE must have been read for the families in use only. */
  take(update: PackedUpdate<RouteFamily>): void {
    const { counters, warn } = this.context;
    const { errors, notes, otherFamilies } = update;
    this.discarded = errors.at(-1)?.message;
    if (errors.length > 0) counters.erroneousUpdates++;
    for (const { action, message } of errors) warn({ action, reason: message }, "malformed UPDATE");
    for (const note of notes ?? []) warn({ note }, "an UPDATE departs from the RFCs, and was accepted");
    for (const { name, endOfRib } of otherFamilies) if (!endOfRib) this.ignore(`the family ${name} is not in use`);
    this.apply(update);
    if (this.discarded !== undefined) counters.countDiscard(this.discarded);
  }

  /** Checks the routes already received against the present policy. */
  *reconsider(): Generator<void> {
    const { context } = this;
    for (const family of context.agreement.families) {
      yield* context.peer.table(family).reconsider(({ raw }) => {
        const attributes = unpackSelected(raw, READ_ON_IMPORT);
        return whyInvalid(attributes, context) === undefined && !isLoop(attributes, context.settings.policy);
      });
    }
  }

  private apply(update: PackedUpdate<RouteFamily>): void {
    const { family, withdrawFamily, attributes, decoded } = update;
    if (withdrawFamily) this.withdraw(withdrawFamily, update.withdraw);
    if (!family) return;
    this.withdraw(family, update.rejected);
    if (attributes === undefined || !decoded) return;
    const table = this.context.peer.table(family);
    const set = this.context.instance.attributes.intern(attributes);
    const accepted = this.accepts(decoded);
    for (const route of update.announce) table.announce(route, set, accepted);
  }

  private withdraw(family: RouteFamily, routes: readonly RouteId[]): void {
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
