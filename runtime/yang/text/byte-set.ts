/** A table that is 1 at each byte in some inclusive ranges, each given by its two ends: "azAZ" is the ASCII letters. */
export function byteSet(ends: string): Uint8Array {
  const table = new Uint8Array(256);
  for (let at = 0; at < ends.length; at += 2) table.fill(1, ends.charCodeAt(at), ends.charCodeAt(at + 1) + 1);
  return table;
}
