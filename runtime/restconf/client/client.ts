import type { OperationPath, Path } from "../../codegen/path.js";
import type { PatchEdit } from "../../compare/index.js";
import { patchEdits, yangPatch } from "../../compare/index.js";
import { type Diagnostic, isObject, type JsonObject } from "../../yang/data.js";
import { type DataPath, entryKey, keyOf } from "../../yang/paths.js";
import { CALL_OPTIONS, checkedPath, checkOptions } from "./arguments.js";
import { type Call, Connection, type ConnectionOptions, type CallOptions as RequestOptions } from "./connection.js";
import { changesTo, checkedEdits, type Edit } from "./edits.js";
import { errorsIn } from "./errors.js";
import { notificationsIn } from "./notifications.js";
import { checkedBody, isWholeList, payloadOf, refusal, valueIn } from "./payload.js";
import { fetchedFor, readReply } from "./reply.js";
import { type UrlStyle, Urls } from "./urls.js";
import { consoleListener, type Warn, WriteWarnings } from "./warnings.js";

interface WarningOptions {
  /** Gets each warning about what is sent, such as a route that routers will reject, and what a read leaves out. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface CallOptions extends RequestOptions, WarningOptions {}

export interface ClientOptions extends ConnectionOptions, WarningOptions {
  /** "rfc8040" (the default) for `/rests/data`, or "draft" for `/restconf/config` and `/restconf/operational`. */
  readonly style?: UrlStyle;
}

export interface ReadOptions extends CallOptions {
  /** Only configuration, or only state. Draft URLs cannot give both: there the path's own kind is the default. */
  readonly content?: "config" | "nonconfig";
  /** Returns an answer even if some of its values do not fit their types. */
  readonly lenient?: boolean;
}

export interface WriteOptions extends CallOptions {
  /**
   * An `etag` from `getTagged`: the write fails with status 412 if the resource has changed since. OpenDaylight ignores
   * it and writes anyway.
   */
  readonly ifMatch?: string;
}

export interface SyncOptions extends CallOptions {
  /** Reads and compares, and sends nothing. */
  readonly dryRun?: boolean;
}

/** A value with any of its members left out, at any depth. */
export type Partly<Value> = Value extends readonly [null]
  ? Value
  : Value extends readonly (infer Entry)[]
    ? Partly<Entry>[]
    : Value extends object
      ? { [Member in keyof Value]?: Partly<Value[Member]> }
      : Value;

type EntryOrSelf<Value> = Value extends readonly [null]
  ? Value
  : Value extends readonly (infer Entry)[]
    ? Entry
    : Value;
/** RESTCONF has no URL for a whole list. */
type Single<Value> = Value extends readonly [null] ? Value : Value extends readonly unknown[] ? never : Value;

/** Reads and writes a RESTCONF server by the paths of any generated SDK. */
export class RestconfClient {
  readonly #options: ClientOptions;
  /** Data that a read leaves out must not go unnoticed, even with no listener. */
  readonly #printOnce = consoleListener();
  private readonly connection: Connection;
  private urls: Urls;

  constructor(options: ClientOptions) {
    this.#options = options;
    this.urls = new Urls(options.style ?? "rfc8040");
    this.connection = new Connection(options, this.urls.api);
  }

