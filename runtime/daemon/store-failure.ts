import type { Logger } from "pino";
import { RestconfError } from "../restconf/server/errors.js";
import { StoreError } from "../rib/store-error.js";

/** Logs a failure of the store and gives it as a refusal. Any other error is given back as it is. */
export function asRefusal(error: unknown, logger: Logger): unknown {
  if (!(error instanceof StoreError)) return error;
  const { code, message } = error;
  logger.error({ code, reason: message }, "a write could not be stored");
  if (code === "disk-full") return RestconfError.of(507, "resource-denied", message);
  return RestconfError.of(code === "closed" ? 503 : 500, "operation-failed", message);
}
