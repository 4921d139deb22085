import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import { model } from "../../generated/model.js";
import { routeRules } from "../bgp/route-rules.js";
import type { ConfigTransaction, Datastore } from "../restconf/server/datastore.js";
import { RestconfError } from "../restconf/server/errors.js";
import type { Transaction } from "../rib/draft.js";
import type { RibStore } from "../rib/store.js";
import { StoreError } from "../rib/store-error.js";
import { reviewConfig } from "../speaker/config/review.js";
import type { Speaker } from "../speaker/speaker.js";
import type { JsonObject } from "../yang/data.js";
import { attachRoutes, storeRoutes, tablesOf } from "./application-ribs.js";
import { checkAhead, type RouteWrite } from "./checked-routes.js";
import { ribState } from "./rib-state.js";
import { RouteList, type Routes, type TableId } from "./route-list.js";
import { RouteWarnings } from "./route-warnings.js";

/** The store and the speaker, as the data of a RESTCONF server. */
export class RibDatastore implements Datastore {
  readonly model = model;
  readonly rules = routeRules;
  readonly prepare = checkAhead;
  /** The store counts revisions afresh at each start, and an entity tag from before must not match. */
  private readonly epoch = randomUUID();

  constructor(
    private readonly store: RibStore,
    private readonly speaker: Speaker,
    private readonly logger: Logger,
  ) {}

  config(): JsonObject {
    return this.view(this.store, ({ ribId, family }) => this.store.applicationTable(ribId, family));
  }

  state(member: string): unknown {
    return member === "bgp-rib:bgp-rib" ? ribState(this.store.instances()) : this.speaker.state()[member];
  }

  async transact<Result>(work: (transaction: ConfigTransaction) => Result): Promise<Result> {
    const warnings = new RouteWarnings();
    try {
      const result = await this.store.transact((transaction) =>
        work({
          config: () => this.view(transaction, (table) => pendingRoutes(transaction, table)),
          save: (config) => this.save(config, { transaction, warnings }),
        }),
      );
      warnings.log(this.logger);
      return result;
    } catch (error) {
      throw error instanceof StoreError ? this.storeFailure(error) : error;
    }
  }

  private view(source: Pick<Transaction, "config" | "revision">, routesOf: (table: TableId) => Routes): JsonObject {
    return attachRoutes(source.config, tablesOf(source.config, this.store.applicationRibIds()), (table) => {
      return new RouteList(routesOf(table), `${this.epoch} ${source.revision(table.ribId, table.family)}`);
    });
  }

  private save(config: JsonObject, write: RouteWrite): void {
    const { transaction } = write;
    const rest = storeRoutes(config, tablesOf(transaction.config, this.store.applicationRibIds()), write);
    if (isDeepStrictEqual(rest, transaction.config)) return;
    transaction.setConfig(rest);
    const faults = reviewConfig(transaction.config).flatMap(({ refusal, path, message }) =>
      refusal ? { tag: refusal, path, message } : [],
    );
    if (faults[0]) throw new RestconfError(faults[0].tag === "operation-not-supported" ? 501 : 400, faults);
  }

  private storeFailure({ code, message }: StoreError): RestconfError {
    this.logger.error({ code, reason: message }, "a write could not be stored");
    if (code === "disk-full") return RestconfError.of(507, "resource-denied", message);
    return RestconfError.of(code === "closed" ? 503 : 500, "operation-failed", message);
  }
}

function pendingRoutes(transaction: Transaction, { ribId, family }: TableId): Routes {
  return {
    size: transaction.size(ribId, family),
    get: (routeKey, pathId) => transaction.get(ribId, family, routeKey, pathId),
    [Symbol.iterator]: () => transaction.routes(ribId, family)[Symbol.iterator](),
  };
}
