// Bounds that turn a runaway model into a quick error. Published models stay far below each.

/** Statements inside statements, and schema nodes inside schema nodes. */
export const MAX_NESTING = 256;

/** Links in a chain of imports, groupings, typedefs, identities, features or leafrefs. */
export const MAX_CHAIN = 256;

/** Schema nodes and `uses`, with every grouping expanded. */
export const MAX_NODES = 2_000_000;

/** Member types of one union, with nested unions expanded. */
export const MAX_UNION_MEMBERS = 10_000;

export const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** The modules of one archive, unpacked. */
export const MAX_ARCHIVE_BYTES = 1024 * 1024 * 1024;

/** Containers, list entries and the like that get a type and a binding in one SDK. */
export const MAX_SDK_OBJECTS = 100_000;
