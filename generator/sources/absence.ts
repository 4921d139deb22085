// Says why a module that a payload names is not in the model, and what to do about it.
import { printable, quote } from "../../runtime/yang/text.js";
import { catching, ModelError } from "../model-error.js";
import type { ModelFacts } from "../model-facts.js";
import { type CompileOptions, sourcesOf } from "../options.js";
import { Disk } from "./disk.js";
import { type Place, Places } from "./places.js";
import { Search } from "./search.js";

/** A search path may be a repository of every vendor's every release. */
const MOST_FILES_READ = 2000;

/** Gives the engine's `whyNoModule`. */
export function explainAbsence(
  facts: ModelFacts,
  options: CompileOptions,
): (nameOrNamespace: string) => string | undefined {
  const reasons = new Map<string, string | undefined>();
  let search: Search | undefined;

  function reasonFor(wanted: string): string | undefined {
    const isIt = ({ name, namespace }: { name: string; namespace?: string }): boolean =>
      name === wanted || namespace === wanted;
    const loaded = facts.modules.find(isIt);
    if (loaded && !loaded.importOnly) return undefined;
    const absent = facts.absent.find(isIt);
    if (absent) return printable(absent.reason);
    const file = loaded ? undefined : (search ??= searchOf(options)).fileOf(wanted, MOST_FILES_READ);
    const [name, path] = loaded ? [loaded.name, loaded.file] : [file?.roughHeader.name, file?.path];
    if (name === undefined || path === undefined) return undefined;
    if (options.yangLibrary !== undefined) return `the YANG library does not list module ${quote(name)} as implemented`;
    return `module ${quote(name)} is ${loaded ? "only imported" : "not loaded"}; add ${printable(path)} to the sources`;
  }

  return (wanted) => {
    if (!reasons.has(wanted)) {
      const reason = catching(() => reasonFor(wanted));
      reasons.set(wanted, reason instanceof ModelError ? undefined : reason);
    }
    return reasons.get(wanted);
  };
}

function searchOf(options: CompileOptions): Search {
  const places = new Places(new Disk());
  const at = (path: string): Place => places.at(path);
  return new Search(places, sourcesOf(options).map(at), (options.searchPaths ?? []).map(at));
}
