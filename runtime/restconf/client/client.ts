import type { OperationPath, Path } from "../../codegen/path.js";
import { isObject } from "../../yang/data.js";
import { type DataPath, entryKey, formatUrlPath, keyOf } from "../../yang/paths.js";
import { type Answer, type Call, type CallOptions, Connection, type ConnectionOptions } from "./connection.js";
import { checkedBody, isWholeList, payloadOf, refusal } from "./payload.js";
import { fetchedFor, readReply } from "./reply.js";

export interface ClientOptions extends ConnectionOptions {
  /** "rfc8040" (the default) for `/rests/data`, or "draft" for `/restconf/config` and `/restconf/operational`. */
  readonly style?: "rfc8040" | "draft";
}

export interface ReadOptions extends CallOptions {
  /** Only configuration, or only state. Draft URLs cannot give both: there the path's own kind is the default. */
  readonly content?: "config" | "nonconfig";
  /** Returns an answer even if some of its values do not fit their types. */
  readonly lenient?: boolean;
}

export interface WriteOptions extends CallOptions {
  /** An `etag` from `getTagged`: the write fails with status 412 if the resource has changed since. */
  readonly ifMatch?: string;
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

const STYLES = {
  rfc8040: { root: "/rests", mediaType: "application/yang-data+json" },
  draft: { root: "/restconf", mediaType: "application/json" },
};

/** Reads and writes a RESTCONF server by the paths of any generated SDK. */
export class RestconfClient {
  private readonly style: keyof typeof STYLES;
  private readonly connection: Connection;

  constructor(options: ClientOptions) {
    this.style = options.style ?? "rfc8040";
    if (!Object.hasOwn(STYLES, this.style)) throw new RangeError('The style must be "rfc8040" or "draft"');
    this.connection = new Connection(options, STYLES[this.style].root);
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
    { model, steps }: Path<Value, "config">,
    value: NoInfer<EntryOrSelf<Value>>,
    options: CallOptions = {},
  ): Promise<void> {
    if (steps.length === 0) throw refusal(steps, "the datastore exists already");
    const parent = steps.slice(0, -1);
    const body = checkedBody(model, parent, "POST", payloadOf(steps, isWholeList(steps) ? [value] : value));
    checkKeysAgree(steps, value);
    await this.connection.require(this.write("POST", parent, body, options));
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

  /** False when there was nothing to delete. */
  async delete({ steps, access }: Path<unknown, "config">, options: WriteOptions = {}): Promise<boolean> {
    if (access !== "config") throw refusal(steps, "state data cannot be deleted");
    return (await this.connection.find(this.write("DELETE", steps, undefined, options))) !== undefined;
  }

  /** Calls an RPC or an action, and gives its output if there is any. */
  async invoke<Input, Output>(
    { model, steps }: OperationPath<Input, Output>,
    input: NoInfer<Input>,
    options: CallOptions = {},
  ): Promise<Output | undefined> {
    const { node } = steps.at(-1)!;
    const [inputNode, outputNode] = [node.child("input")!, node.child("output")!];
    const checked = checkedBody(model, steps, "POST", { [inputNode.qualifiedName]: input ?? {} });
    // RFC 8040, section 3.6.1: an operation with no input takes no body.
    const call = this.write("POST", steps, inputNode.children.length > 0 ? checked : undefined, options);
    const isOperationResource = node.kind === "rpc" || this.style === "draft";
    const answer = await this.connection.require(
      isOperationResource ? { ...call, resource: this.resource("operations", steps) } : call,
    );
    return readReply(model, [...steps, { node: outputNode }], answer) as Output | undefined;
  }

  private async read<Value>(
    { model, steps, access }: Path<Value>,
    options: ReadOptions & { depth?: number },
  ): Promise<{ value: Value; etag?: string } | undefined> {
    const target = fetchedFor(steps);
    const depth = options.depth === undefined ? undefined : options.depth + steps.length - target.length;
    const content = options.content ?? (access === "state" ? "nonconfig" : undefined);
    const answer = await this.fetchData(target, { ...options, content, depth });
    // A depth may cut off even the keys of an entry.
    const value = answer && readReply(model, steps, answer, options.lenient === true || depth !== undefined);
    return value === undefined ? undefined : { value: value as Value, etag: answer?.headers.get("etag") ?? undefined };
  }

  private fetchData(steps: DataPath, options: ReadOptions & { depth?: number }): Promise<Answer | undefined> {
    const { content, depth, signal, timeout } = options;
    const isDraft = this.style === "draft";
    const query = new URLSearchParams();
    if (content && !isDraft) query.set("content", content);
    if (depth !== undefined) query.set("depth", String(depth));
    const datastore = isDraft ? (content === "nonconfig" ? "operational" : "config") : "data";
    const resource = this.resource(datastore, steps) + (query.size > 0 ? `?${query.toString()}` : "");
    return this.connection.find({ method: "GET", resource, signal, timeout });
  }

  private async update(
    method: "PUT" | "PATCH",
    { model, steps }: Path<unknown>,
    value: unknown,
    options: WriteOptions,
  ): Promise<void> {
    const body = checkedBody(model, steps, method, payloadOf(steps, value));
    await this.connection.require(this.write(method, steps, body, options));
  }

  private write(method: string, steps: DataPath, body: string | undefined, options: WriteOptions): Call {
    const { ifMatch, signal, timeout } = options;
    const headers = { "content-type": body && STYLES[this.style].mediaType, "if-match": ifMatch };
    const resource = this.resource(this.style === "draft" ? "config" : "data", steps);
    return { method, resource, headers, body, signal, timeout };
  }

  private resource(top: string, steps: DataPath): string {
    if (isWholeList(steps)) throw refusal(steps, "give the keys of one entry, or write the list's parent");
    // As segments of their own, these would be resolved away and leave the URL of another resource.
    if (
      this.style === "draft" &&
      steps.some(({ keys }) => keys?.some((key) => key === "" || key === "." || key === ".."))
    ) {
      throw refusal(steps, 'a draft URL cannot hold the keys "", "." and "..": use the style "rfc8040"');
    }
    return `/${top}${formatUrlPath(steps, this.style)}`;
  }
}

/** POST names only the parent, so nothing else would notice a valid entry that is not the one at the path. */
function checkKeysAgree(steps: DataPath, value: unknown): void {
  const { node, keys } = steps.at(-1)!;
  if (!keys) return;
  const given = isObject(value) ? entryKey(node, value) : keyOf(node, [value as string]);
  if (given !== keyOf(node, keys)) throw refusal(steps, "the entry's keys differ from those in the path");
}
