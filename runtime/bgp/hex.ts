const PAIRS = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, "0"));

/** `bytes[start..end)` in lower-case hex. */
export function toHex(
  bytes: Uint8Array,
  start: number = 0,
  end: number = bytes.length,
  separator: string = "",
): string {
  const pairs: string[] = [];
  for (let at = start; at < end; at++) pairs.push(PAIRS[bytes[at]!]!);
  return pairs.join(separator);
}
