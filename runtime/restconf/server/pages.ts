// The resources at fixed paths, which can only be read.
import type { Model } from "../../yang/schema.js";
import { answer } from "./answer.js";
import { API_ROOTS, apiResource, HOST_META, HOST_META_JSON } from "./discovery.js";
import type { HttpRequest, HttpResponse } from "./http/messages.js";
import { badQuery } from "./query.js";
import { type ServedModule, sourcePath } from "./yang-library.js";

export interface Page {
  /** The query parameters that it takes. */
  readonly parameters?: readonly string[];
  get(request: HttpRequest, query: URLSearchParams): HttpResponse | Promise<HttpResponse>;
}

export type PageEntry = readonly [path: string, page: Page];

/** RESTCONF's own pages. The paths of `streams` are below an API root. */
export function protocolPages(model: Model, modules: readonly ServedModule[], streams: PageEntry[]): PageEntry[] {
  const resource = (name: Parameters<typeof apiResource>[1]): Page["get"] => {
    return (request, query) => apiResource(model, name, request, query);
  };
  const belowRoot: PageEntry[] = [
    ["", { parameters: ["depth", "fields"], get: resource("restconf") }],
    ["/operations", { get: resource("operations") }],
    ["/yang-library-version", { get: resource("yang-library-version") }],
    ...streams,
    ...sourcePages(modules),
  ];
  return [
    ["/.well-known/host-meta", { get: () => answer(200, "application/xrd+xml", [HOST_META]) }],
    ["/.well-known/host-meta.json", { get: () => answer(200, "application/json", [HOST_META_JSON]) }],
    ...API_ROOTS.flatMap((root) => belowRoot.map(([path, page]): PageEntry => [root + path, page])),
  ];
}

function sourcePages(modules: readonly ServedModule[]): PageEntry[] {
  const sources = modules.flatMap((module) => [module, ...(module.submodules ?? [])]);
  return sources.flatMap((source): PageEntry[] => {
    const { name, revision = "", text } = source;
    if (!text) return [];
    const get: Page["get"] = async (_, query) => {
      if ((query.get("revision") ?? revision) === revision) return answer(200, "application/yang", [await text()]);
      throw badQuery(revision ? `this server has only revision ${revision} of ${name}` : `${name} has no revision`);
    };
    return [[sourcePath(source), { parameters: ["revision"], get }]];
  });
}
