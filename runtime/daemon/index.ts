export type { ServerOptions } from "./options.js";
export { type RunningServer, startServer } from "./start.js";
export { StartError } from "./start-error.js";
