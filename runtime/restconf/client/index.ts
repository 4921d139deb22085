export type { PatchEdit } from "../../compare/index.js";
export { ValidationError } from "../../yang/data.js";
export {
  type CallOptions,
  type ClientOptions,
  type Partly,
  type ReadOptions,
  RestconfClient,
  type SyncOptions,
  type WriteOptions,
} from "./client.js";
export type { Edit } from "./edits.js";
export { ConnectionError, ReplyError, RestconfError, type ServerFault } from "./errors.js";
