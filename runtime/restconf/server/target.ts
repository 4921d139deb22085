import { type DataPath, formatUrlPath, parseUrl } from "../../yang/paths.js";
import type { Model, SchemaNode } from "../../yang/schema.js";
import { methodNotAllowed } from "./errors.js";
import type { HttpRequest } from "./http/messages.js";
import { type Query, readQuery } from "./query.js";

/** The start of every URL that names data. */
export const DATA_ROOT = /^\/(?:rests\/data|restconf\/(?:data|config|operational))(?=[/?]|$)/;

export const READ_METHODS = ["GET", "HEAD", "OPTIONS"];

/** The data that a request is about. */
export interface Target {
  readonly path: DataPath;
  readonly node: SchemaNode;
  readonly style: "rfc8040" | "draft";
  /** The half of the data that a draft URL is confined to. */
  readonly datastore: "config" | "operational" | undefined;
  readonly methods: readonly string[];
  readonly query: Query;
}

export function readTarget(model: Model, { url, method }: HttpRequest): Target {
  const { path, style, datastore, query } = parseUrl(model, url);
  const node = path.at(-1)?.node ?? model.root;
  const isState = datastore === "operational" || !node.config;
  const methods = isState ? READ_METHODS : [...READ_METHODS, ...writeMethods(path)];
  if (!methods.includes(method)) throw methodNotAllowed(method, methods, isState ? "this is state data: " : "");
  return { path, node, style, datastore, methods, query: readQuery(model, node, method, query) };
}

function writeMethods(path: DataPath): string[] {
  const step = path.at(-1);
  if (!step) return ["POST", "PUT", "PATCH"];
  const hasChildren = step.node.kind === "container" || (step.node.kind === "list" && step.keys !== undefined);
  return [...(hasChildren ? ["POST"] : []), "PUT", "PATCH", "DELETE"];
}

/** The URL of other data, under the root and in the style of a request. */
export function urlOf(path: DataPath, request: HttpRequest, { style }: Target): string {
  return request.origin + DATA_ROOT.exec(request.url)?.[0] + formatUrlPath(path, style);
}
