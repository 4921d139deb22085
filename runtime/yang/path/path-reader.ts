// The steps and keys of a URL's path.
import { type BareDiagnostic, errorDiagnostic, ValidationError } from "../data/diagnostics.js";
import { scalarText } from "../data/values.js";
import { Tolerance } from "../dialect/tolerance.js";
import type { Model, Mounts } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { Mismatch } from "../types/contract.js";
import { invalidValue } from "../types/invalid-value.js";
import { leafType } from "../types/leaf-type.js";
import { type DataPath, formatPath, keyLeaves, lastKey, type PathStep } from "./data-path.js";
import { jsonScope } from "./instance-path.js";
import { unknownNode, writtenMember, wrongModule } from "./unknown-node.js";

/** "rfc8040" writes an entry as `list=key1,key2`, "draft" as `list/key1/key2`. */
export type UrlStyle = "rfc8040" | "draft";

export interface UrlOptions {
  readonly strict?: boolean | undefined;
  /** Marks a key that stands for a value which is not known yet. */
  readonly isPlaceholder?: ((text: string) => boolean) | undefined;
  /** Left out, a path cannot go through a mount point. */
  readonly mounts?: Mounts | undefined;
}

/** A key that is itself a URI is often written as it is shown. No path has an empty step to confuse it with. */
const URI_SCHEME_END = /(?::|%3a)\/\//gi;

const MOUNT_STEP = "yang-ext:mount";

export class PathReader {
  /** Whether the path went through a mount point, from which `model` and the path then start anew. */
  isMounted = false;
  /** Why the path could not be read beyond a mount point. */
  unchecked: string | undefined;
  private tolerance: Tolerance;

  constructor(
    public model: Model,
    private path: PathStep[],
    private readonly options: UrlOptions,
  ) {
    this.tolerance = new Tolerance(model, options.strict);
  }

  read(text: string, style: UrlStyle): DataPath {
    const trimmed = (this.options.strict ? text : text.replace(URI_SCHEME_END, ":%2F%2F")).replace(/^\/|\/$/g, "");
    const segments = trimmed === "" ? [] : trimmed.split("/");
    const mountAt = this.options.mounts ? segments.findIndex((segment) => this.nameIn(segment) === MOUNT_STEP) : -1;
    if (mountAt < 0) return this.readSegments(segments, style);
    const [host, mounted] = [segments.slice(0, mountAt), segments.slice(mountAt + 1)];
    // The controller's modules need not be loaded beside the device's.
    if (this.model.implements(this.moduleIn(host[0]))) this.readSegments([...host], style);
    const device = this.decode(host.at(-1)?.replace(/^[^=]*=/, "") ?? "");
    return this.enterMount(device, mounted[0]) ? this.read(mounted.join("/"), style) : this.path;
  }

  private readSegments(segments: string[], style: UrlStyle): DataPath {
    for (let segment = segments.shift(); segment !== undefined; segment = segments.shift()) {
      if (this.leadsIntoMount(segment) && !this.enterMount(lastKey(this.path), segment)) break;
      const equals = segment.indexOf("=");
      const step = this.step(this.nameIn(segment));
      const following =
        style === "draft" && equals < 0 ? segments.splice(0, this.keySegments(step.node, segments)) : [];
      const texts = equals < 0 ? following : segment.slice(equals + 1).split(",");
      this.path.push(step);
      if (texts.length > 0)
        this.path[this.path.length - 1] = { ...step, keys: this.keys(step.node, texts, segments[0]) };
    }
    return this.path;
  }

  fail(diagnostic: BareDiagnostic): never {
    throw new ValidationError([{ ...diagnostic, path: formatPath(this.path) }]);
  }

  private nameIn(segment: string): string {
    return this.decode(segment.replace(/=.*/s, ""));
  }

  private moduleIn(segment: string = ""): string | undefined {
    return writtenMember(this.nameIn(segment)).module;
  }

  /** Whether a step is the first below an RFC 8528 mount point. */
  private leadsIntoMount(segment: string): boolean {
    const parent = this.path.at(-1)?.node;
    if (!parent?.isMountPoint || !this.options.mounts) return false;
    const { module, name } = writtenMember(this.nameIn(segment));
    return module !== undefined && !parent.childIn(module, name);
  }

