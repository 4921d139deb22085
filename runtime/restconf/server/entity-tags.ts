import { createHash } from "node:crypto";
import { isObject } from "../../yang/data.js";
import { LazyList } from "./data/lists.js";
import { RestconfError } from "./errors.js";
import type { Encoding } from "./http/media-types.js";
import type { HttpRequest } from "./http/messages.js";

/** A fingerprint of a piece of configuration. A stored list adds its revision, so its length costs nothing. */
export function versionOf(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text = JSON.stringify(value, (_, part: unknown) => {
    if (part instanceof LazyList) return part.revision;
    return isObject(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part;
  });
  return createHash("sha256").update(text).digest("hex").slice(0, 24);
}

/** Each encoding has its own tag, as HTTP demands; either one serves as the condition of a write. */
export function entityTag(version: string, encoding: Encoding): string {
  return `"${version}-${encoding}"`;
}

/** The entity tags of a resource as it is now: none for state data, `undefined` when it does not exist. */
type CurrentTags = readonly string[] | undefined;

export function tagsOf(config: unknown): CurrentTags {
  const version = versionOf(config);
  return version === undefined ? undefined : [entityTag(version, "json"), entityTag(version, "xml")];
}

export function isConditional(request: HttpRequest): boolean {
  return request.header("if-match") !== undefined || request.header("if-none-match") !== undefined;
}

export function requireMatch(request: HttpRequest, current: CurrentTags): void {
  const header = request.header("if-match");
  if (header === undefined || names(header, current)) return;
  const reason = current ? "has changed since it was read" : "does not exist";
  throw RestconfError.of(412, "operation-failed", `If-Match failed: the resource ${reason}`);
}

/** Whether If-None-Match names the resource as it is now. */
export function isKnownToClient(request: HttpRequest, current: CurrentTags): boolean {
  return names(request.header("if-none-match")?.replaceAll('W/"', '"') ?? "", current);
}

export function requireNoMatch(request: HttpRequest, current: CurrentTags): void {
  if (!isKnownToClient(request, current)) return;
  throw RestconfError.of(412, "operation-failed", "If-None-Match failed: the resource exists and matches");
}

function names(header: string, current: CurrentTags): boolean {
  if (!current) return false;
  return header.trim() === "*" || header.split(",").some((tag) => current.includes(tag.trim()));
}
