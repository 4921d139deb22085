import type { JsonObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import { conditionsOf, type Model, type SchemaNode } from "../../yang/schema.js";
import { answer, RESTCONF_NAMESPACE, requireAnswerType, serialize } from "./answer.js";
import { inDefaultsMode } from "./data/defaults.js";
import { absent } from "./data/edits.js";
import { asMember, find } from "./data/find.js";
import { selectMembers, selectValue } from "./data/select.js";
import { TreeDraft } from "./data/tree-draft.js";
import type { Datastore } from "./datastore.js";
import { entityTag, isKnownToClient, requireMatch, tagsOf, versionOf } from "./entity-tags.js";
import { RestconfError } from "./errors.js";
import type { Encoding } from "./http/media-types.js";
import type { HttpRequest, HttpResponse } from "./http/messages.js";
import { badQuery } from "./query.js";
import type { Target } from "./target.js";

type DataSource = Pick<Datastore, "model" | "config" | "state">;

/** The target's value in each half of the data. */
interface Found {
  readonly config: unknown;
  readonly state: unknown;
}

/** Answers a GET or a HEAD. */
export function readData(source: DataSource, request: HttpRequest, target: Target): HttpResponse {
  const type = requireAnswerType(request, usualEncoding(target));
  const found = lookUp(source, target);
  const { config, state } = found;
  if (config === undefined && state === undefined) {
    throw absent(target.path, target.style === "draft" ? "data-missing" : "invalid-value");
  }
  const version = versionOf(config);
  const tags = version === undefined ? [] : [entityTag(version, type.encoding)];
  const headers = Object.fromEntries(tags.map((tag) => ["etag", tag]));
  requireMatch(request, tagsOf(config) ?? []);
  // A tag follows the configuration only, so it cannot vouch for an answer that has state in it.
  if (state === undefined && isKnownToClient(request, tags)) return { status: 304, headers };
  return answer(200, type.name, render(source.model, found, target, type.encoding), headers);
}

/** OpenDaylight answers in JSON unless asked otherwise, but its guide, which has names of its own, shows XML. */
function usualEncoding({ path, style }: Target): Encoding {
  return style === "draft" && path.some(({ alias }) => alias !== undefined) ? "xml" : "json";
}

function lookUp(source: DataSource, { path, node, style, half, query }: Target): Found {
  const content = half ?? query.content ?? "all";
  if (query.content && query.content !== content && (style === "draft" || query.content !== "all")) {
    throw badQuery(`content=${query.content} contradicts the URL, whose datastore holds only ${content}`);
  }
  const config = content !== "nonconfig" && node.config ? source.config() : undefined;
  return {
    config: config && (find(config, path) ?? (style === "rfc8040" ? defaultAt(config, path) : undefined)),
    state: content === "config" ? undefined : find(stateAround(source, path), path),
  };
}

function stateAround(source: DataSource, path: DataPath): JsonObject {
  const [top] = path;
  const members = (top ? [top.node] : source.model.root.children.filter(({ isData }) => isData)).map(
    ({ member }) => member,
  );
  const entries = members.map((member): [string, unknown] => [member, source.state(member, path)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A leaf that is asked for by name and is not set answers with its default (RFC 8040, 3.5.4). */
function defaultAt(config: JsonObject, path: DataPath): unknown {
  const spec = path.at(-1)?.node.spec;
  if (spec?.kind !== "leaf") return undefined;
  const firstUnset = path.findIndex((_, index) => find(config, path.slice(0, index + 1)) === undefined);
  return path.slice(firstUnset).every(({ node }) => isImplicit(node)) ? spec.default : undefined;
}

function isImplicit(node: SchemaNode): boolean {
  return node.kind !== "list" && !node.isPresence && node.cases.length === 0 && conditionsOf(node).length === 0;
}

function render(model: Model, { config, state }: Found, target: Target, encoding: Encoding): Iterable<string> {
  const { path, node, query } = target;
  const mode = { defaults: query.defaults, content: target.half ?? query.content };
  const layout = { indent: query.isPretty ? 2 : 0 };
  const step = path.at(-1);
  if (!step || !node.parent) {
    const tree = combine(node, [config, state].filter((half) => half !== undefined) as JsonObject[]);
    return wrapDatastore(
      serialize(
        node,
        selectMembers(node, inDefaultsMode(model, path, tree, mode) as JsonObject, query),
        encoding,
        layout,
      ),
      encoding,
    );
  }
  const halves = [config, state].filter((half) => half !== undefined).map((half) => asMember(step, half));
  const value = combine(node.parent, halves)[node.member];
  if (encoding === "xml" && node.isRepeated) requireOneEntry(path, value);
  const members = { [node.member]: selectValue(node, inDefaultsMode(model, path, value, mode), query) };
  return serialize(node.parent, members, encoding, { ...layout, rootName: step.alias });
}

function combine(node: SchemaNode, [first = {}, second]: readonly JsonObject[]): JsonObject {
  if (!second) return first;
  const draft = new TreeDraft(node, first);
  draft.merge([], second);
  return draft.finish();
}

function requireOneEntry(path: DataPath, entries: unknown): void {
  const [, second] = entries as Iterable<unknown>;
  if (second === undefined) return;
  const message = "an XML document has one root, and this list has several entries: ask for its parent, or for JSON";
  throw RestconfError.at(path, 400, "invalid-value", message);
}

function* wrapDatastore(content: Iterable<string>, encoding: Encoding): Generator<string> {
  yield encoding === "json" ? '{"ietf-restconf:data":' : `<data xmlns="${RESTCONF_NAMESPACE}">`;
  yield* content;
  yield encoding === "json" ? "}" : "</data>";
}
