import { type Diagnostic, errorDiagnostic, ValidationError } from "../../runtime/yang/data.js";
import { parseUrl, type ResourceUrl } from "../../runtime/yang/paths.js";
import { type Model, type Mounts, nodesNamed } from "../../runtime/yang/schema.js";
import { nearest, quote } from "../../runtime/yang/text.js";
import { isProtocolModule } from "../project/devices.js";

const API_ROOT = /(?:^|(?<!\/)\/)(?:restconf|rests)(?=\/|$)/;
/** Splits a URL after its host and the variables that follow it at once. */
const VARIABLE_BASE = /^((?:[a-z]+:\/\/[^/]*)?(?:\/?[^/=]*\{\{[^/]*)*)(.*)/is;
/** A YANG media type, an XML namespace, or a JSON member with a module's name. */
const YANG_SIGN = /application\/yang|\sxmlns=|\{\s*"[\w.-]+:[\w.-]+"\s*:/;
/** What follows the API root in a URL that names data or an operation. */
const RESOURCE = /^\/(?:data|ds|config|operational|operations)(?=\/|$)/;
const SERVER_RESOURCE =
  /^(?:\/(?:operations|yang-library-version|(?:modules|streams|notif|subscriptions)(?:\/.*)?))?\/?$/;
const KINDS = ["data", "config", "operational", "operations"];
/** Splits a URL before the step that names a mounted device. */
const MOUNT = /^(.*?)(\/[^/]*\/yang-ext(?::|%3A)mount(?:\/.*)?)$/is;
const QUALIFIED_STEP = /\/([A-Za-z_][\w.-]*)(?::|%3A)([A-Za-z_][\w.-]*)/i;
const FIRST_MODULE = /^\/\w+\/(?:ds\/[^/]+|\w+)\/([\w.-]+)(?::|%3A)/i;
/** A path with one of these starts can be read, but no server answers it. */
const FALSE_ROOTS: readonly (readonly [RegExp, string])[] = [
  [/^\/rests\/(?:config|operational)(?=\/|$)/, "draft URLs start with /restconf, and /rests has /data"],
  [/^(?:\/(?:restconf|rests)(?:\/data)?)+\/(?:restconf|rests)(?=\/|$)/, "the API root is there twice"],
];

export interface UrlContext {
  readonly model: Model;
  readonly strict: boolean;
  readonly mounts: Mounts;
  readonly isPlaceholder: (text: string) => boolean;
}

/** A URL as parsed; none where it has an error, or where a variable with no value hides it. */
export interface UrlReading {
  readonly url?: ResourceUrl;
  readonly diagnostics: readonly Diagnostic[];
  readonly isBeyondModel?: boolean;
  /** The model of the body, where only the first steps of the URL are known. */
  readonly model?: Model;
}

/** Whether a request is meant for a RESTCONF server, even if its API root is misspelt or hidden in a variable. */
export function isRestconf(url: string, headersAndBody: string, { model, isPlaceholder }: UrlContext): boolean {
  const path = pathOf(url);
  if (API_ROOT.test(path) || MOUNT.test(path) || model.modules.has(QUALIFIED_STEP.exec(path)?.[1] ?? "")) return true;
  const [, base = "", rest = ""] = VARIABLE_BASE.exec(path) ?? [];
  if (!isPlaceholder(base)) return false;
  return (
    rest === "" ||
    rest.includes("=") ||
    RESOURCE.test(rest) ||
    QUALIFIED_STEP.test(rest) ||
    YANG_SIGN.test(headersAndBody)
  );
}

export function readUrl(url: string, context: UrlContext): UrlReading {
  const path = pathOf(url);
  const query = url.slice(path.length).replace(/#.*/s, "");
  const candidates = withApiRoot(path, context);
  const [first] = candidates;
  if (first === undefined) return { diagnostics: [] };
  if (API_ROOT.test(first) && SERVER_RESOURCE.test(first.replace(API_ROOT, ""))) {
    return unchecked("the URL names a resource of the server, which the model does not describe");
  }
  for (const [pattern, reason] of FALSE_ROOTS) {
    const [root] = pattern.exec(first) ?? [];
    if (root === undefined) continue;
    const error = errorDiagnostic("invalid-value", `no server has ${quote(root)}: ${reason}`);
    return { diagnostics: [{ ...error, path: "" }] };
  }
  const module = FIRST_MODULE.exec(first)?.[1];
  if (isProtocolModule(module) && !context.model.implements(module)) {
    return unchecked(`the URL names the server's own module ${quote(module)}, which is not loaded`);
  }
  const readings = candidates.map((candidate) => readKnownPart(candidate, query, context));
  const sound = readings.find(({ diagnostics }) => diagnostics.length === 0);
  return sound ?? afterHiddenSteps(path, context) ?? (readings[0] as UrlReading);
}

/** A variable at the start may hold more than the API root: steps of the path, or the way to a mounted device. */
function afterHiddenSteps(path: string, { model, isPlaceholder }: UrlContext): UrlReading | undefined {
  const [, base = "", rest = ""] = VARIABLE_BASE.exec(path) ?? [];
  const step = QUALIFIED_STEP.exec(rest);
  if (!isPlaceholder(base) || step?.index !== 0 || MOUNT.test(path)) return undefined;
  const [, module = "", name = ""] = step;
  if (!model.implements(module)) {
    const isMisspelt =
      nearest(module, model.modules.keys()) !== undefined && model.root.children.some((node) => node.name === name);
    return isMisspelt ? undefined : unchecked(`a variable hides the way to ${quote(module)}, which is not loaded`);
  }
  const isNested =
    !model.root.childIn(module, name) && nodesNamed(model.root, name).some((node) => node.module === module);
  return isNested ? { diagnostics: [] } : undefined;
}

function pathOf(url: string): string {
  return url.replace(/[?#].*/s, "");
}

/** The path from the API root on. Where a variable hides the root, the forms that it may have. */
function withApiRoot(path: string, { isPlaceholder }: UrlContext): string[] {
  const [, before = "", mounted = ""] = MOUNT.exec(path) ?? [];
  // The device's part of a URL can be checked although a variable hides the way to the device.
  const steps = before.replace(/^.*?\/(?:restconf|rests)\//s, "").split("/");
  if (steps.some((step) => isPlaceholder(step.replace(/=.*/s, "")))) {
    const known = API_ROOT.test(before) ? KINDS.filter((kind) => before.includes(`/${kind}/`)) : [];
    return (known.length > 0 ? known : KINDS).map((kind) => `/restconf/${kind}${mounted}`);
  }
  const root = path.search(API_ROOT);
  if (root >= 0) return [path.slice(root).replace(/^\/?/, "/")];
  const [, base = "", rest = ""] = VARIABLE_BASE.exec(path) ?? [];
  if (!isPlaceholder(base)) return [path];
  if (RESOURCE.test(rest)) return [`/restconf${rest}`];
  const isTopLevel = QUALIFIED_STEP.exec(rest)?.index === 0;
  return isTopLevel ? KINDS.map((kind) => `/restconf/${kind}${rest}`) : [];
}

/** A variable with no value may stand for a key, or for whole steps; then only the steps before it are checked. */
function readKnownPart(path: string, query: string, context: UrlContext): UrlReading {
  const segments = path.split("/");
  for (const [index, segment] of segments.entries()) {
    if (!context.isPlaceholder(segment.replace(/=.*/s, "")) || MOUNT.test(`/${segment}/${segments[index + 1]}`))
      continue;
    if (index <= 2) return { diagnostics: [] };
    const { url, diagnostics, isBeyondModel } = parse(segments.slice(0, index).join("/"), context);
    if (isBeyondModel) return { diagnostics, isBeyondModel };
    if (segments[2] === "data") return { diagnostics, model: url?.model };
    const last = url?.path.at(-1);
    if (url && (last?.keys || !last?.node.keys.length)) return { diagnostics, model: url.model };
  }
  return parse(path + query, context);
}

function parse(text: string, { model, strict, mounts, isPlaceholder }: UrlContext): UrlReading {
  try {
    const url = parseUrl(model, text, { strict, mounts, isPlaceholder });
    return url.unchecked === undefined ? { url, diagnostics: [] } : unchecked(url.unchecked);
  } catch (error) {
    if (error instanceof ValidationError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

function unchecked(reason: string): UrlReading {
  const message = `not checked: ${reason}`;
  return { diagnostics: [{ severity: "info", tag: "not-checked", path: "", message }], isBeyondModel: true };
}
