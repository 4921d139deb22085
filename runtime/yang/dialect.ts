// What a server's dialect may relax.

export { referencedName } from "./dialect/path-form.js";
export { Tolerance } from "./dialect/tolerance.js";
export type { Dialect } from "./schema/dialect.js";
