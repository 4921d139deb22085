// The types whose values are names: boolean, empty, enumeration, bits, identityref.

import { isScalar, splitName } from "../data/values.js";
import { alternatives, printable, quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";
import { MISMATCH, Mismatch, type SpecOf, type TypeRules } from "./contract.js";

export const booleanRules: TypeRules = {
  describe: () => "true or false",
  fromText: (text) => {
    if (text === "true" || text === "false") return text === "true";
    const suggestion = nearest(text, ["true", "false"]);
    return new Mismatch(suggestion === text.toLowerCase() ? "booleans are in lower case" : undefined, { suggestion });
  },
  fromJson: (value, scope) => {
    if (typeof value !== "string") return typeof value === "boolean" ? value : MISMATCH;
    const unquoted = booleanRules.fromText(value, scope);
    return unquoted instanceof Mismatch ? unquoted : new Mismatch("a JSON boolean has no quotes");
  },
};

export const emptyRules: TypeRules = {
  describe: () => "no value: an empty element in XML, [null] in JSON",
  fromText: (text) => (text === "" ? [null] : MISMATCH),
  fromJson: (value) => (Array.isArray(value) && isScalar(value) ? value : MISMATCH),
};

export function enumerationRules(spec: SpecOf<"enumeration">): TypeRules {
  const names = new Set(spec.enums.map(([name]) => name));
  return {
    describe: () => `one of ${alternatives([...names].map(printable))}`,
    fromText: (text) => (names.has(text) ? text : new Mismatch(undefined, { suggestion: nearest(text, names) })),
  };
}

export function bitsRules(spec: SpecOf<"bits">): TypeRules {
  const names = spec.bits.toSorted(([, a], [, b]) => a - b).map(([name]) => name);
  return {
    describe: () => `any of ${alternatives(names)}, with spaces between`,
    fromText: (text) => {
      const set = new Set<string>();
      for (const [name] of text.matchAll(/[^ \t\r\n]+/g)) {
        if (set.has(name)) return new Mismatch(`${quote(name)} is there twice`);
        if (!names.includes(name))
          return new Mismatch(`${quote(name)} is no bit`, { suggestion: nearest(name, names) });
        set.add(name);
      }
      return names.filter((name) => set.has(name)).join(" ");
    },
  };
}

export function identityrefRules(spec: SpecOf<"identityref">): TypeRules {
  const identities = new Set(spec.identities);
  const suggest = (name: string): string | undefined => {
    const localNames = spec.identities.map((identity) => splitName(identity)[1]);
    return spec.identities[localNames.indexOf(nearest(name, localNames) ?? "")];
  };
  return {
    describe: () => {
      const known = identities.size === 0 ? "the model has none" : alternatives(spec.identities, 6);
      return `an identity derived from ${spec.bases.join(" and ")} (${known})`;
    },
    fromText: (text, scope) => {
      const [prefix, name] = splitName(text);
      const module = prefix === undefined ? scope.module : scope.moduleOf(prefix);
      if (module !== undefined && identities.has(`${module}:${name}`)) return `${module}:${name}`;
      const likely = suggest(name);
      const [owner = "", likelyName] = splitName(likely ?? "");
      const declaration = likely && module !== owner ? scope.declarationOf?.(prefix ?? owner, owner) : undefined;
      const unbound = prefix !== undefined && module === undefined;
      const reason = unbound ? `the prefix ${quote(prefix)} stands for no module here` : undefined;
      // In XML a module's name is no prefix until it is declared as one.
      const suggestion = likely && scope.declarationOf ? spelt(prefix ?? (declaration && owner), likelyName) : likely;
      return new Mismatch([reason, declaration && `declare ${declaration}`].filter(Boolean).join("; ") || undefined, {
        suggestion: suggestion === text ? undefined : suggestion,
      });
    },
  };
}

function spelt(prefix: string | undefined, name: string): string {
  return prefix === undefined ? name : `${prefix}:${name}`;
}
