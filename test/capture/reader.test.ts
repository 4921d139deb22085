import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex, hexOf, joined, KEEPALIVE, outline, readCapture, update } from "../support/captures.js";
import { damagedInput, survivesDecoding } from "../support/damaged-captures.js";

const UPDATE = update(1);

test.each([1, 20, Infinity])("raw messages are placed by offset, in chunks of %d", (size) => {
  expect(readCapture(joined(UPDATE, fromHex("ff01ff"), KEEPALIVE, UPDATE.subarray(0, 25)), size)).toMatchObject([
    { kind: "message", origin: { offset: 0 } },
    { kind: "error", origin: { offset: UPDATE.length }, reason: expect.stringContaining("skipped 3 bytes") },
    { kind: "message", origin: { offset: UPDATE.length + 3 } },
    { kind: "error", origin: { offset: UPDATE.length + 22 }, reason: expect.stringContaining("cut short after 25") },
  ]);
});

test("binary input of no known format is searched for messages", () => {
  expect(outline(joined(fromHex("0700 0000 4b00"), UPDATE))).toEqual([
    expect.stringMatching(/^error: skipped 6 bytes/),
    hexOf(UPDATE),
  ]);
});

test("compressed input is named as such", () => {
  expect(outline(gzipSync(UPDATE))).toEqual(["error: the input is compressed; pipe it through gzip -dc"]);
});

test("empty input holds nothing", () => {
  expect(outline("")).toEqual([]);
});

test("damaged input of every format gives typed results, however it is cut into chunks", () => {
  fc.assert(fc.property(damagedInput, fc.integer({ min: 1, max: 200 }), survivesDecoding), {
    seed: 7606,
    numRuns: 300,
  });
});
