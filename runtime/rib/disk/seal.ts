// lmdb has no checksums, so each commit renews a seal: the XOR of the hashes of all records, which costs the same
// however many there are.
import { createHash } from "node:crypto";

export const FORMAT = 1;
export const FORMAT_KEY = "format";
export const SEAL_KEY = "seal";

export function hashOf(key: string, value: string | undefined): bigint {
  if (value === undefined) return 0n;
  // By way of text, since making a Buffer costs as much as the hash.
  return BigInt(`0x${createHash("sha256").update(`${key}\n${value}`).digest("hex").slice(0, 16)}`);
}

export interface Unsealed {
  /** Without the format and the seal. */
  readonly records: Map<string, string>;
  readonly seal: bigint;
  readonly isIntact: boolean;
}

/** Checks all the entries of a file against the seal that is among them, an entry a step. */
export function* unseal(entries: Iterable<{ key: string; value: string }>): Generator<void, Unsealed> {
  const records = new Map<string, string>();
  let seal = 0n;
  let stored: string | undefined;
  for (const { key, value } of entries) {
    if (key === SEAL_KEY) stored = value;
    if (key === FORMAT_KEY || key === SEAL_KEY) continue;
    records.set(key, value);
    seal ^= hashOf(key, value);
    yield;
  }
  return { records, seal, isIntact: stored === seal.toString(16) };
}