  /** A client for a device that is mounted in OpenDaylight, to be used with the paths of that device's SDK. */
  mount(node: string, topology: string = "topology-netconf"): RestconfClient {
    const client = new RestconfClient(this.#options);
    client.urls = this.urls.mounted(topology, node);
    return client;
  }

  /** The value at a path, or undefined if there is none. `depth` cuts off what lies more levels down. */
  get<Value>(path: Path<Value>, options?: ReadOptions & { depth?: never }): Promise<Value | undefined>;
  get<Value>(path: Path<Value>, options: ReadOptions & { depth: number }): Promise<Partly<Value> | undefined>;
  async get(path: Path<unknown>, options: ReadOptions & { depth?: number } = {}): Promise<unknown> {
    return (await this.read(path, options))?.value;
  }

  /** `get`, with the entity tag for `ifMatch` if the server gives one. */
  getTagged<Value>(path: Path<Value>, options: ReadOptions = {}): Promise<{ value: Value; etag?: string } | undefined> {
    return this.read(path, options);
  }

  /** POST: creates the resource, or on the path of a list adds an entry. It fails if that exists. */
  async create<Value>(
    path: Path<Value, "config">,
    value: NoInfer<EntryOrSelf<Value>>,
    options: CallOptions = {},
  ): Promise<void> {
    const { model, steps } = checkedPath(path);
    if (steps.length === 0) throw refusal(steps, "the datastore exists already");
    const parent = steps.slice(0, -1);
    const warnings = this.warningsFor(options);
    const payload = payloadOf(steps, isWholeList(steps) ? [value] : value);
    const body = checkedBody({ model, path: parent, method: "POST", warn: warnings.warn }, payload);
    checkKeysAgree(steps, value);
    await this.send(this.write("POST", parent, body, options), warnings);
  }

  /** PUT: creates or replaces the resource. */
  put<Value>(path: Path<Value, "config">, value: NoInfer<Single<Value>>, options: WriteOptions = {}): Promise<void> {
    return this.update("PUT", path, value, options);
  }

  /** PATCH: merges into a resource that exists. List entries need their keys. */
  patch<Value>(
    path: Path<Value, "config">,
    value: NoInfer<Partly<Single<Value>>>,
    options: WriteOptions = {},
  ): Promise<void> {
    return this.update("PATCH", path, value, options);
  }

  /** YANG Patch (RFC 8072): edits that take effect together or not at all. Their targets go on from `path`. */
  async yangPatch(path: Path<unknown, "config">, edits: readonly Edit[], options: WriteOptions = {}): Promise<void> {
    const { model, steps, access } = checkedPath(path);
    checkOptions("yangPatch", options, [...CALL_OPTIONS, "ifMatch"]);
    if (access !== "config") throw refusal(steps, "state data cannot be patched");
    const warnings = this.warningsFor(options);
    const checked = checkedEdits(model, steps, edits, warnings.warn);
    if (checked.length > 0) await this.sendEdits(steps, checked, options, warnings);
  }

  /**
   * Makes the configuration at `path` equal to `value` by sending only what differs, as one YANG Patch. What the model
   * lacks stays as it is. It gives the edits, with targets from the top of the datastore.
   */
  async sync<Value>(
    path: Path<Value, "config">,
    value: NoInfer<Value>,
    options: SyncOptions = {},
  ): Promise<PatchEdit[]> {
    const { model, steps } = checkedPath(path);
    checkOptions("sync", options, [...CALL_OPTIONS, "dryRun"]);
    const warnings = this.warningsFor(options);
    const changesFrom = changesTo(model, steps, value, warnings.warn);
    // A GET of a leaf gives its default as if it were set (RFC 8040, section 3.5.4), so the parent is read instead.
    const isLeaf = steps.at(-1)?.node.kind === "leaf";
    const source = { model, access: path.access, steps: isLeaf ? steps.slice(0, -1) : steps };
    const depth = isLeaf ? 2 : undefined;
    // What is left out of this read is also left alone, which is no cause for a warning.
    const current = await this.read(source, { ...options, depth, content: "config", onWarning: () => {} });
    const changes = changesFrom(current && (isLeaf ? valueIn(steps, current.value as JsonObject) : current.value));
    if (changes.length > 0 && !options.dryRun) {
      // A patch must be addressed to a resource that exists.
      const base = current ? fetchedFor(source.steps) : [];
      const ifMatch = current?.etag?.startsWith('"') ? current.etag : undefined;
      await this.sendEdits(base, patchEdits(changes, base), { ...options, ifMatch }, warnings);
    }
    return patchEdits(changes, []);
  }

  /** False when there was nothing to delete. */
  async delete(path: Path<unknown, "config">, options: WriteOptions = {}): Promise<boolean> {
    const { steps, access } = checkedPath(path);
    if (access !== "config") throw refusal(steps, "state data cannot be deleted");
    return (await this.connection.find(this.write("DELETE", steps, undefined, options))) !== undefined;
  }

  /** Calls an RPC or an action, and gives its output if there is any. */
  async invoke<Input, Output>(
    path: OperationPath<Input, Output>,
    input: NoInfer<Input>,
    options: CallOptions = {},
  ): Promise<Output | undefined> {
    const { model, steps } = checkedPath(path);
    const { node } = steps.at(-1)!;
    const [inputNode, outputNode] = [node.child("input")!, node.child("output")!];
    const { warn } = this.warningsFor(options);
    const checked = checkedBody(
      { model, path: steps, method: "POST", warn },
      { [inputNode.qualifiedName]: input ?? {} },
    );
    // RFC 8040, section 3.6.1: an operation with no input takes no body.
    const call = this.write("POST", steps, inputNode.children.length > 0 ? checked : undefined, options);
    const answer = await this.connection.require({ ...call, resource: this.urls.operation(steps) });
    const outputPath = [...steps, { node: outputNode }];
    return readReply(model, outputPath, answer, { warn: this.readListener(options) }) as Output | undefined;
  }

  /**
   * Subscribes to an event stream of `yangcast serve`, and gives its notifications until `signal` aborts or the stream
   * ends. Undefined when the server has no such stream.
   */
  async subscribe(stream: string, signal: AbortSignal): Promise<AsyncIterable<JsonObject> | undefined> {
    const body = await this.connection.openStream(`/streams/${encodeURIComponent(stream)}/json`, signal);
    return body && notificationsIn(body, signal);
  }

  /** Throws unless a RESTCONF API answers at the root. It tells a wrong URL from a server that holds nothing. */
  requireApi(options: CallOptions = {}): Promise<void> {
    return this.connection.requireApi(options);
  }

  private async read<Value>(
    path: Path<Value>,
    options: ReadOptions & { depth?: number },
  ): Promise<{ value: Value; etag?: string } | undefined> {
    const { model, steps, access } = checkedPath(path);
    const target = fetchedFor(steps);
    const depth = options.depth === undefined ? undefined : options.depth + steps.length - target.length;
    const content = options.content ?? (access === "state" ? "nonconfig" : undefined);
    const { signal, timeout } = options;
    const resource = this.urls.read(target, content, depth);
    const answer = await this.connection.find({ method: "GET", resource, signal, timeout });
    // A depth may cut off even the keys of an entry.
    const lenient = options.lenient === true || depth !== undefined;
    const value = answer && readReply(model, steps, answer, { lenient, warn: this.readListener(options) });
    return value === undefined ? undefined : { value: value as Value, etag: answer?.headers.get("etag") ?? undefined };
  }

  private async update(
    method: "PUT" | "PATCH",
    path: Path<unknown>,
    value: unknown,
    options: WriteOptions,
  ): Promise<void> {
    const { model, steps } = checkedPath(path);
    const warnings = this.warningsFor(options);
    const body = checkedBody({ model, path: steps, method, warn: warnings.warn }, payloadOf(steps, value));
    await this.send(this.write(method, steps, body, options), warnings);
  }

  private sendEdits(
    steps: DataPath,
    edits: readonly PatchEdit[],
    options: WriteOptions,
    warnings: WriteWarnings,
  ): Promise<void> {
    const call = this.write("PATCH", steps, JSON.stringify(yangPatch(edits)), options);
    return this.send({ ...call, headers: { ...call.headers, ...this.urls.patchHeaders } }, warnings);
  }

  private async send(call: Call, warnings: WriteWarnings): Promise<void> {
    const answer = await this.connection.require(call);
    // Older OpenDaylight answers 200 for a YANG Patch that failed.
    if (errorsIn(answer.body).length > 0) throw this.connection.refusal(answer);
    warnings.addFrom(answer.headers);
  }

  private write(method: string, steps: DataPath, body: string | undefined, options: WriteOptions): Call {
    if ((options as SyncOptions).dryRun) throw new RangeError(`only sync has the option dryRun; no ${method} was sent`);
    const { ifMatch, signal, timeout } = options;
    const headers = { "content-type": body && this.urls.mediaType, "if-match": ifMatch };
    return { method, resource: this.urls.write(steps), headers, body, signal, timeout };
  }

  private warningsFor(options: CallOptions): WriteWarnings {
    return new WriteWarnings(options.onWarning ?? this.#options.onWarning);
  }

  private readListener(options: CallOptions): Warn {
    return options.onWarning ?? this.#options.onWarning ?? this.#printOnce;
  }
}

/** POST names only the parent, so nothing else would notice a valid entry that is not the one at the path. */
function checkKeysAgree(steps: DataPath, value: unknown): void {
  const { node, keys } = steps.at(-1)!;
  if (!keys) return;
  const given = isObject(value) ? entryKey(node, value) : keyOf(node, [value as string]);
  if (given !== keyOf(node, keys)) throw refusal(steps, "the entry's keys differ from those in the path");
}
