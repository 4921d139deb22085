// What a server's dialect may relax.
export type { Dialect } from "./dialect/dialect.js";
export { Tolerance } from "./dialect/tolerance.js";
