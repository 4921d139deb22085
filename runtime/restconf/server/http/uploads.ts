import { RestconfError } from "../errors.js";
import type { Limits } from "./body.js";
import type { HttpRequest } from "./messages.js";

/** A body up to this size needs no reservation, so that large uploads never hold up small writes. */
export const SMALL_BODY_BYTES = 128 * 1024;
/** What the larger bodies may take together, unless the limit for one body is higher. */
const UPLOAD_BUDGET_BYTES = 128 * 2 ** 20;
const RETRY_AFTER_SECONDS = "5";

interface Reservation {
  readonly bytes: number;
  readonly grant: () => void;
}

/** Receives request bodies, within a limit for each and a budget for all that are held at once. */
export class Uploads {
  private free: number;
  /** In order of arrival, which is also the order of service. */
  private readonly waiting = new Set<Reservation>();
  private readonly granted = new Set<Reservation>();

  constructor(private readonly limits: Limits) {
    this.free = Math.max(UPLOAD_BUDGET_BYTES, limits.maxBodyBytes);
  }

  /** The body counts against the budget until `use` has ended. */
  async withBody<Result>(request: HttpRequest, use: (bytes: Uint8Array) => Promise<Result>): Promise<Result> {
    const { maxBodyBytes, requestTimeoutMs } = this.limits;
    const coding = request.header("content-encoding") ?? "identity";
    if (coding.toLowerCase() !== "identity") {
      const message = `Content-Encoding ${coding} is not supported; send the body as it is`;
      throw RestconfError.of(415, "invalid-value", message);
    }
    const declared = Number(request.header("content-length")) || maxBodyBytes;
    if (declared > maxBodyBytes) throw tooBig(maxBodyBytes);
    let reservation: Reservation | undefined;
    let hasEnded = false;
    const reserve = (): Promise<void> =>
      new Promise((grant) => {
        if (hasEnded) return;
        this.waiting.add((reservation = { bytes: declared, grant }));
        this.serve();
      });
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      const expire = (): void => reject(reservation && this.waiting.has(reservation) ? busy() : tooSlow(this.limits));
      timer = setTimeout(expire, requestTimeoutMs);
    });
    try {
      const bytes = await Promise.race([collect(request, maxBodyBytes, reserve), deadline]);
      clearTimeout(timer);
      return await use(bytes);
    } finally {
      hasEnded = true;
      clearTimeout(timer);
      if (reservation) this.release(reservation);
    }
  }

  private release(reservation: Reservation): void {
    this.waiting.delete(reservation);
    if (this.granted.delete(reservation)) this.free += reservation.bytes;
    this.serve();
  }

  private serve(): void {
    for (const reservation of this.waiting) {
      if (reservation.bytes > this.free) return;
      this.free -= reservation.bytes;
      this.waiting.delete(reservation);
      this.granted.add(reservation);
      reservation.grant();
    }
  }
}

/** While it waits for a reservation it reads nothing, so TCP holds the client back. */
async function collect(request: HttpRequest, most: number, reserve: () => Promise<void>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of request.body()) {
      const wasSmall = size <= SMALL_BODY_BYTES;
      size += chunk.length;
      if (size > most) break;
      if (wasSmall && size > SMALL_BODY_BYTES) await reserve();
      chunks.push(chunk);
    }
  } catch {
    throw RestconfError.of(400, "malformed-message", "the body was cut short");
  }
  if (size > most) throw tooBig(most);
  return Buffer.concat(chunks, size);
}

function tooBig(most: number): RestconfError {
  return RestconfError.of(413, "too-big", `the body is larger than this server's limit of ${most} bytes`);
}

function tooSlow({ requestTimeoutMs }: Limits): RestconfError {
  const message = `the body did not arrive within ${requestTimeoutMs / 1000} s`;
  return RestconfError.of(408, "operation-failed", message, { headers: { connection: "close" } });
}

function busy(): RestconfError {
  const headers = { connection: "close", "retry-after": RETRY_AFTER_SECONDS };
  return RestconfError.of(503, "resource-denied", "the server is busy with other large uploads", { headers });
}
