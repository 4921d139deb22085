// One request of a collection in format 2.0 or 2.1.
import { itemsOf, type JsonNode, memberOf, textOf, tracedString } from "../../text/json-tree.js";
import { pinned, replaceAll, type TracedText, trim } from "../../text/traced-text.js";
import type { SavedRequest } from "../request.js";

type Content = Pick<SavedRequest, "contentType" | "body" | "bodyFile">;

const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** A variable in the header may well stand for such a type. */
const JSON_TYPE = /^application\/(?:\S+\+)?json|\{\{/;
/** What Postman sends when no Content-Type header is set: by the language of the body, or the extension of its file. */
const IMPLIED_TYPES = new Map([
  ["json", "application/json"],
  ["xml", "application/xml"],
  ["html", "text/html"],
  ["javascript", "application/javascript"],
]);

/** `text` is the whole collection. Unless `keepsBody` is set, a GET leaves out the body that it was saved with. */
export function readRequest(
  request: JsonNode,
  text: string,
  keepsBody: boolean,
): Omit<SavedRequest, "variables" | "client"> {
  const method = tracedString(text, memberOf(request, "method")) ?? pinned("GET", request.offset);
  const url = memberOf(request, "url") ?? request;
  const header = contentTypeIn(memberOf(request, "header"), text);
  const body = memberOf(request, "body");
  const isSent = body && isEnabled(body) && (keepsBody || sendsBody(method));
  return {
    method,
    url: withPathVariables(tracedString(text, url) ?? urlFromParts(url, text), valuesOf(memberOf(url, "variable"))),
    ...(isSent ? contentOf(body, header, text) : { contentType: header }),
  };
}

export function sendsBody(method: TracedText): boolean {
  return !/^(?:GET|HEAD)$/i.test(method.text);
}

export function withPathVariables(url: TracedText, values: ReadonlyMap<string, string>): TracedText {
  return replaceAll(trim(url), /(?<=\/):([A-Za-z_][\w-]*)/g, ([, name = ""]) => values.get(name) ?? `{{${name}}}`);
}

/** Postman sends the parts; `raw` is their copy for display, and has the better positions where they agree. */
function urlFromParts(url: JsonNode, text: string): TracedText {
  const raw = tracedString(text, memberOf(url, "raw"));
  const [host, path] = [memberOf(url, "host"), memberOf(url, "path")];
  const query = itemsOf(memberOf(url, "query"))
    .filter(isEnabled)
    .map((entry) => {
      const value = memberOf(entry, "value");
      return textOf(memberOf(entry, "key")) + (value && value.type !== "null" ? `=${textOf(value)}` : "");
    });
  const rest = joined(path, "/").replace(/^\//, "") + (query.length > 0 ? `?${query.join("&")}` : "");
  if (raw && (!path || raw.text.trim().endsWith(rest))) return raw;
  return pinned(`${joined(host, ".")}/${rest}`, (path ?? url).offset);
}

export function contentTypeIn(headers: JsonNode | undefined, text: string): TracedText | undefined {
  if (headers?.type === "string") {
    const [, value] = /^content-type:(.*)/im.exec(textOf(headers)) ?? [];
    return value === undefined ? undefined : pinned(value.trim(), headers.offset);
  }
  const header = itemsOf(headers).findLast(
    (entry) => isEnabled(entry) && textOf(memberOf(entry, "key")).toLowerCase() === "content-type",
  );
  return tracedString(text, memberOf(header, "value"));
}

function contentOf(body: JsonNode, header: TracedText | undefined, text: string): Content {
  const mode = textOf(memberOf(body, "mode")) || "raw";
  const file = memberOf(body, "file");
  const path = mode === "file" ? tracedString(text, memberOf(file, "src")) : undefined;
  if (path?.text) {
    const bodyFile = { ...path, adviceIfTemplate: "make it a raw body" };
    return { contentType: header ?? impliedType(path.text.replace(/.*\./s, ""), path.origin(0)), bodyFile };
  }
  const language = memberOf(memberOf(memberOf(body, "options"), "raw"), "language");
  return rawContent(
    tracedString(text, mode === "file" ? memberOf(file, "content") : memberOf(body, mode)),
    header,
    language,
  );
}

/** Postman strips comments from a body whose language is JSON, or that has none and is sent as JSON. */
export function rawContent(raw: TracedText | undefined, header: TracedText | undefined, language?: JsonNode): Content {
  if (!raw?.text.trim()) return { contentType: header };
  const isJson = textOf(language) ? textOf(language) === "json" : JSON_TYPE.test(header?.text ?? "");
  const stripsComments = isJson && !raw.text.trimStart().startsWith("<");
  const body = stripsComments
    ? replaceAll(raw, STRING_OR_COMMENT, ([match]) => (match.startsWith("/") ? "" : undefined))
    : raw;
  return { contentType: header ?? impliedType(textOf(language), language?.offset ?? raw.origin(0)), body: trim(body) };
}

function impliedType(kind: string, offset: number): SavedRequest["contentType"] {
  return { ...pinned(IMPLIED_TYPES.get(kind.toLowerCase()) ?? "text/plain", offset), isImplied: true };
}

/** An empty value is one that an environment or a script is meant to set. */
export function valuesOf(variables: JsonNode | undefined): Map<string, string> {
  const entries = itemsOf(variables)
    .filter(isEnabled)
    .map(
      (entry) => [textOf(memberOf(entry, "key") ?? memberOf(entry, "id")), textOf(memberOf(entry, "value"))] as const,
    );
  return new Map(entries.filter(([, value]) => value !== ""));
}

export function isEnabled(node: JsonNode | undefined): boolean {
  return memberOf(node, "disabled")?.value !== true && memberOf(node, "enabled")?.value !== false;
}

function joined(parts: JsonNode | undefined, separator: string): string {
  if (parts?.type !== "array") return textOf(parts);
  return itemsOf(parts)
    .map((part) => textOf(memberOf(part, "value") ?? part))
    .join(separator);
}
