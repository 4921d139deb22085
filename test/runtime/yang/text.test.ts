import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeBase64, encodeBase64 } from "../../../runtime/yang/text/base64.js";
import { decodeText } from "../../../runtime/yang/text/decode.js";
import { formatIpv6, parseIpv6 } from "../../../runtime/yang/text/ip.js";
import { printable } from "../../../runtime/yang/text/printable.js";
import { nearest } from "../../../runtime/yang/text/suggest.js";

const TEXT = "<a>é😀</a>";
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character: string) => character.codePointAt(0)).buffer);

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["UTF-32LE with a mark", utf32(`\ufeff${TEXT}`)],
  ["UTF-32BE", utf32(TEXT).swap32()],
])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test("reads the encoding that XML declares", () => {
  const declared = '<?xml version="1.0" encoding="windows-1252"?>';
  expect(decodeText(Buffer.from(`${declared}\xe9\x80`, "latin1"))).toBe(`${declared}é€`);
  expect(() => decodeText(Buffer.from('<?xml version="1.0" encoding="klingon"?>'))).toThrow(/"klingon" is not known/);
});

test("names the place of a byte that is not UTF-8", () => {
  expect(() => decodeText(Buffer.from("one\ncaf\xe9 two", "latin1"))).toThrow(
    expect.objectContaining({ line: 2, column: 4, message: expect.stringContaining("0xe9") }),
  );
});

test("base64 agrees with Node's", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 4000, size: "max" }), (bytes) => {
    expect(encodeBase64(bytes)).toBe(Buffer.from(bytes).toString("base64"));
    expect(decodeBase64(encodeBase64(bytes))).toEqual(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  expect(["AQI", "A===", "AQ==AQ==", "-_-_", "===="].map(decodeBase64)).toEqual(Array(5).fill(undefined));
});

test("IPv6 text agrees with the URL parser's", () => {
  const property = fc.property(fc.ipV6(), (text) => {
    expect(`[${formatIpv6(parseIpv6(text))}]`).toBe(new URL(`http://[${text}]`).hostname);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  for (const bad of ["", ":::", "1::2::3", "1:2:3:4:5:6:7", "12345::", "::1.2.3.256", "::1%eth0", "1.2.3.4"]) {
    expect(parseIpv6(bad), bad).toBeUndefined();
  }
});

test("suggests only near names", () => {
  expect(nearest("orign", ["origin", "as-path"])).toBe("origin");
  expect(nearest("routeKey", ["route-key", "path-id"])).toBe("route-key");
  expect(nearest("colour", ["origin", "as-path"])).toBeUndefined();
});

test("spells out what a terminal would act on", () => {
  expect(printable("a\u001b[2J\n\u202eé")).toBe("a\\u001b[2J\\n\\u202eé");
});

test("spells out what a CI runner would take for a command anywhere in a line", () => {
  expect(printable("a ###[error] ##vso[task] ## [b]")).toBe("a #\\u0023#[error] \\u0023#vso[task] ## [b]");
});
