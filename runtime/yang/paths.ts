// Data paths and RESTCONF URLs.
export { type DataPath, entryKey, formatPath, keyOf, keysOf, type PathStep, pathTo } from "./path/data-path.js";
export type { UrlStyle } from "./path/path-reader.js";
export { formatUrlPath, parseRelativePath, parseUrl, type ResourceUrl } from "./path/url.js";
export { writesData } from "./place/target.js";
export { isOperation } from "./schema/schema-node.js";
