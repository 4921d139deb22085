import type { Printer } from "./printer.js";
import { faultRecord, messageRecord } from "./record.js";

export const printer: Printer = {
  message: (decoded) => `${JSON.stringify(messageRecord(decoded))}\n`,
  fault: (problem) => `${JSON.stringify(faultRecord(problem))}\n`,
};
