import { isMvpnFamily } from "../bgp/families.js";
import type { Family, MvpnRoute } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import type { RibChange } from "./changes.js";
import { damaged } from "./disk/faults.js";
import type { RecordFile } from "./disk/record-file.js";
import { Draft } from "./draft.js";
import type { Instance } from "./instance.js";
import { Listeners } from "./listeners.js";
import { FAMILIES } from "./locations.js";
import { misnaming } from "./misnamed.js";
import { planCommit, restore } from "./records.js";
import type { RouteTable } from "./route-table.js";
import { StoreError } from "./store-error.js";
import { Tables } from "./tables.js";

export interface StoreOptions {
  /** Where the configuration and the application routes are kept. Left out, they last only as long as the process. */
  readonly folder?: string;
}

interface WaitingWrite {
  /** Runs the write, and gives the step that tells its author how it went. */
  run(draft: Draft): () => void;
  reject(error: unknown): void;
}

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export class RibStore {
  private readonly tables = new Tables();
  private readonly configListeners = new Listeners<JsonObject>();
  private waiting: WaitingWrite[] = [];
  private closing: Promise<void> | undefined;

  private constructor(private readonly file?: RecordFile) {}

  static async open(options: StoreOptions = {}): Promise<RibStore> {
    // Either mistake would keep everything in memory without a word.
    if (typeof options === "string") throw new RangeError("Give the folder as { folder }");
    const misnamed = misnaming(options, ["folder"], { data: "folder" });
    if (misnamed) throw new RangeError(misnamed.message);
    const { folder } = options;
    if (folder === undefined) return new RibStore();
    const { RecordFile } = await import("./disk/record-file.js");
    const { file, records } = await RecordFile.open(folder);
    const store = new RibStore(file);
    try {
      restore(records, store.tables);
    } catch (error) {
      await file.close();
      throw damaged(file.path, `a record cannot be read (${(error as Error).message})`);
    }
    return store;
  }

  /** The whole configuration as frozen RFC 7951 JSON, without routes. */
  get config(): JsonObject {
    return this.tables.config;
  }

  /** The ids of the application RIBs that hold routes. */
  applicationRibIds(): string[] {
    const ribs = [...this.tables.applicationRibs];
    return ribs.filter(([, { tables }]) => FAMILIES.some((family) => tables[family].size > 0)).map(([id]) => id);
  }

  applicationTable(ribId: string, family: Family): RouteTable {
    return this.tables.applicationTable(ribId, family);
  }

  instances(): Instance[] {
    return [...this.tables.instances.values()];
  }

  instance(id: string): Instance | undefined {
    return this.tables.instances.get(id);
  }

  /** Grows with each change to an application table, an application RIB or, with no arguments, anything written. */
  revision(ribId?: string, family?: Family): number {
    return new Draft(this.tables).revision(ribId, family);
  }

  put(ribId: string, family: Family, route: MvpnRoute): Promise<void> {
    // The caller may change its object before the write's turn comes.
    const copy = structuredClone(route);
    return this.transact((transaction) => transaction.put(ribId, family, copy));
  }

  /** False when there was no such route. */
  delete(ribId: string, family: Family, routeKey: string, pathId?: number): Promise<boolean> {
    return this.transact((transaction) => transaction.delete(ribId, family, routeKey, pathId));
  }

  transact<Result>(write: (transaction: Draft) => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.closing) throw new StoreError("closed", "The store is closed.");
      const run = (draft: Draft): (() => void) => {
        try {
          const result = draft.run(write);
          return () => resolve(result);
        } catch (error) {
          return () => reject(error);
        }
      };
      // Whatever else arrives in this turn of the event loop shares the commit.
      if (this.waiting.push({ run, reject }) === 1) setImmediate(() => this.commitWaiting());
    });
  }

  /** Reports each change to an application RIB or a Loc-RIB, until the function returned is called. */
  subscribe(listener: (change: RibChange) => void): () => void {
    return this.tables.changes.add((change) => isMvpnFamily(change.family) && listener(change as RibChange));
  }

  /** Reports each new configuration, until the function returned is called. */
  onConfig(listener: (config: JsonObject) => void): () => void {
    return this.configListeners.add(listener);
  }

  /** Finishes the writes under way and frees the folder. */
  close(): Promise<void> {
    this.closing ??= Promise.resolve().then(() => {
      this.commitWaiting();
      return this.file?.close();
    });
    return this.closing;
  }

  private commitWaiting(): void {
    const writes = this.waiting;
    this.waiting = [];
    const draft = new Draft(this.tables);
    // Refusals wait for the commit too: one may rest on an earlier write that turns out not to last.
    const answers = writes.map((write) => write.run(draft));
    try {
      if (draft.revision() !== this.tables.revision) this.commit(draft);
    } catch (error) {
      for (const write of writes) write.reject(error);
      return;
    }
    for (const answer of answers) answer();
  }

  private commit(draft: Draft): void {
    const commit = planCommit(draft, this.tables);
    this.file?.commit(commit.records);
    this.tables.changes.after(() => commit.apply());
    if (draft.configEdit) this.configListeners.emit(this.config);
  }
}
