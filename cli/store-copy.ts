import type { StoreCopy } from "../runtime/rib/backup.js";
import { StoreError } from "../runtime/rib/store-error.js";
import { printable } from "../runtime/yang/text.js";
import { CommandFailure } from "./failure.js";

export function describeCopy({ hasConfig, routes }: StoreCopy, destination: string): string {
  const contents = `${hasConfig ? "the" : "no"} configuration and ${routes} application route${routes === 1 ? "" : "s"}`;
  return `${printable(destination)} now holds ${contents}.\n`;
}

export function failOnStoreError(error: unknown): never {
  throw error instanceof StoreError ? new CommandFailure(printable(error.message)) : error;
}
