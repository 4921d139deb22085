// Reading, checking and writing whole payloads.
export { writtenMember } from "./check/members.js";
export type { NodeRule, RuleFinding } from "./check/rules.js";
export { unknownNode, type WrittenNode, wrongModule } from "./check/unknown-node.js";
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
export type { WriteOptions } from "./text/chunks.js";
export { writeXml } from "./xml/write.js";
