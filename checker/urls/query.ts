import { refusalOf } from "../../runtime/restconf/server/errors.js";
import { readQuery } from "../../runtime/restconf/server/query.js";
import type { Diagnostic } from "../../runtime/yang/data.js";
import { formatPath, type ResourceUrl } from "../../runtime/yang/paths.js";
import { isUserOrdered } from "../../runtime/yang/schema.js";
import { nearest, quote } from "../../runtime/yang/text.js";
import type { UrlContext } from "./url.js";

/** Those of RFC 8040 section 4.8 and RFC 8527 section 3.2.2, and OpenDaylight's. */
const KNOWN_NAMES =
  "content depth fields filter insert point start-time stop-time with-defaults with-origin prettyPrint".split(" ");
/** What other servers take, and ours does not. */
const FOREIGN_PARAMETER = /^(?:odl-.*|with-origin=|with-defaults=(?:report-all|report-all-tagged|trim))$/;

/** What is wrong with the query of a URL. */
export function checkQuery(
  url: ResourceUrl,
  method: string | undefined,
  { strict, isPlaceholder }: UrlContext,
): Diagnostic[] {
  const { model, path, query } = url;
  const parameters = [...query].filter(
    (pair) => !isPlaceholder(pair.join("=")) && !FOREIGN_PARAMETER.test(pair.join("=")),
  );
  const known = parameters.filter(([name]) => KNOWN_NAMES.includes(name));
  const diagnostics = parameters
    .filter((pair) => !known.includes(pair))
    .map(([name]) => unknownParameter(name, strict));
  // `insert` cannot be checked without its `point`.
  if (known.length > 0 && !isPlaceholder(`${query.get("insert")}${query.get("point")}`)) {
    try {
      readQuery(model, path.at(-1)?.node ?? model.root, method ?? "OPTIONS", new URLSearchParams(known));
    } catch (error) {
      const refusal = refusalOf(error);
      if (!refusal) throw error;
      diagnostics.push(...refusal.errors.map(({ tag, message }) => ({ severity: "error", tag, message }) as const));
    }
  }
  if (query.has("insert") && diagnostics.length === 0 && !takesPosition(url, method)) {
    const message = "the query parameter insert needs an entry of a list that is ordered by the user";
    diagnostics.push({ severity: "error", tag: "invalid-value", message });
  }
  return diagnostics.map((diagnostic) => ({ ...diagnostic, path: formatPath(path) }));
}

/** A POST adds a child of its target, and a PUT the target itself. */
function takesPosition({ model, path, mayLackModules }: ResourceUrl, method: string | undefined): boolean {
  const node = path.at(-1)?.node ?? model.root;
  if (method === "PUT") return isUserOrdered(node);
  return method !== "POST" || mayLackModules === true || node.children.some(isUserOrdered);
}

/** Vendors define parameters of their own, but a near miss of a standard one is a mistake. */
function unknownParameter(name: string, strict: boolean): Omit<Diagnostic, "path"> {
  const suggestion = nearest(name, KNOWN_NAMES);
  const message = `the query parameter ${quote(name)} is not one that the RFCs define`;
  if (suggestion) {
    return {
      severity: "error",
      tag: "invalid-value",
      message: `${message}; did you mean "${suggestion}"?`,
      suggestion,
    };
  }
  if (strict) return { severity: "error", tag: "invalid-value", message };
  return {
    severity: "warning",
    tag: "unknown-parameter",
    message: `${message}; a server that does not know it refuses the request`,
  };
}
