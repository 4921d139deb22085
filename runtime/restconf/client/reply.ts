import {
  type Diagnostic,
  isObject,
  isScalar,
  type JsonObject,
  setMember,
  splitName,
  ValidationError,
} from "../../yang/data.js";
import { Tolerance } from "../../yang/dialect.js";
import { type DataPath, formatPath, pathTo } from "../../yang/paths.js";
import { readValue } from "../../yang/payloads.js";
import type { Model, SchemaNode, TypeSpec } from "../../yang/schema.js";
import { quote } from "../../yang/text.js";
import type { Answer } from "./connection.js";
import { memberNamed, ReplyError } from "./errors.js";
import { isWholeList, payloadOf, valueIn } from "./payload.js";
import type { Warn } from "./warnings.js";

interface ReplyOptions {
  /** Accepts values of the wrong type, and identities that the model lacks. */
  readonly lenient?: boolean;
  /** Is told of the entries that are left out. */
  readonly warn: Warn;
}

/**
 * The value that an answer holds for a path. Nodes that the model lacks are left out, and so are the entries named by
 * an identity that it lacks, since a server may well have more modules than the SDK.
 */
export function readReply(
  model: Model,
  steps: DataPath,
  answer: Answer,
  { lenient = false, warn }: ReplyOptions,
): unknown {
  const pruner = new Pruner(model, answer.request, lenient);
  const found = unwrap(model, fetchedFor(steps), answer, pruner);
  // The parent of a whole list brings other nodes, which the caller did not ask for.
  const place = steps.at(-1)?.node ?? model.root;
  for (const [node, identities] of pruner.leftOut) if (isWithin(node, place)) warn(leftOutWarning(node, identities));
  const value = found && isWholeList(steps) ? valueIn(steps, found as JsonObject) : found;
  if (value === undefined) return undefined;
  const { valid, diagnostics, document } = readValue(model, payloadOf(steps, value), {
    partial: true,
    target: { path: steps, method: "GET" },
  });
  if (valid && document) return valueIn(steps, document.members);
  if (lenient) return value;
  throw new ReplyError(answer.request, new ValidationError(diagnostics).message.replaceAll("\n", "; "), diagnostics);
}

/** A whole list has no URL, so it is taken from its parent. */
export function fetchedFor(steps: DataPath): DataPath {
  return isWholeList(steps) ? steps.slice(0, -1) : steps;
}

function isWithin(node: SchemaNode | undefined, ancestor: SchemaNode): boolean {
  return node !== undefined && (node === ancestor || isWithin(node.parent, ancestor));
}

function leftOutWarning(node: SchemaNode, identities: ReadonlySet<string>): Diagnostic {
  const names = [...identities].map(quote).join(", ");
  const message = `the model has no identity ${names}, so the ${node.isRepeated ? "entries" : "values"} that name one are left out`;
  return { severity: "warning", tag: "left-out", path: formatPath(pathTo(node)), message };
}

function unwrap(model: Model, steps: DataPath, answer: Answer, pruner: Pruner): unknown {
  // ODL answers for a container with nothing in it with no body, or with no member.
  const body = answer.body.trim() === "" ? {} : parseBody(answer);
  const node = steps.at(-1)?.node;
  const content = node ? body : (memberNamed(body, "data") ?? body);
  const value = valueIn(steps, pruner.members(node?.parent ?? model.root, content));
  if (value !== undefined || Object.keys(body).length === 0 || pruner.leftOut.size > 0) return value;
  throw new ReplyError(answer.request, `it holds no ${node?.qualifiedName}`);
}

function parseBody({ request, body }: Answer): JsonObject {
  try {
    const parsed: unknown = JSON.parse(body);
    if (isObject(parsed)) return parsed;
  } catch {
    // Reported below, like JSON of another kind.
  }
  throw new ReplyError(request, "it is not a JSON object");
}

function isIdentityref(type: TypeSpec | undefined): boolean {
  return type?.kind === "leafref" ? isIdentityref(type.target) : type?.kind === "identityref";
}

/** Gives a reply the model's names and shapes and drops what the model lacks, so that even a lenient read can be walked. */
class Pruner {
  /** The unknown identities, by the node that lost something over them. */
  readonly leftOut = new Map<SchemaNode, Set<string>>();
  private readonly tolerance: Tolerance;

  constructor(
    private readonly model: Model,
    private readonly request: string,
    private readonly keepsUnknownIdentities: boolean,
  ) {
    this.tolerance = new Tolerance(model);
  }

  members(parent: SchemaNode, object: unknown): JsonObject {
    if (!isObject(object)) throw new ReplyError(this.request, `${parent.schemaPath} is not an object`);
    const members: JsonObject = {};
    for (const [name, value] of Object.entries(object)) {
      const node = parent.child(name) ?? this.onlyFit(parent, name);
      const kept = node && this.value(node, value);
      if (kept !== undefined) setMember(members, node!.member, kept);
    }
    return members;
  }

  private value(node: SchemaNode, value: unknown): unknown {
    switch (node.kind) {
      case "anydata":
      case "anyxml":
        return value;
      case "leaf":
        return this.isLeftOut(node, node, value) ? undefined : this.scalar(node, value);
      case "leaf-list":
        return this.entries(value, (item) => this.isLeftOut(node, node, item))?.map((item) => this.scalar(node, item));
      case "list": {
        const keys = node.keys.filter(({ type }) => isIdentityref(type));
        return this.entries(value, (entry) =>
          keys.some((key) => this.isLeftOut(node, key, memberNamed(entry, key.name))),
        )?.map((entry) => this.members(node, entry));
      }
      default:
        return this.members(node, value);
    }
  }

  /** Undefined when all are left out. */
  private entries(value: unknown, isLeftOut: (entry: unknown) => boolean): unknown[] | undefined {
    const all: unknown[] = Array.isArray(value) ? value : [value];
    const kept = all.filter((entry) => !isLeftOut(entry));
    return kept.length === 0 && all.length > 0 ? undefined : kept;
  }

  private isLeftOut(owner: SchemaNode, leaf: SchemaNode, value: unknown): boolean {
    if (this.keepsUnknownIdentities || typeof value !== "string" || !isIdentityref(leaf.type)) return false;
    const [module = leaf.module, name] = splitName(value);
    if (Object.hasOwn(this.model.spec.identities, `${module}:${name}`)) return false;
    this.leftOut.set(owner, (this.leftOut.get(owner) ?? new Set<string>()).add(value));
    return true;
  }

  private scalar(node: SchemaNode, value: unknown): unknown {
    if (isScalar(value)) return value;
    throw new ReplyError(this.request, `${node.schemaPath} is not a single value`);
  }

  /** Older OpenDaylight leaves module names out, repeats them, and has other names for some nodes. */
  private onlyFit(parent: SchemaNode, member: string): SchemaNode | undefined {
    const [module, name] = splitName(member);
    const fits = this.tolerance.childrenNamed(parent, module, name);
    if (fits.length > 1) throw new ReplyError(this.request, `"${name}" in ${parent.schemaPath} needs its module name`);
    return fits[0];
  }
}
