import { isObject, isScalar, type JsonObject, setMember, splitName, ValidationError } from "../../yang/data.js";
import { Tolerance } from "../../yang/dialect.js";
import type { DataPath } from "../../yang/paths.js";
import { readValue } from "../../yang/payloads.js";
import type { Model, SchemaNode } from "../../yang/schema.js";
import type { Answer } from "./connection.js";
import { memberNamed, ReplyError } from "./errors.js";
import { isWholeList, payloadOf, valueIn } from "./payload.js";

/**
 * The value that an answer holds for a path. Nodes that the model lacks are left out, since a server may well have
 * more modules than the SDK. `lenient` lets values of the wrong type by.
 */
export function readReply(model: Model, steps: DataPath, answer: Answer, lenient = false): unknown {
  const found = unwrap(model, fetchedFor(steps), answer);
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

function unwrap(model: Model, steps: DataPath, answer: Answer): unknown {
  // ODL answers for a container with nothing in it with no body, or with no member.
  const body = answer.body.trim() === "" ? {} : parseBody(answer);
  const node = steps.at(-1)?.node;
  const content = node ? body : (memberNamed(body, "data") ?? body);
  const pruner = new Pruner(new Tolerance(model), answer.request);
  const value = valueIn(steps, pruner.members(node?.parent ?? model.root, content));
  if (value !== undefined || Object.keys(body).length === 0) return value;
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

/** Gives a reply the model's names and shapes and drops what the model lacks, so that even a lenient read can be walked. */
class Pruner {
  constructor(
    private readonly tolerance: Tolerance,
    private readonly request: string,
  ) {}

  members(parent: SchemaNode, object: unknown): JsonObject {
    if (!isObject(object)) throw new ReplyError(this.request, `${parent.schemaPath} is not an object`);
    const members: JsonObject = {};
    for (const [name, value] of Object.entries(object)) {
      const node = parent.child(name) ?? this.onlyFit(parent, name);
      if (node) setMember(members, node.member, this.value(node, value));
    }
    return members;
  }

  private value(node: SchemaNode, value: unknown): unknown {
    switch (node.kind) {
      case "anydata":
      case "anyxml":
        return value;
      case "leaf":
        return this.scalar(node, value);
      case "leaf-list":
        return (Array.isArray(value) ? value : [value]).map((item) => this.scalar(node, item));
      case "list":
        return [value].flat().map((entry) => this.members(node, entry));
      default:
        return this.members(node, value);
    }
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
