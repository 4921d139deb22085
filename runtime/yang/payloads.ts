// Reading, checking and writing whole payloads.

export type { PayloadType } from "./check/context.js";
export type { Document } from "./check/document.js";
export type { NodeRule, RuleDiagnostic } from "./check/rules.js";
export type { WriteOptions } from "./data/chunks.js";
export type { CheckResult } from "./document/check-placed.js";
export { checkDocument, type ReadOptions } from "./document/check-placed.js";
export { type ReadResult, readPayload, readTextOrValue, readValue } from "./document/read.js";
export { optionsForUrl } from "./document/url-options.js";
export { writeDocument } from "./document/write.js";
export { writeJson } from "./json/write.js";
export { unknownNode, type WrittenNode, writtenMember, wrongModule } from "./path/unknown-node.js";
export type { Verdict } from "./report/report.js";
export { resultWith } from "./report/report.js";
export { readSavedPayload } from "./saved/read-saved.js";
export { findTemplateMark } from "./saved/templates.js";
export { writeXml } from "./xml/write.js";
