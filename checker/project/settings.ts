// What a project file holds.
import type { Waiver } from "../reports/waivers.js";

/** Stands for the package's own modules wherever a source or search path is expected. */
export const BUNDLED_SOURCE = "@bundled";
export const WRITE_METHODS = ["POST", "PUT", "PATCH"] as const;
export const BODY_METHODS = ["GET", ...WRITE_METHODS] as const;
export const PAYLOAD_TYPES = ["config", "data", "edit", "partial"] as const;
export const UNKNOWN_KINDS = ["modules", "nodes"] as const;

/** Where a payload goes, and so how it is checked. */
export interface Destination {
  readonly url?: string;
  readonly method?: (typeof BODY_METHODS)[number];
  readonly type?: (typeof PAYLOAD_TYPES)[number];
}

export interface PayloadRule extends Destination {
  /** Globs, relative to the project's folder. */
  readonly files: readonly string[];
}

/** The settings that choose a model. */
export interface ModelSettings {
  readonly sources?: readonly string[];
  readonly searchPaths?: readonly string[];
  readonly features?: readonly string[];
  /** Globs on the names or the files of modules. */
  readonly exclude?: readonly string[];
  readonly yangLibrary?: string;
}

/** A project file. Its paths have been made relative to the working folder. */
export interface Config extends ModelSettings {
  readonly file: string;
  readonly folder: string;
  readonly strict?: boolean;
  readonly out?: string;
  /** The subtrees that `generate` writes an SDK for. */
  readonly paths?: readonly string[];
  readonly payloads?: readonly PayloadRule[];
  readonly ignore?: readonly string[];
  readonly variables?: ReadonlyMap<string, string>;
  readonly waivers?: readonly Waiver[];
  readonly allowUnknown?: (typeof UNKNOWN_KINDS)[number];
  /** The models of mounted devices, by a pattern for their names. */
  readonly devices?: ReadonlyMap<string, ModelSettings>;
}
