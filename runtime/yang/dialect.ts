// What a server's dialect may relax.

export { Tolerance } from "./dialect/tolerance.js";
export type { Dialect } from "./schema/dialect.js";
