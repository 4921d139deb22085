import { Catalog } from "./catalog.js";
import { Definitions } from "./definitions.js";
import { Features } from "./features.js";
import { Identities } from "./identities.js";
import { Library } from "./library.js";
import { Types } from "./types.js";
import { Warnings } from "./warnings.js";
import { XPaths } from "./xpaths.js";

export interface CompileOptions {
  /** `.yang` files, or folders of them. */
  readonly sources: readonly string[];
  /** Folders searched for imports, after those of the sources. */
  readonly searchPaths?: readonly string[];
  /** Each is `module:a,b`, `module:` for none or `module:*`. A module that is not named has all its features on. */
  readonly features?: readonly string[];
  /** Refuses every breach of the standard, where the default is to warn of those that do no harm. */
  readonly strict?: boolean;
}

/** All that can be known of the modules without a schema tree. */
export interface Context {
  readonly catalog: Catalog;
  readonly library: Library;
  readonly definitions: Definitions;
  readonly features: Features;
  readonly identities: Identities;
  readonly types: Types;
  readonly xpaths: XPaths;
  readonly warnings: Warnings;
}

export function loadContext(options: CompileOptions): Context {
  const warnings = new Warnings(options.strict ?? false);
  const catalog = new Catalog(options.sources, options.searchPaths ?? []);
  const library = new Library(catalog, warnings);
  const definitions = new Definitions(library);
  const features = new Features(library, definitions, options.features ?? []);
  const identities = new Identities(library, definitions, features);
  const types = new Types(definitions, features, identities, warnings);
  return { catalog, library, definitions, features, identities, types, xpaths: new XPaths(library), warnings };
}
