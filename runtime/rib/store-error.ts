type StoreErrorCode = "in-use" | "newer-format" | "damaged" | "disk-full" | "unavailable" | "closed";

/** The store could not be opened, or could not keep a write. What it held before is untouched. */
export class StoreError extends Error {
  override readonly name = "StoreError";

  constructor(
    readonly code: StoreErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
