import { type DataPath, formatUrlPath, parseUrl } from "../../yang/paths.js";
import type { Model, SchemaNode } from "../../yang/schema.js";
import { NO_SUCH_API } from "../app-tags.js";
import { methodNotAllowed, RestconfError } from "./errors.js";
import type { HttpRequest } from "./http/messages.js";
import { type Query, readQuery } from "./query.js";
import { DATASTORES } from "./yang-library.js";

/** The start of every URL that names data. */
export const DATA_ROOT =
  /^\/(?:rests\/data|restconf\/(?:data|config|operational)|rest(?:s|conf)\/ds\/[^/?]+)(?=[/?]|$)/;
/** The start of the URL of an RPC. */
export const OPERATION_ROOT = /^\/rest(?:s|conf)\/operations\/[^/?]/;

export const READ_METHODS = ["GET", "HEAD", "OPTIONS"];

/** The data that a request is about. */
export interface Target {
  readonly path: DataPath;
  readonly node: SchemaNode;
  readonly style: "rfc8040" | "draft";
  /** The half of the data that the URL confines the request to. */
  readonly half: "config" | "nonconfig" | undefined;
  readonly methods: readonly string[];
  readonly query: Query;
}

export function readTarget(model: Model, { url, method }: Pick<HttpRequest, "url" | "method">): Target {
  const { path, style, datastore, nmdaDatastore, query } = parseUrl(model, url);
  if (nmdaDatastore !== undefined && !DATASTORES.includes(nmdaDatastore)) {
    throw noSuchApi(`this server has only the datastores ${DATASTORES.join(" and ")}`);
  }
  const node = path.at(-1)?.node ?? model.root;
  const isState = node.isData && (datastore === "operational" || !node.config);
  const methods = !node.isData
    ? ["OPTIONS", "POST"]
    : isState
      ? READ_METHODS
      : [...READ_METHODS, ...writeMethods(path)];
  if (!methods.includes(method)) throw methodNotAllowed(method, methods, isState ? "this is state data: " : "");
  // Unlike the draft's, the operational datastore of RFC 8342 also shows the configuration that is in use.
  const half = datastore !== "operational" ? datastore : nmdaDatastore === undefined ? "nonconfig" : undefined;
  return { path, node, style, half, methods, query: readQuery(model, node, method, query) };
}

/** A 404 that a client must not take for absent data. */
export function noSuchApi(message: string): RestconfError {
  return new RestconfError(404, [{ tag: "invalid-value", appTag: NO_SUCH_API, message }]);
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
