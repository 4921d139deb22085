// RESTCONF URLs, in RFC 8040's style and in that of the draft which older OpenDaylight releases follow.
import { type BareDiagnostic, fault, ValidationError } from "../data/diagnostics.js";
import { scalarText } from "../data/values.js";
import { Tolerance } from "../dialect/tolerance.js";
import type { Model } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { invalidValue } from "../types/invalid-value.js";
import { leafType, Mismatch } from "../types/leaf-type.js";
import { type DataPath, formatPath, keyLeaves, type PathStep } from "./data-path.js";
import { jsonScope } from "./instance-path.js";
import { unknownNode, writtenMember, wrongModule } from "./unknown-node.js";

/** "rfc8040" writes an entry as `list=key1,key2`, "draft" as `list/key1/key2`. */
export type UrlStyle = "rfc8040" | "draft";

export interface ResourceUrl {
  readonly style: UrlStyle;
  readonly resource: "data" | "operations";
  readonly datastore?: "config" | "operational";
  readonly path: DataPath;
  readonly query: URLSearchParams;
}

export interface UrlOptions {
  readonly strict?: boolean | undefined;
  /** Marks a key that stands for a value which is not known yet. */
  readonly isPlaceholder?: ((text: string) => boolean) | undefined;
}

const URL_PARTS = /^(?:[a-z][a-z0-9+.-]*:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/i;
const API_ROOT = /(?:^|\/)(restconf|rests)\/(data|operations|config|operational)(?=\/|$)/;
/** A key that is itself a URI is often written as it is shown. No path has an empty step to confuse it with. */
const URI_SCHEME_END = /(?::|%3a)\/\//gi;

/** Reads a whole URL, or its path. A path with no API root is taken to start below the datastore. */
export function parseUrl(model: Model, url: string, options: UrlOptions = {}): ResourceUrl {
  const [, pathname = "", search = ""] = URL_PARTS.exec(url)!;
  const [matched = "", apiRoot, resource = "data"] = API_ROOT.exec(pathname) ?? [];
  const reader = new PathReader(model, [], options);
  const datastore = resource === "config" || resource === "operational" ? resource : undefined;
  if (options.strict && (datastore || apiRoot === "rests")) {
    reader.fail(fault("invalid-value", `${quote(matched)} is OpenDaylight's; RFC 8040 has /restconf/data`));
  }
  if (!apiRoot && pathname !== "/" && !/^\/?[^/=]+(:|%3a)/i.test(pathname)) {
    const roots = "/restconf/data, /rests/data, /restconf/config, /restconf/operational or /restconf/operations";
    reader.fail(fault("invalid-value", `${quote(url)} is no RESTCONF URL; expected ${roots} and a path`));
  }
  const style = datastore ? "draft" : "rfc8040";
  const path = reader.read(pathname.slice(pathname.indexOf(matched) + matched.length), style);
  const top = path[0]?.node;
  if (top && (resource === "operations" ? top.kind !== "rpc" && path.at(-1)?.node.kind !== "action" : !top.isData)) {
    reader.fail(fault("unknown-element", `the ${top.kind} "${top.name}" is not found under /${resource}`));
  }
  const query = new URLSearchParams(search);
  return {
    style,
    resource: resource === "operations" ? resource : "data",
    ...(datastore && { datastore }),
    path,
    query,
  };
}

/** Reads an RFC 8040 path that goes on from `base`, as the target of a YANG Patch edit does. */
export function parseRelativePath(model: Model, base: DataPath, text: string, options: UrlOptions = {}): DataPath {
  return new PathReader(model, [...base], options).read(text, "rfc8040");
}

/** The part of a URL after the API root and the datastore, with a leading slash unless it is empty. */
export function formatUrlPath(path: DataPath, style: UrlStyle): string {
  const steps = path.map(({ node, keys }) => {
    const texts = keys?.map(encodeKey);
    if (!texts) return `/${node.member}`;
    return style === "draft" ? `/${node.member}/${texts.join("/")}` : `/${node.member}=${texts.join(",")}`;
  });
  return steps.join("");
}

function encodeKey(key: Scalar): string {
  return encodeURIComponent(scalarText(key)).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

class PathReader {
  private readonly tolerance: Tolerance;

  constructor(
    private readonly model: Model,
    private readonly path: PathStep[],
    private readonly options: UrlOptions,
  ) {
    this.tolerance = new Tolerance(model, options.strict);
  }

  read(text: string, style: UrlStyle): DataPath {
    const trimmed = (this.options.strict ? text : text.replace(URI_SCHEME_END, ":%2F%2F")).replace(/^\/|\/$/g, "");
    const segments = trimmed === "" ? [] : trimmed.split("/");
    for (let segment = segments.shift(); segment !== undefined; segment = segments.shift()) {
      const equals = segment.indexOf("=");
      const step = this.step(this.decode(equals < 0 ? segment : segment.slice(0, equals)));
      const following =
        style === "draft" && equals < 0 ? segments.splice(0, this.keySegments(step.node, segments)) : [];
      const texts = equals < 0 ? following : segment.slice(equals + 1).split(",");
      this.path.push(step);
      if (texts.length > 0) this.path[this.path.length - 1] = { ...step, keys: this.keys(step.node, texts) };
    }
    return this.path;
  }

  fail(diagnostic: BareDiagnostic): never {
    throw new ValidationError([{ ...diagnostic, path: formatPath(this.path) }]);
  }

  private step(member: string): PathStep {
    const last = this.path.at(-1);
    const parent = last?.node ?? this.model.root;
    if (parent.kind === "list" && !last?.keys) {
      const keys = parent.keys.map(({ name }) => name).join(",");
      const cause = keys ? `needs its keys, as in ${parent.name}=${keys}` : "has no keys, so no URL leads into it";
      this.fail(fault("missing-attribute", `the list "${parent.name}" ${cause}`));
    }
    const written = writtenMember(member);
    const named = this.tolerance.childrenNamed(parent, written.module, written.name);
    const [node, other] = named;
    if (!node || other)
      this.fail(other ? wrongModule(this.model, named, written) : unknownNode(this.model, parent, written));
    if (this.options.strict && member !== node.member) {
      this.fail(fault("unknown-element", `RFC 8040 writes ${quote(member)} as "${node.member}" here`));
    }
    const implied = this.tolerance.impliedKey(node);
    if (implied && last?.keys) {
      const keys = last.keys.map((key, index) => (parent.keys[index]?.name === implied.key ? implied.value : key));
      this.path[this.path.length - 1] = { ...last, keys };
    }
    return written.name === node.name ? { node } : { node, alias: written.name };
  }

  /** One placeholder may stand for several keys, which shows when a child's name follows it early. */
  private keySegments(node: SchemaNode, segments: readonly string[]): number {
    const count = keyLeaves(node).length;
    const early = segments.slice(0, count).findIndex((segment, index) => {
      const { module, name } = writtenMember(segment);
      return (
        this.endsInPlaceholder(segments.slice(0, index)) && this.tolerance.childrenNamed(node, module, name).length > 0
      );
    });
    return early < 0 ? count : early;
  }

  private endsInPlaceholder(texts: readonly string[]): boolean {
    return texts.length > 0 && this.options.isPlaceholder?.(texts.at(-1)!) === true;
  }

  private keys(node: SchemaNode, texts: string[]): Scalar[] {
    const leaves = keyLeaves(node);
    while (texts.length < leaves.length && this.endsInPlaceholder(texts)) texts.push(texts.at(-1)!);
    if (texts.length !== leaves.length) {
      const wanted = leaves.length === 0 ? "no keys" : `the keys ${leaves.map(({ name }) => name).join(", ")}`;
      const message = `"${node.name}" takes ${wanted}, and the URL gives ${texts.length}; in a key, write "," as %2C and "/" as %2F`;
      this.fail(fault("missing-attribute", message));
    }
    return leaves.map((leaf, index) => {
      const text = this.decode(texts[index]!);
      if (this.options.isPlaceholder?.(text)) return text;
      const value = leafType(leaf.type!).fromText(text, jsonScope(this.model, leaf.module));
      if (!(value instanceof Mismatch)) return value;
      const diagnostic = invalidValue(leaf.type!, text, value);
      return this.fail({ ...diagnostic, message: `the key "${leaf.name}" in the URL: ${diagnostic.message}` });
    });
  }

  private decode(text: string): string {
    try {
      return decodeURIComponent(text);
    } catch {
      return this.fail(fault("malformed-message", `${quote(text)} is not percent-encoded UTF-8; write "%" as %25`));
    }
  }
}
