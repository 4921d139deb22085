// The attributes that NETCONF itself defines. No module declares most of them, so no model can be asked to have them.
import type { TypeSpec } from "./tables.js";

export const NETCONF_NAMESPACE = "urn:ietf:params:xml:ns:netconf:base:1.0";
export const YANG_NAMESPACE = "urn:ietf:params:xml:ns:yang:1";

/** The namespace that each module's attributes are written in. "yang" is libyang's name for RFC 7950's own. */
export const ATTRIBUTE_NAMESPACES: ReadonlyMap<string, string> = new Map([
  ["ietf-netconf", NETCONF_NAMESPACE],
  ["yang", YANG_NAMESPACE],
  ["ietf-netconf-with-defaults", "urn:ietf:params:xml:ns:netconf:default:1.0"],
  ["ietf-origin", ietfNamespace("ietf-origin")],
]);

export const OPERATION = "ietf-netconf:operation";
export const INSERT = "yang:insert";
export const ANCHOR_KEY = "yang:key";
export const ANCHOR_VALUE = "yang:value";
export const IS_DEFAULT = "ietf-netconf-with-defaults:default";
export const ORIGIN = "ietf-origin:origin";

const ORIGINS = ["intended", "dynamic", "system", "learned", "default", "unknown"];

export const PROTOCOL_ANNOTATIONS: ReadonlyMap<string, TypeSpec> = new Map([
  [OPERATION, enumeration("merge", "replace", "create", "delete", "remove")],
  [INSERT, enumeration("first", "last", "before", "after")],
  [ANCHOR_KEY, { kind: "string" }],
  [ANCHOR_VALUE, { kind: "string" }],
  [IS_DEFAULT, { kind: "boolean" }],
  [ORIGIN, enumeration(...ORIGINS.map((name) => `ietf-origin:${name}`))],
]);

export function enumeration(...names: string[]): TypeSpec {
  return { kind: "enumeration", enums: names.map((name, index) => [name, index]) };
}

export function ietfNamespace(module: string): string {
  return `urn:ietf:params:xml:ns:yang:${module}`;
}

export function attributeModule(namespace: string): string | undefined {
  const modules = [...ATTRIBUTE_NAMESPACES.keys()];
  return modules.find(
    (module) => namespace === ATTRIBUTE_NAMESPACES.get(module) || namespace === ietfNamespace(module),
  );
}
