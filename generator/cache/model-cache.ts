// Keeps compiled models, and the validators of their long lists, from one run to the next.
import type { ModelSpec } from "../../runtime/yang/schema.js";
import { catching } from "../model-error.js";
import { PACKAGE_FILES } from "../package.js";
import { Disk } from "../sources/disk.js";
import { type Input, InputRecorder, recheck } from "./inputs.js";
import type { Store } from "./store.js";
import { packTables, unpackTables } from "./tables.js";

/** A model's nodes, and whatever else is to be kept with them. */
export interface Cached<Facts> {
  readonly facts: Facts;
  readonly children: ModelSpec["children"];
}

interface Head<Facts> {
  /** Ties validators to the compilation that they were made for. */
  readonly id: string;
  readonly inputs: readonly Input[];
  readonly facts: Facts;
}

/** The entry of one set of options. It is used only while all that it was made from, this program included, is unchanged. */
export class ModelCache<Facts> {
  private readonly key: string;
  private id = "";

  constructor(
    private readonly store: Store,
    options: object,
  ) {
    this.key = JSON.stringify([PACKAGE_FILES, process.cwd(), options]);
  }

  read(): Cached<Facts> | undefined {
    const entry = this.store.read<Head<Facts>>(this.key);
    const inputs = entry && recheck(entry.head.inputs);
    if (!entry || !inputs) return undefined;
    if (inputs !== entry.head.inputs) this.store.write(this.key, { head: { ...entry.head, inputs }, body: entry.body });
    return this.open(entry.head, entry.body);
  }

  /** `compile` must look at files only through `disk`. */
  fill(compile: (disk: Disk) => Cached<Facts>): Cached<Facts> {
    const recorder = new InputRecorder();
    const disk = new Disk(recorder);
    for (const file of PACKAGE_FILES) catching(() => disk.read(file));
    const { facts, children } = compile(disk);
    const body = packTables(children);
    const head = { id: `${Date.now()} ${Math.random()}`, inputs: recorder.inputs, facts };
    this.store.write(this.key, { head, body });
    return this.open(head, body);
  }

  /** The text kept for a node of this model, else what `make` gives, which is then kept. */
  textFor(schemaPath: string, make: () => string | undefined): string | undefined {
    const key = `${this.key} ${schemaPath}`;
    const entry = this.store.read<string>(key);
    if (entry?.head === this.id) return entry.body.toString();
    const text = make();
    if (text !== undefined) this.store.write(key, { head: this.id, body: Buffer.from(text) });
    return text;
  }

  private open({ id, facts }: Head<Facts>, body: Buffer): Cached<Facts> {
    this.id = id;
    return { facts, children: unpackTables(body) };
  }
}
