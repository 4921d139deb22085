// Format 1, in which OpenDaylight's repositories still hold their collections.
import { itemsOf, type JsonNode, memberOf, membersOf, textOf, tracedString } from "../../text/json-tree.js";
import { pinned } from "../../text/traced-text.js";
import type { SavedRequest } from "../request.js";
import { contentTypeIn, rawContent, sendsBody, withPathVariables } from "./request.js";
import type { RunVariables } from "./variables.js";

export function* readVersion1(collection: JsonNode, text: string, variables: RunVariables): Iterable<SavedRequest> {
  for (const request of inRunOrder(collection)) {
    const member = (name: string): JsonNode | undefined => memberOf(request, name);
    const method = tracedString(text, member("method")) ?? pinned("GET", request.offset);
    const url = tracedString(text, member("url")) ?? pinned("", request.offset);
    const pathValues = membersOf(member("pathVariables")).map(([key, value]) => [textOf(key), textOf(value)] as const);
    const isRaw = sendsBody(method) && textOf(member("dataMode")) === "raw";
    const raw = isRaw ? (tracedString(text, member("rawModeData")) ?? tracedString(text, member("data"))) : undefined;
    variables.run([textOf(member("preRequestScript"))]);
    yield {
      method,
      url: withPathVariables(url, new Map(pathValues.filter(([, value]) => value !== ""))),
      ...rawContent(raw, contentTypeIn(member("headers") ?? member("headerData"), text)),
      ...variables.scope(new Map()),
    };
    variables.run([textOf(member("tests"))]);
  }
}

/** The requests are saved in no order; the folders, and then the collection, list their ids. */
function inRunOrder(collection: JsonNode): JsonNode[] {
  const holders = [...itemsOf(memberOf(collection, "folders")), collection];
  const ranks = new Map(
    holders.flatMap((holder) => itemsOf(memberOf(holder, "order"))).map((id, rank) => [textOf(id), rank]),
  );
  const rankOf = (request: JsonNode): number => ranks.get(textOf(memberOf(request, "id"))) ?? ranks.size;
  return itemsOf(memberOf(collection, "requests")).toSorted((a, b) => rankOf(a) - rankOf(b));
}
