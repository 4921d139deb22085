import type { Printer } from "./printer.js";
import { errorRecord, messageRecord } from "./record.js";

export const printer: Printer = {
  message: (decoded) => `${JSON.stringify(messageRecord(decoded))}\n`,
  error: (problem) => `${JSON.stringify(errorRecord(problem))}\n`,
};
