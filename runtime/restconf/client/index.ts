export { ValidationError } from "../../yang/data.js";
export { type ClientOptions, type Partly, type ReadOptions, RestconfClient, type WriteOptions } from "./client.js";
export type { CallOptions } from "./connection.js";
export { ConnectionError, ReplyError, RestconfError, type ServerFault } from "./errors.js";
