import { refusalOf } from "../../runtime/restconf/server/errors.js";
import { readQuery } from "../../runtime/restconf/server/query.js";
import { type Diagnostic, fault } from "../../runtime/yang/data.js";
import { formatPath, isOperation, type PathStep, type ResourceUrl, writesData } from "../../runtime/yang/paths.js";
import type { ReadOptions } from "../../runtime/yang/payloads.js";
import { readUrl, type UrlContext } from "./url.js";

/** What other servers take, and ours does not. */
const FOREIGN_PARAMETER = /^(?:odl-.*|with-origin=|with-defaults=(?:report-all|report-all-tagged|trim))$/;

/** What is wrong with a URL and a method, and how their body is to be read. */
export interface RequestTarget {
  readonly diagnostics: readonly Diagnostic[];
  readonly options: Pick<ReadOptions, "target" | "type" | "partial">;
  readonly isBeyondModel?: boolean;
}

/** Where the URL gives no usable target, the body is left to find its place by its root. */
export function readTarget(text: string, method: string | undefined, context: UrlContext): RequestTarget {
  const { url, diagnostics, isBeyondModel } = readUrl(text, context);
  const partial = method === "PATCH";
  if (!url) return { diagnostics, isBeyondModel, options: { partial } };
  const path = formatPath(url.path);
  const refusal = method && refuseMethod(url, method);
  if (refusal) return { diagnostics: [{ ...fault("operation-not-supported", refusal), path }], options: { partial } };
  const isConfig = url.datastore === "config" || url.query.get("content") === "config";
  return {
    diagnostics: queryErrors(url, method, context).map(({ tag, message }) => ({ ...fault(tag, message), path })),
    options: { target: { path: url.path, method }, type: isConfig ? "config" : undefined },
  };
}

function refuseMethod({ path, datastore }: ResourceUrl, method: string): string | undefined {
  const step = path.at(-1);
  if (step && isOperation(step.node)) {
    return ["POST", "OPTIONS"].includes(method) ? undefined : `"${step.node.name}" is an operation, which takes POST`;
  }
  if (!writesData({ path, method })) return undefined;
  if (step && !step.node.config) return `"${step.node.name}" is state data, which cannot be written`;
  if (datastore === "operational") return "/operational holds state data, which cannot be written; use /config";
  return method === "DELETE" ? refuseDelete(step) : undefined;
}

function refuseDelete(step: PathStep | undefined): string | undefined {
  if (!step) return "the whole datastore cannot be deleted";
  const { node, keys } = step;
  if (node.parent?.keys.includes(node)) return `the key "${node.name}" cannot be deleted; delete its entry`;
  if (!keys && node.keys.length > 0) return `name one entry of "${node.name}" by its keys, or delete the list's parent`;
  return undefined;
}

function queryErrors(
  { path, query }: ResourceUrl,
  method: string | undefined,
  { model, isPlaceholder }: UrlContext,
): readonly Pick<Diagnostic, "tag" | "message">[] {
  const checked = [...query].filter(
    (pair) => !isPlaceholder(pair.join("=")) && !FOREIGN_PARAMETER.test(pair.join("=")),
  );
  // `insert` cannot be checked without its `point`.
  if (checked.length === 0 || isPlaceholder(`${query.get("insert")}${query.get("point")}`)) return [];
  try {
    readQuery(model, path.at(-1)?.node ?? model.root, method ?? "OPTIONS", new URLSearchParams(checked));
    return [];
  } catch (error) {
    const refusal = refusalOf(error);
    if (refusal) return refusal.faults;
    throw error;
  }
}