  /** Returns whether the model of what follows is known. */
  private enterMount(device: string, next: string | undefined): boolean {
    const module = this.moduleIn(next);
    const model = this.options.mounts?.(device, module);
    this.isMounted = true;
    this.path = [];
    // Only a model that was named for the device is known to have all of its modules.
    if (!model || (model === this.model && module !== undefined && !model.implements(module))) {
      const lacking = module === undefined ? "model" : `module ${quote(module)}`;
      this.unchecked = `the URL leads to the mounted device ${quote(device)}, whose ${lacking} is not loaded`;
      return false;
    }
    this.model = model;
    this.tolerance = new Tolerance(model, this.options.strict);
    return true;
  }

  /** An unknown step that follows a key may be the rest of that key. */
  private unknownStep(parent: SchemaNode, member: string): BareDiagnostic {
    const error = unknownNode(this.model, parent, writtenMember(member));
    const key = this.path.at(-1)?.keys?.at(-1);
    if (key === undefined || error.suggestion !== undefined) return error;
    const escaped = quote(`${encodeURIComponent(scalarText(key))}%2F${encodeURIComponent(member)}`);
    return {
      ...error,
      message: `${error.message}; if it is part of the key, write each "/" in it as %2F, as in ${escaped}`,
    };
  }

  private step(member: string): PathStep {
    const last = this.path.at(-1);
    const parent = last?.node ?? this.model.root;
    if (parent.kind === "list" && !last?.keys) {
      const keys = parent.keys.map(({ name }) => name).join(",");
      const cause = keys ? `needs its keys, as in ${parent.name}=${keys}` : "has no keys, so no URL leads into it";
      this.fail(errorDiagnostic("missing-attribute", `the list "${parent.name}" ${cause}`));
    }
    const written = writtenMember(member);
    const named = this.tolerance.childrenNamed(parent, written.module, written.name);
    const [node, other] = named;
    if (!node || other) this.fail(other ? wrongModule(this.model, named, written) : this.unknownStep(parent, member));
    if (this.options.strict && member !== node.member) {
      this.fail(errorDiagnostic("unknown-element", `RFC 8040 writes ${quote(member)} as "${node.member}" here`));
    }
    if (last?.keys) {
      const keys = last.keys.map((key, index) => this.tolerance.impliedKey(node, parent.keys[index]?.name) ?? key);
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

  /** `next` is the segment after them. */
  private keys(node: SchemaNode, texts: string[], next: string | undefined): Scalar[] {
    const leaves = keyLeaves(node);
    while (texts.length < leaves.length && this.endsInPlaceholder(texts)) texts.push(texts.at(-1)!);
    if (texts.length !== leaves.length) {
      const wanted = leaves.length === 0 ? "no keys" : `the keys ${leaves.map(({ name }) => name).join(", ")}`;
      const message = `"${node.name}" takes ${wanted}, and the URL gives ${texts.length}; in a key, write "," as %2C and "/" as %2F`;
      this.fail(errorDiagnostic("missing-attribute", message));
    }
    return leaves.map((leaf, index) => {
      const text = this.decode(texts[index]!);
      if (this.options.isPlaceholder?.(text)) return text;
      const read = (key: string): Scalar | Mismatch =>
        leafType(leaf.type!).fromText(key, jsonScope(this.model, leaf.module));
      const value = read(text);
      if (!(value instanceof Mismatch)) return value;
      const diagnostic = invalidValue(leaf.type!, text, value);
      const isCut = index === leaves.length - 1 && next !== undefined && !(read(`${text}/${next}`) instanceof Mismatch);
      const hint = isCut ? '; write a "/" in a key as %2F' : "";
      return this.fail({ ...diagnostic, message: `the key "${leaf.name}" in the URL: ${diagnostic.message}${hint}` });
    });
  }

  private decode(text: string): string {
    try {
      return decodeURIComponent(text);
    } catch {
      return this.fail(
        errorDiagnostic("malformed-message", `${quote(text)} is not percent-encoded UTF-8; write "%" as %25`),
      );
    }
  }
}
