import type { ResourceUrl } from "../path/url.js";
import { writesData } from "../place/target.js";
import { isOperation } from "../schema/schema-node.js";
import type { ReadOptions } from "./check-placed.js";

/** How to read the body that is sent to a URL with a method, or that comes back from it. */
export function optionsForUrl(url: ResourceUrl, method?: string): ReadOptions {
  const { path, query, datastore, nmdaDatastore, mayLackModules } = url;
  const target = { path, method };
  const isReply = !writesData(target) && !isOperation(path.at(-1)?.node);
  const isCut = isReply && (query.has("fields") || (query.get("depth") ?? "unbounded") !== "unbounded");
  // The operational datastore need not meet its constraints (RFC 8342 section 5.3).
  const isOperational = nmdaDatastore !== undefined && datastore === "operational";
  const isPartial = isCut || (isReply && (isOperational || query.get("content") === "nonconfig"));
  const isConfig = datastore === "config" || query.get("content") === "config";
  return {
    target,
    type: isPartial ? "partial" : isConfig ? "config" : undefined,
    ...(isCut && { mayLackKeys: true }),
    ...(mayLackModules && { unknown: "skip-modules" }),
  };
}
