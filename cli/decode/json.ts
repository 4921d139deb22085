import { errorRecord, messageRecord } from "../../runtime/capture/message-record.js";
import type { Printer } from "./printer.js";

export const printer: Printer = {
  message: (decoded) => `${JSON.stringify(messageRecord(decoded))}\n`,
  error: (problem) => `${JSON.stringify(errorRecord(problem))}\n`,
};
