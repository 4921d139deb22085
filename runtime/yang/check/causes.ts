// Why a value was refused, where that takes more than its type knows.
import { splitName } from "../data/values.js";
import type { Model } from "../schema/model.js";
import { absenceNote } from "../schema/notes.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { TypeSpec } from "../schema/tables.js";
import { encodeBase64 } from "../text/base64.js";
import { quote } from "../text/printable.js";
import { Mismatch, type ValueScope } from "../types/contract.js";
import { builtInTypes, leafType } from "../types/leaf-type.js";

export function explainMismatch(
  model: Model,
  leaf: SchemaNode,
  type: TypeSpec,
  text: string,
  scope: ValueScope,
): Mismatch | undefined {
  return numberForOctets(model, leaf, type, text) ?? absentIdentity(model, type, text, scope);
}

function numberForOctets(model: Model, leaf: SchemaNode, type: TypeSpec, text: string): Mismatch | undefined {
  const holdsNumber = model.options.dialect?.numbersInOctets?.includes(leaf.name) && /^\s*\d{1,20}\s*$/.test(text);
  const length = holdsNumber && type.kind === "binary" ? Number(type.length?.intervals[0]?.[0] ?? 0) : 0;
  if (length === 0 || length > 8) return undefined;
  const [number, limit] = [BigInt(text), 1n << BigInt(8 * length)];
  if (number >= limit) return new Mismatch(`this leaf holds a number of at most ${limit - 1n}, as ${length} octets`);
  const octets = Uint8Array.from({ length }, (_, index) =>
    Number((number >> BigInt(8 * (length - 1 - index))) & 0xffn),
  );
  return new Mismatch(`this leaf holds the number as ${length} octets`, { suggestion: encodeBase64(octets) });
}

/** The module or namespace that an identity is written in, when the model lacks it. */
export function unloadedOwner(model: Model, type: TypeSpec, text: string, scope: ValueScope): string | undefined {
  const [prefix] = splitName(text.trim());
  if (prefix === undefined || !builtInTypes(type).some(({ kind }) => kind === "identityref")) return undefined;
  const module = scope.moduleOf(prefix);
  if (module === undefined) return scope.namespaceOf ? scope.namespaceOf(prefix) : prefix;
  return model.implements(module) || Object.hasOwn(model.spec.identities, `${module}:${splitName(text.trim())[1]}`)
    ? undefined
    : module;
}

function absentIdentity(model: Model, type: TypeSpec, text: string, scope: ValueScope): Mismatch | undefined {
  const identityref = builtInTypes(type).find((member) => member.kind === "identityref");
  if (!identityref) return undefined;
  const [prefix, name] = splitName(text);
  const owner = unloadedOwner(model, type, text, scope);
  // A namesake in a loaded module, or a near miss in an imported one, is the likelier cause, and the type says so.
  const own = leafType(identityref).fromText(text, scope);
  const details = own instanceof Mismatch ? own.details : {};
  if (owner !== undefined && !(model.modules.has(owner) && details.suggestion !== undefined)) {
    const lacking = model.modules.has(owner)
      ? `the module ${quote(owner)} has no such identity`
      : scope.namespaceOf
        ? `no loaded module has the namespace ${quote(owner)}`
        : `the module ${quote(owner)} is not loaded`;
    const declaration = (own instanceof Mismatch && /declare .*/.exec(own.reason ?? "")?.[0]) || "";
    return new Mismatch(`${lacking}${absenceNote(model, owner)}${declaration && `; ${declaration}`}`, details);
  }
  const module = prefix === undefined ? scope.module : scope.moduleOf(prefix);
  if (!identityref.bases.every((base) => model.isDerived(`${module}:${name}`, base))) return undefined;
  return new Mismatch(
    model.implements(module)
      ? "a feature that is off takes this identity away"
      : `the module ${quote(module ?? "")} is only imported${absenceNote(model, module)}`,
  );
}
