import type { CompileOptions } from "../options.js";
import type { Statement } from "../parse/statement.js";
import type { Catalog } from "../sources/catalog.js";
import { Definitions } from "./definitions.js";
import type { Failures } from "./failures.js";
import { Features } from "./features.js";
import { Identities } from "./identities.js";
import type { Library } from "./library.js";
import { Types } from "./types.js";
import type { Warnings } from "./warnings.js";
import { XPaths } from "./xpaths.js";

/** The modules of one pass, linked. */
interface Linked {
  readonly catalog: Catalog;
  readonly library: Library;
  readonly failures: Failures;
  readonly warnings: Warnings;
}

/** All that can be known of the modules without a schema tree. */
export interface Context extends Linked {
  readonly definitions: Definitions;
  readonly features: Features;
  readonly identities: Identities;
  readonly types: Types;
  readonly xpaths: XPaths;
  /** Known extensions whose bodies failed the grammar check, and cannot be built on. */
  readonly malformed: Set<Statement>;
}

export function createContext(linked: Linked, options: CompileOptions): Context {
  const { catalog, library, failures, warnings } = linked;
  const definitions = new Definitions(library, warnings);
  const features = new Features(library, definitions);
  if (catalog.listed) features.selectListed(catalog.listed, options.yangLibrary ?? "", warnings);
  const isAbsent = (name: string): boolean =>
    [...failures.byCulprit.keys()].some(({ argument }) => argument === name) || catalog.unloadedNames.includes(name);
  features.select(options.features ?? [], isAbsent);
  const identities = new Identities(library, definitions, features, failures);
  const types = new Types(definitions, features, identities, warnings);
  return {
    ...linked,
    definitions,
    features,
    identities,
    types,
    xpaths: new XPaths(library, warnings),
    malformed: new Set(),
  };
}
