import { codeList, LONGEST_CODE_LIST, textOfCodes } from "../yang/text.js";

const DIGITS = "0123456789abcdef";
const PAIRS = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, "0"));

/** `bytes[start..end)` in lower-case hex. `separator` is one character or none. */
export function toHex(
  bytes: Uint8Array,
  start: number = 0,
  end: number = bytes.length,
  separator: string = "",
): string {
  const step = 2 + separator.length;
  const length = (end - start) * step - separator.length;
  if (length <= 0 || length > LONGEST_CODE_LIST) {
    return Array.from(bytes.subarray(start, end), (octet) => PAIRS[octet]).join(separator);
  }
  const codes = codeList(length);
  for (let at = start, to = 0; at < end; at++, to += step) {
    if (to > 0 && step > 2) codes[to - 1] = separator.charCodeAt(0);
    codes[to] = DIGITS.charCodeAt(bytes[at]! >> 4);
    codes[to + 1] = DIGITS.charCodeAt(bytes[at]! & 15);
  }
  return textOfCodes(codes);
}
