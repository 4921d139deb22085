import type { RootDatabase } from "lmdb";
import type { Pacer } from "../pacer.js";
import { hashOf, SEAL_KEY } from "./seal.js";

type RecordChange = readonly [key: string, value: string | undefined];
export type RecordChanges = Iterable<RecordChange>;

/** A commit of up to this many records and characters is small. */
const SMALL = { records: 256, length: 256 * 1024 };
/** A disk that took longer than this for the last commit is not waited for on this thread. */
const QUICK_COMMIT_MS = 50;

/** Commits records to a database, and keeps its seal up to date. */
export class RecordWriter {
  private isDiskQuick = true;

  constructor(
    private readonly database: RootDatabase<string, string>,
    private seal: bigint,
  ) {}

  /**
   * Writes or (for `undefined`) removes records, all or none, and resolves when they are on the disk. They are handed to
   * lmdb in slices. `beforeCommit` may throw to take them back.
   */
  async commit(changes: RecordChanges, pacer: Pacer, beforeCommit?: () => void): Promise<void> {
    const { database } = this;
    const { all, isSmall } = sized(changes);
    let handedOver = 0;
    const write = async (): Promise<bigint> => {
      const seal = await pacer.run(this.write(all));
      beforeCommit?.();
      handedOver = performance.now();
      return seal;
    };
    // Leaving the wait to lmdb's thread costs a fifth more CPU time for a small write.
    this.seal = await (isSmall && this.isDiskQuick ? database.transactionSync(write) : onLmdbThread(database, write));
    this.isDiskQuick = performance.now() - handedOver <= QUICK_COMMIT_MS;
  }

  /** Gives the new seal. */
  private *write(changes: RecordChanges): Generator<void, bigint> {
    const { database } = this;
    let { seal } = this;
    for (const [key, value] of changes) {
      seal ^= hashOf(key, database.get(key)) ^ hashOf(key, value);
      if (value === undefined) database.removeSync(key);
      else database.putSync(key, value);
      yield;
    }
    database.putSync(SEAL_KEY, seal.toString(16));
    return seal;
  }
}

async function onLmdbThread(database: RootDatabase<string, string>, write: () => Promise<bigint>): Promise<bigint> {
  try {
    // Only a child transaction is taken back when its callback throws.
    return await database.childTransaction(write);
  } catch (error) {
    // The error of a failed commit holds its cause as a rejected promise.
    await (error as { commitError?: Promise<never> }).commitError;
    throw error;
  }
}

/** Reads only as far as it takes to tell whether the changes are few. */
function sized(changes: RecordChanges): { all: RecordChanges; isSmall: boolean } {
  const rest = changes[Symbol.iterator]();
  const first: RecordChange[] = [];
  for (let length = 0; first.length <= SMALL.records && length <= SMALL.length; ) {
    const next = rest.next();
    if (next.done) return { all: first, isSmall: true };
    first.push(next.value);
    length += next.value[1]?.length ?? 0;
  }
  function* all(): Generator<RecordChange> {
    yield* first;
    yield* { [Symbol.iterator]: () => rest };
  }
  return { all: all(), isSmall: false };
}
