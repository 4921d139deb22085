// The modules of a server, as RFC 8525 and RFC 7895 list them.
import { createHash } from "node:crypto";
import type { JsonObject } from "../../yang/data.js";

/** A module or a submodule. */
interface ServedSource {
  readonly name: string;
  readonly revision?: string | undefined;
  /** Left out, the text is not served. */
  readonly text?: () => string | Promise<string>;
}

export interface ServedModule extends ServedSource {
  readonly namespace: string;
  readonly importOnly?: boolean | undefined;
  readonly features?: readonly string[];
  /** The modules that deviate it. */
  readonly deviations?: readonly string[];
  readonly submodules?: readonly ServedSource[];
}

/** Those of RFC 8342 that the server has. */
export const DATASTORES = ["ietf-datastores:running", "ietf-datastores:operational"];

const MODULE_SET = "all";

export function sourcePath({ name }: ServedSource): string {
  return `/modules/${name}`;
}

/** `root` is the URL of the API root. */
export function yangLibrary(modules: readonly ServedModule[], root: string): JsonObject {
  const source = (each: ServedSource): JsonObject => {
    const { name, revision, text } = each;
    return { name, ...(revision && { revision }), ...(text && { location: [root + sourcePath(each)] }) };
  };
  const entry = (module: ServedModule): JsonObject => ({
    ...source(module),
    namespace: module.namespace,
    ...listed("submodule", module.submodules?.map(source)),
    ...(module.importOnly
      ? { revision: module.revision ?? "" }
      : { ...listed("feature", module.features), ...listed("deviation", module.deviations) }),
  });
  const entries = (importOnly: boolean): JsonObject[] =>
    modules.filter((module) => Boolean(module.importOnly) === importOnly).map(entry);
  return {
    "module-set": [{ name: MODULE_SET, module: entries(false), ...listed("import-only-module", entries(true)) }],
    schema: [{ name: MODULE_SET, "module-set": [MODULE_SET] }],
    datastore: DATASTORES.map((name) => ({ name, schema: MODULE_SET })),
    "content-id": contentId(modules),
  };
}

export function modulesState(modules: readonly ServedModule[], root: string): JsonObject {
  const keys = ({ name, revision = "" }: ServedSource): JsonObject => ({ name, revision });
  const source = (each: ServedSource): JsonObject => ({
    ...keys(each),
    ...(each.text && { schema: root + sourcePath(each) }),
  });
  return {
    "module-set-id": contentId(modules),
    module: modules.map((module) => ({
      ...source(module),
      namespace: module.namespace,
      ...listed("feature", module.importOnly ? [] : module.features),
      ...listed("deviation", modules.filter(({ name }) => module.deviations?.includes(name)).map(keys)),
      "conformance-type": module.importOnly ? "import" : "implement",
      ...listed("submodule", module.submodules?.map(source)),
    })),
  };
}

function listed(member: string, entries: readonly unknown[] = []): JsonObject {
  return entries.length > 0 ? { [member]: entries } : {};
}

function contentId(modules: readonly ServedModule[]): string {
  return createHash("sha256").update(JSON.stringify(modules)).digest("hex").slice(0, 16);
}
