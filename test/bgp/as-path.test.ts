import { expect, test } from "vitest";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { encodeAnnouncements } from "../../runtime/bgp/index.js";
import { unpackAttributes } from "../../runtime/bgp/packed.js";
import { decodeUpdate, hex, ORIGIN, reach, routeWith, sized, update } from "./support.js";

const confederation = { "yangcast-mvpn:confederation": [null] };
const OLD = { fourOctetAs: false };
const withPath = (path: string, ...rest: string[]) => update(reach(), ORIGIN, `40 02 ${sized(path)}`, ...rest);
const as4Path = (path: string) => `c0 11 ${sized(path)}`;
const attributesIn = (message: Uint8Array, options = {}) => decodeUpdate(message, options).announce[0].attributes;
const segmentsIn = (message: Uint8Array, options = {}) => attributesIn(message, options)["as-path"]?.segments;
const encode = (attributes: object, options = {}) =>
  hex(encodeAnnouncements("ipv4", [routeWith(attributes)], options)[0]);

test("all four segment types, and prepending, survive", () => {
  const segments = [
    { "as-sequence": [3], ...confederation },
    { "as-set": [4], ...confederation },
    { "as-sequence": [1, 1, 65536] },
    { "as-set": [2] },
  ];
  const message = withPath("0301 00000003 0401 00000004 0203 00000001 00000001 00010000 0101 00000002");
  expect(segmentsIn(message)).toEqual(segments);
  expect(encode({ "as-path": { segments } })).toBe(hex(message));
});

test("the AS size is guessed only when it is not given", () => {
  const narrow = withPath("0201 0009");
  expect(segmentsIn(narrow)).toEqual([{ "as-sequence": [9] }]);
  expect(decodeUpdate(narrow, { fourOctetAs: true }).errors[0].action).toBe("treat-as-withdraw");
  const either = withPath("0202 0001 0002 0201 0003");
  expect(segmentsIn(either)).toEqual([{ "as-sequence": [65538, 33619971] }]);
  expect(segmentsIn(either, OLD)).toEqual([{ "as-sequence": [1, 2] }, { "as-sequence": [3] }]);
});

test("an old speaker gets AS_TRANS, with the real numbers beside it only when needed", () => {
  const wide = {
    "as-path": { segments: [{ "as-sequence": [3], ...confederation }, { "as-sequence": [9, 65536] }] },
    aggregator: { "as-number": 65536, "network-address": "10.0.0.1" },
  };
  const message = withPath(
    "0301 0003 0202 0009 5ba0",
    "c0 07 06 5ba0 0a000001",
    as4Path("0202 00000009 00010000"),
    "c0 12 08 00010000 0a000001",
  );
  expect(encode(wide, OLD)).toBe(hex(message));
  expect(attributesIn(message, OLD)).toMatchObject(wide);
  expect(encode({ "as-path": { segments: [{ "as-sequence": [9] }] } }, OLD)).toBe(hex(withPath("0201 0009")));
});

test.each([
  ["keeps what old speakers prepended", withPath("0203 0001 0002 5ba0", as4Path("0201 00010000")), [1, 2, 65536]],
  ["is ignored when longer than AS_PATH", withPath("0201 5ba0", as4Path("0202 00000001 00010000")), [23456]],
  ["is ignored when malformed", withPath("0201 5ba0", as4Path("0202 00010000")), [23456]],
  [
    "is ignored after an old speaker aggregated",
    withPath("0201 5ba0", "c0 07 06 0009 0a000001", as4Path("0201 00010000"), "c0 12 08 00010000 0a000001"),
    [23456],
  ],
])("AS4_PATH %s", (_, message, numbers) => {
  expect(segmentsIn(message, OLD)).toEqual([{ "as-sequence": numbers }]);
  const { attributes, decoded } = splitMessage(message, OLD) as any;
  expect(unpackAttributes(attributes)).toEqual(decoded);
});

test("AS4_PATH from a four-octet speaker is discarded", () => {
  const { announce, errors } = decodeUpdate(withPath("0201 00000009", as4Path("0201 00010000")), { fourOctetAs: true });
  expect(announce[0].attributes["as-path"]).toEqual({ segments: [{ "as-sequence": [9] }] });
  expect(errors.map((error) => error.action)).toEqual(["discard-attribute"]);
});
