// Reading, checking and writing whole payloads.

export type { NodeRule, RuleFinding } from "./check/rules.js";
export type { WriteOptions } from "./data/chunks.js";
export {
  type CheckResult,
  checkDocument,
  type Document,
  type ReadOptions,
  type ReadResult,
  readPayload,
  readTextOrValue,
  readValue,
  type Verdict,
} from "./document/read.js";
export { writeDocument } from "./document/write.js";
export { writeJson } from "./json/write.js";
export { unknownNode, type WrittenNode, writtenMember, wrongModule } from "./path/unknown-node.js";
export { writeXml } from "./xml/write.js";
