import { model as bundled } from "../../../generated/model.js";
import type { ServedModule } from "../../restconf/server/yang-library.js";
import { Model } from "../../yang/schema.js";
import { bundledModules } from "../bundled-modules.js";

/** A generated SDK's `model`, or what `loadModel` gives, which also has the text of the modules. */
export type StandInModel = Model | { readonly model: Model; readonly sources?: readonly ServedModule[] };

/** The server itself writes the nodes of these, so it uses its own revision of them. */
const PROTOCOL_MODULES = ["ietf-restconf", "ietf-restconf-monitoring", "ietf-yang-library", "ietf-yang-patch"];
const THEIR_IMPORTS = ["ietf-datastores", "ietf-inet-types", "ietf-yang-types"];

/** The user's model with RESTCONF's own modules added, and the modules for its YANG library. */
export function servedModel(given: StandInModel): { model: Model; modules: ServedModule[] } {
  const { model: own, sources = own.spec.modules } = "model" in given ? given : { model: given };
  const isProtocol = ({ module = "" }: { readonly module?: string }): boolean => PROTOCOL_MODULES.includes(module);
  const isAdded = ({ name }: ServedModule): boolean =>
    [...PROTOCOL_MODULES, ...THEIR_IMPORTS].includes(name) && !own.modules.has(name);
  const implemented = <Module extends ServedModule>(module: Module): Module =>
    PROTOCOL_MODULES.includes(module.name) ? { ...module, importOnly: false } : module;
  const datastores = Object.entries(bundled.spec.identities).filter(([name]) => name.startsWith("ietf-datastores:"));
  const spec = {
    ...own.spec,
    modules: [...own.spec.modules.map(implemented), ...bundled.spec.modules.filter(isAdded)],
    identities: { ...Object.fromEntries(datastores), ...own.spec.identities },
    children: [...own.spec.children.filter((child) => !isProtocol(child)), ...bundled.spec.children.filter(isProtocol)],
  };
  return {
    model: new Model(spec, own.options),
    modules: [...sources.map(implemented), ...bundledModules().filter(isAdded)],
  };
}
