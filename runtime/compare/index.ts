// Compares, merges and edits values by their schema. Arguments are never changed, and results share parts with them.
export { withDefaults } from "./defaults.js";
export { type Change, diff } from "./diff.js";
export { applyEdits, merge } from "./edit.js";
export { type PatchEdit, patchEdits, yangPatch } from "./yang-patch.js";
