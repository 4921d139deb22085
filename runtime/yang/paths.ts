// Data paths and RESTCONF URLs.
export { type DataPath, entryKey, formatPath, keyOf, keysOf, type PathStep, pathTo } from "./path/data-path.js";
export { formatUrlPath, parseRelativePath, parseUrl, type ResourceUrl, type UrlStyle } from "./path/url.js";
export { writesData } from "./place/target.js";
export { isOperation } from "./schema/schema-node.js";
