import { setImmediate as nextTurn } from "node:timers/promises";
import { knownRouteFamily, MVPN_FAMILIES } from "../bgp/families.js";
import type { Family, RouteFamily, RouteOf } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import type { RibChange } from "./changes.js";
import { damaged } from "./disk/errors.js";
import type { RecordFile } from "./disk/record-file.js";
import { Draft } from "./draft.js";
import type { Instance } from "./instance.js";
import { Listeners } from "./listeners.js";
import { misnaming } from "./misnamed.js";
import { Pacer } from "./pacer.js";
import { recordsOf, restore, STORE_FILE } from "./records.js";
import { FollowingTable, type TableOf } from "./route-table.js";
import { StoreError } from "./store-error.js";
import { Tables } from "./tables.js";

export interface StoreOptions {
  /** Where the configuration and the application routes are kept. Left out, they last only as long as the process. */
  readonly folder?: string;
}

interface WaitingWrite {
  /** Runs the write, and gives the step that tells its author how it went. */
  run(draft: Draft, pacer: Pacer): Promise<() => void>;
  reject(error: unknown): void;
}

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export class RibStore {
  private readonly tables = new Tables();
  private readonly configListeners = new Listeners<JsonObject>();
  private waiting: WaitingWrite[] = [];
  /** Set while there are writes to make. */
  private writing: Promise<void> | undefined;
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
    const { file, records } = await RecordFile.open(folder, STORE_FILE);
    const store = new RibStore(file);
    try {
      restore(records, store.tables);
    } catch (error) {
      await file.close();
      // A JSON syntax error quotes the record, which may hold a key.
      const cause = error instanceof SyntaxError ? "it is not JSON" : (error as Error).message;
      throw damaged(file.path, `a record cannot be read (${cause})`);
    }
    await new Pacer().run(store.tables.settle());
    return store;
  }

  /** The whole configuration as frozen RFC 7951 JSON, without routes. */
  get config(): JsonObject {
    return this.tables.config.tree;
  }

  /** The configuration and the sizes and revisions of the tables, as a draft with no changes shows them. */
  durable(): Pick<Draft, "config" | "filledTables" | "size" | "revision"> {
    return new Draft(this.tables);
  }

  /** The ids of the application RIBs that hold routes. */
  applicationRibIds(): string[] {
    const tables = this.durable().filledTables();
    return [...new Set(tables.map(({ ribId }) => ribId))];
  }

  /** A view that follows the table, even one that is not there yet. */
  applicationTable<Of extends RouteFamily>(ribId: string, family: Of): TableOf<Of> {
    knownRouteFamily(family);
    return new FollowingTable(() => this.tables.findTable(ribId, family) as TableOf<Of> | undefined);
  }

  instances(): Instance[] {
    return [...this.tables.instances.values()];
  }

  instance(id: string): Instance | undefined {
    return this.tables.instances.get(id);
  }

  /** Grows with each change to an application table, an application RIB or, with no arguments, anything written. */
  revision(ribId?: string, family?: RouteFamily): number {
    return this.durable().revision(ribId, family);
  }

  put<Of extends RouteFamily>(ribId: string, family: Of, route: RouteOf<Of>): Promise<void> {
    // The caller may change its object before the write's turn comes.
    const copy = structuredClone(route);
    return this.transact((transaction) => transaction.put(ribId, family, copy));
  }

  /** False when there was no such route. */
  delete(ribId: string, family: RouteFamily, routeKey: string, pathId?: number): Promise<boolean> {
    return this.transact((transaction) => transaction.delete(ribId, family, routeKey, pathId));
  }

  transact<Result>(write: (transaction: Draft) => Result): Promise<Result> {
    return this.enqueue((draft, _, keep) => {
      const result = write(draft);
      if (!(result instanceof Promise)) return keep(result);
      // It goes on after its first await, and fails at its next write.
      result.catch(() => {});
      throw new TypeError("A transaction cannot be async: do the waiting before it");
    });
  }

  /** The same for a write that takes many turns of the event loop. Other writes wait for it; reads do not. */
  transactInSlices<Result>(write: (transaction: Draft, pacer: Pacer) => Promise<Result>): Promise<Result> {
    return this.enqueue((draft, pacer, keep) => write(draft, pacer).then(keep));
  }

  /**
   * Reports each change to an application RIB or a Loc-RIB, until the function returned is called. Without `families`,
   * those of MCAST-VPN are reported.
   */
  subscribe<Of extends RouteFamily = Family>(
    listener: (change: RibChange<Of>) => void,
    options: { readonly families?: readonly Of[] } = {},
  ): () => void {
    const families = new Set<RouteFamily>(options.families?.map(knownRouteFamily) ?? MVPN_FAMILIES);
    return this.tables.changes.add((change) => families.has(change.family) && listener(change as RibChange<Of>));
  }

  /** Reports each new configuration, until the function returned is called. */
  onConfig(listener: (config: JsonObject) => void): () => void {
    return this.configListeners.add(listener);
  }

  /** Finishes the writes under way and frees the folder. */
  close(): Promise<void> {
    return (this.closing ??= Promise.resolve(this.writing).then(() => this.file?.close()));
  }

  /** `write` ends by passing its result to `keep`, or by throwing. */
  private enqueue<Result>(
    write: (draft: Draft, pacer: Pacer, keep: (result: Result) => () => void) => (() => void) | Promise<() => void>,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.closing) throw new StoreError("closed", "The store is closed.");
      const run = async (draft: Draft, pacer: Pacer): Promise<() => void> => {
        const end = draft.begin();
        try {
          return await write(draft, pacer, (result) => {
            end(true);
            return () => resolve(result);
          });
        } catch (error) {
          end(false);
          return () => reject(error);
        }
      };
      this.waiting.push({ run, reject });
      this.writing ??= this.writeAll();
    });
  }

  private async writeAll(): Promise<void> {
    while (this.waiting.length > 0) {
      // Whatever else arrives in this turn of the event loop shares the commit.
      await nextTurn();
      const writes = this.waiting;
      this.waiting = [];
      await this.writeTogether(writes);
    }
    this.writing = undefined;
  }

  private async writeTogether(writes: readonly WaitingWrite[]): Promise<void> {
    const pacer = new Pacer();
    const draft = new Draft(this.tables);
    // Refusals wait for the commit too: one may rest on an earlier write that turns out not to last.
    const answers: (() => void)[] = [];
    try {
      for (const write of writes) {
        await pacer.pace();
        answers.push(await write.run(draft, pacer));
      }
      if (draft.revision() === this.tables.revision) this.file?.requireOwnership();
      else await this.commit(draft, pacer);
    } catch (error) {
      for (const write of writes) write.reject(error);
      return;
    }
    for (const answer of answers) answer();
  }

  private async commit(draft: Draft, pacer: Pacer): Promise<void> {
    const { tables } = this;
    await this.file?.commit(recordsOf(draft), pacer);
    await pacer.pace();
    tables.revision = draft.revision();
    for (const edit of draft.edits.values()) tables.applicationRib(edit.ribId).tables[edit.family].show(edit);
    if (draft.configEdit) tables.configure(draft.configEdit);
    await pacer.run(tables.settle(), (work) => tables.changes.after(work));
    if (draft.configEdit) this.configListeners.emit(this.config);
  }
}
