export { ValidationError } from "../../yang/diagnostics.js";
export { type ClientOptions, type Partly, type ReadOptions, RestconfClient, type WriteOptions } from "./client.js";
export type { CallOptions } from "./connection.js";
export { ConnectionError, ReplyError, RestconfError, type ServerFault } from "./errors.js";
