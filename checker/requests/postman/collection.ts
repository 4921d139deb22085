// Postman collections, read as newman runs them.
import { itemsOf, type JsonNode, memberOf, parseJsonTree, textOf } from "../../text/json-tree.js";
import { SourceError } from "../../text/traced-text.js";
import type { SavedRequest } from "../request.js";
import { isEnabled, readRequest, valuesOf } from "./request.js";
import { RunVariables } from "./variables.js";
import { readVersion1 } from "./version-1.js";

/** The requests of a collection in order; throws `SourceError` if the file is none. */
export function readPostmanCollection(text: string): Iterable<SavedRequest> {
  const root = parseJsonTree(text);
  const collection = memberOf(root, "collection") ?? root;
  const variables = new RunVariables(valuesOf(memberOf(collection, "variable") ?? memberOf(collection, "variables")));
  if (memberOf(collection, "item")?.type === "array") return requestsIn([collection], text, variables);
  if (memberOf(collection, "requests")?.type === "array") return readVersion1(collection, text, variables);
  throw new SourceError('the collection has no "item" array; export it from Postman as format 2.1', root.offset);
}

/** `chain` leads from the collection through its folders to an item. Each of them adds its scripts to a request's. */
function* requestsIn(chain: readonly JsonNode[], text: string, variables: RunVariables): Iterable<SavedRequest> {
  const item = chain.at(-1);
  const request = memberOf(item, "request");
  if (!request) {
    for (const child of itemsOf(memberOf(item, "item"))) yield* requestsIn([...chain, child], text, variables);
    return;
  }
  variables.run(scriptsOf(chain, "prerequest"));
  const ofFolders = new Map(chain.slice(1).flatMap((each) => [...valuesOf(memberOf(each, "variable"))]));
  const pruning = chain.map((each) => memberOf(memberOf(each, "protocolProfileBehavior"), "disableBodyPruning"));
  const keepsBody = pruning.findLast((setting) => setting !== undefined)?.value === true;
  yield { ...readRequest(request, text, keepsBody), ...variables.scope(ofFolders) };
  variables.run(scriptsOf(chain, "test"));
}

function scriptsOf(chain: readonly JsonNode[], when: "prerequest" | "test"): string[] {
  return chain
    .flatMap((each) => itemsOf(memberOf(each, "event")))
    .filter((event) => isEnabled(event) && textOf(memberOf(event, "listen")) === when)
    .map((event) => {
      const script = memberOf(event, "script");
      const lines = memberOf(script, "exec") ?? script;
      return lines?.type === "array" ? itemsOf(lines).map(textOf).join("\n") : textOf(lines);
    });
}
