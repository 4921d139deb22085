// The modules of a loaded model as a server publishes them.
import type { ModuleFacts } from "./model-facts.js";
import { looseModuleText } from "./parse/module-text.js";
import { Disk } from "./sources/disk.js";
import { Places } from "./sources/places.js";

export interface SubmoduleSource {
  readonly name: string;
  readonly revision?: string;
  /** Reads its file again. */
  text(): string;
}

export interface ModuleSource extends SubmoduleSource {
  readonly namespace: string;
  readonly importOnly?: boolean;
  /** Those that are on. */
  readonly features: readonly string[];
  /** The modules that deviate it. */
  readonly deviations: readonly string[];
  readonly submodules: readonly SubmoduleSource[];
}

export function moduleSources(modules: readonly ModuleFacts[]): ModuleSource[] {
  const places = new Places(new Disk());
  const textOf = (file: string): string => looseModuleText(places.read(file), file);
  return modules.map(
    ({ name, revision, namespace, importOnly, features = [], deviations = [], submodules = [], file }) => ({
      name,
      revision,
      namespace,
      importOnly,
      features,
      deviations,
      submodules: submodules.map((submodule) => ({
        name: submodule.name,
        revision: submodule.revision,
        text: () => textOf(submodule.file),
      })),
      text: () => textOf(file),
    }),
  );
}
