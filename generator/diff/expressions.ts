import { splitName } from "../../runtime/yang/data.js";
import type { XPathSpec } from "../../runtime/yang/schema.js";
import { parseXPath } from "../../runtime/yang/xpath.js";

/** The same text for expressions that differ only in layout, quotes and prefixes. `module` is that of their node. */
export function meaningOf({ xpath, prefixes }: XPathSpec, module: string): string {
  const modules = new Map(Object.entries(prefixes));
  return JSON.stringify(
    parseXPath(xpath),
    (_, part: { kind?: string; prefix?: string; name?: string; value?: unknown }) => {
      if (part?.kind === "name") return `${part.prefix ? modules.get(part.prefix) : module}:${part.name}`;
      if (part?.kind !== "literal" || typeof part.value !== "string") return part;
      const [prefix, name] = splitName(part.value);
      const owner = prefix ? modules.get(prefix) : undefined;
      if (owner === undefined) return part.value;
      return owner === modules.get("") ? name : `${owner}:${name}`;
    },
  );
}
