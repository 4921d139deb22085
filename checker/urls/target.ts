import { type Diagnostic, errorDiagnostic } from "../../runtime/yang/data.js";
import { formatPath, isOperation, type PathStep, type ResourceUrl, writesData } from "../../runtime/yang/paths.js";
import { optionsForUrl, type ReadOptions } from "../../runtime/yang/payloads.js";
import type { Model } from "../../runtime/yang/schema.js";
import { checkQuery } from "./query.js";
import { readUrl, type UrlContext } from "./url.js";

/** What is wrong with a URL and a method, and how their body is to be read. */
export interface RequestTarget {
  readonly diagnostics: readonly Diagnostic[];
  readonly options: ReadOptions;
  /** The model of the body: behind a mount point, the device's. */
  readonly model?: Model;
  /** Set where the URL gives no usable target, so that the body is left to find its place by its root. */
  readonly placeIsUnknown?: boolean;
  readonly isBeyondModel?: boolean;
}

export function readTarget(text: string, method: string | undefined, context: UrlContext): RequestTarget {
  const { url, diagnostics, isBeyondModel, model: knownModel } = readUrl(text, context);
  const partial = method === "PATCH";
  if (!url) {
    // A module that the URL has just been refused for, or that only a device has, is no second error in the body.
    const isMounted = /yang-ext(?::|%3A)mount/i.test(text);
    const mayLackModules = isMounted || diagnostics.length > 0;
    // With its root skipped, a body would pass for a whole datastore that lacks every mandatory node.
    const maySkipRoot = isMounted || diagnostics.some(({ path }) => path === "/");
    return {
      diagnostics,
      isBeyondModel,
      model: knownModel,
      placeIsUnknown: true,
      options: { partial: partial || maySkipRoot, unknown: mayLackModules ? "skip-modules" : undefined },
    };
  }
  const { model } = url;
  const refusal = method && refuseMethod(url, method);
  if (!refusal) return { diagnostics: checkQuery(url, method, context), model, options: optionsForUrl(url, method) };
  const error = { ...errorDiagnostic("operation-not-supported", refusal), path: formatPath(url.path) };
  return { diagnostics: [error], model, placeIsUnknown: true, options: { partial } };
}

function refuseMethod({ path, datastore, nmdaDatastore = "" }: ResourceUrl, method: string): string | undefined {
  const step = path.at(-1);
  if (step && isOperation(step.node)) {
    return ["POST", "OPTIONS"].includes(method) ? undefined : `"${step.node.name}" is an operation, which takes POST`;
  }
  if (!writesData({ path, method })) return undefined;
  if (step && !step.node.config) return `"${step.node.name}" is state data, which cannot be written`;
  if (/^ietf-datastores:(?:intended|operational)$/.test(nmdaDatastore))
    return `the datastore ${nmdaDatastore} cannot be written; use ietf-datastores:running`;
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
