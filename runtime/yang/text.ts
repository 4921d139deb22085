// Text: decoding, positions, safe quoting, base64 and IPv6 notation.
export { decodeBase64, encodeBase64 } from "./text/base64.js";
export { codeList, LONGEST_CODE_LIST, textOfCodes } from "./text/code-list.js";
export { blockDecoder, decodeText, TextError, toUtf8, utf8Slice, wideEncoding } from "./text/decode.js";
export { formatIpv6, parseIpv6 } from "./text/ip.js";
export { oneOf } from "./text/one-of.js";
export { type Position, positionsAt } from "./text/position.js";
export { alternatives, printable, quote, shorten } from "./text/printable.js";
export { nearest } from "./text/suggest.js";
