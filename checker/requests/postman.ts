// Postman collections, format 2.0 and 2.1.

import type { Variables } from "../templates/substitution.js";
import { itemsOf, type JsonNode, memberOf, parseJsonTree } from "../text/json-tree.js";
import { pinned, replaceAll, SourceError, type TracedText, traced, trim } from "../text/traced-text.js";
import type { SavedRequest } from "./request.js";

const ESCAPE = /\\(?:u[0-9a-fA-F]{4}|.)/g;
const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** What Postman sends when no Content-Type header is set. */
const IMPLIED_TYPES = new Map([
  ["json", "application/json"],
  ["xml", "application/xml"],
  ["text", "text/plain"],
  ["html", "text/html"],
  ["javascript", "application/javascript"],
  ["urlencoded", "application/x-www-form-urlencoded"],
  ["formdata", "multipart/form-data"],
]);

/** The requests of a collection in order; throws `SourceError` if the file is none. */
export function readPostmanCollection(text: string): SavedRequest[] {
  const root = parseJsonTree(text);
  const collection = memberOf(root, "collection") ?? root;
  if (memberOf(collection, "item")?.type !== "array") {
    throw new SourceError('the collection has no "item" array; export it from Postman as format 2.1', root.offset);
  }
  return new CollectionReader(text).requestsIn(collection, new Map());
}

class CollectionReader {
  constructor(private readonly text: string) {}

  requestsIn(item: JsonNode, inherited: Variables): SavedRequest[] {
    const own = valuesOf(memberOf(item, "variable"));
    const variables = own.size > 0 ? new Map([...inherited, ...own]) : inherited;
    const request = memberOf(item, "request");
    if (request) return [this.request(request, variables)];
    return itemsOf(memberOf(item, "item")).flatMap((child) => this.requestsIn(child, variables));
  }

  private request(request: JsonNode, variables: Variables): SavedRequest {
    const method = this.string(memberOf(request, "method")) ?? pinned("GET", request.offset);
    const body = memberOf(request, "body");
    // Postman keeps the body of a request that was changed to GET, and does not send it.
    const sentBody = isEnabled(body) && method.text !== "GET" ? body : undefined;
    return {
      method,
      url: this.url(memberOf(request, "url") ?? request),
      contentType: this.contentType(memberOf(request, "header")) ?? impliedType(sentBody),
      ...this.body(sentBody),
      variables,
    };
  }

  private url(url: JsonNode): TracedText {
    const values = valuesOf(memberOf(url, "variable"));
    const written = this.string(url) ?? this.urlFromParts(url);
    return replaceAll(
      trim(written),
      /(?<=\/):([A-Za-z_][\w-]*)/g,
      ([, name = ""]) => values.get(name) ?? `{{${name}}}`,
    );
  }

  /** Postman sends the parts; `raw` is their copy for display, and has the better positions where they agree. */
  private urlFromParts(url: JsonNode): TracedText {
    const raw = this.string(memberOf(url, "raw"));
    const path = memberOf(url, "path");
    const pathText = joined(path, "/").replace(/^\//, "");
    if (raw?.text.includes(pathText)) return raw;
    const query = itemsOf(memberOf(url, "query"))
      .filter(isEnabled)
      .map((entry) => `${textOf(memberOf(entry, "key"))}=${textOf(memberOf(entry, "value"))}`);
    const search = query.length > 0 ? `?${query.join("&")}` : "";
    return pinned(`${joined(memberOf(url, "host"), ".")}/${pathText}${search}`, (path ?? url).offset);
  }

  private contentType(headers: JsonNode | undefined): TracedText | undefined {
    if (headers?.type === "string") {
      const [, value] = /^content-type:(.*)/im.exec(textOf(headers)) ?? [];
      return value === undefined ? undefined : pinned(value.trim(), headers.offset);
    }
    const header = itemsOf(headers).findLast(
      (entry) => isEnabled(entry) && textOf(memberOf(entry, "key")).toLowerCase() === "content-type",
    );
    return this.string(memberOf(header, "value"));
  }

  private body(body: JsonNode | undefined): Pick<SavedRequest, "body" | "bodyFile"> {
    const file = memberOf(body, "file");
    const mode = textOf(memberOf(body, "mode")) || "raw";
    const source = mode === "file" ? this.string(memberOf(file, "src")) : undefined;
    if (source?.text) return { bodyFile: source };
    const raw = this.string(mode === "file" ? memberOf(file, "content") : memberOf(body, mode));
    if (!raw?.text.trim()) return {};
    if (raw.text.trimStart().startsWith("<")) return { body: trim(raw) };
    // Postman strips comments from JSON before it sends it.
    return { body: trim(replaceAll(raw, STRING_OR_COMMENT, ([match]) => (match.startsWith("/") ? "" : undefined))) };
  }

  private string(node: JsonNode | undefined): TracedText | undefined {
    if (node?.type !== "string") return undefined;
    const literal = traced(this.text.slice(node.offset + 1, node.offset + node.length - 1), node.offset + 1);
    return replaceAll(literal, ESCAPE, ([sequence]) => JSON.parse(`"${sequence}"`) as string);
  }
}

function impliedType(body: JsonNode | undefined): TracedText | undefined {
  const mode = memberOf(body, "mode");
  const source = textOf(mode) === "raw" ? memberOf(memberOf(memberOf(body, "options"), "raw"), "language") : mode;
  const type = IMPLIED_TYPES.get(textOf(source));
  return source && type ? pinned(type, source.offset) : undefined;
}

/** An empty value is one that an environment or a script is meant to set. */
function valuesOf(variables: JsonNode | undefined): Map<string, string> {
  const entries = itemsOf(variables)
    .filter(isEnabled)
    .map(
      (entry) => [textOf(memberOf(entry, "key") ?? memberOf(entry, "id")), textOf(memberOf(entry, "value"))] as const,
    );
  return new Map(entries.filter(([, value]) => value !== ""));
}

function isEnabled(node: JsonNode | undefined): boolean {
  return memberOf(node, "disabled")?.value !== true;
}

function textOf(node: JsonNode | undefined): string {
  return String(node?.value ?? "");
}

function joined(parts: JsonNode | undefined, separator: string): string {
  if (parts?.type !== "array") return textOf(parts);
  return itemsOf(parts)
    .map((part) => textOf(memberOf(part, "value") ?? part))
    .join(separator);
}
