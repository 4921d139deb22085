import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { fromHex, hexOf, joined, mrtMessage, mrtRecord, outline, readCapture, update } from "../support/captures.js";

const UPDATE = update(1);
const RECORD = mrtMessage(4, UPDATE);

test.each([
  [1, false, false, "192.0.2.1"],
  [4, true, false, "192.0.2.1"],
  [6, false, false, "192.0.2.2"],
  [7, true, false, "192.0.2.2"],
  [8, false, true, "192.0.2.1"],
  [9, true, true, "192.0.2.1"],
  [10, false, true, "192.0.2.2"],
  [11, true, true, "192.0.2.2"],
])("subtype %d", (subtype, fourOctetAs, addPath, from) => {
  expect(readCapture(mrtMessage(subtype, UPDATE), 3)).toMatchObject([
    {
      bytes: new Uint8Array(UPDATE),
      origin: { record: 1, from, time: "2020-09-13T12:26:40Z" },
      session: { options: { fourOctetAs, addPath } },
    },
  ]);
});

test("BGP4MP_ET between IPv6 peers", () => {
  expect(readCapture(mrtMessage(4, UPDATE, { microseconds: true, ipv6: true }))).toMatchObject([
    { kind: "message", origin: { from: "2001:db8::1", to: "2001:db8::2", time: "2020-09-13T12:26:40.000250Z" } },
  ]);
});

test.each([0, 1, 0x65000000, 0x65004100, 0x00650041])("a time stamp of %d is not taken for wide text", (seconds) => {
  const record = Buffer.from(RECORD);
  record.writeUInt32BE(seconds);
  expect(outline(record)).toEqual([hexOf(UPDATE)]);
});

test("UTF-16 whose third character reads as a record type is text", () => {
  const text = hexOf(UPDATE).replace(/../g, "$& ");
  expect(outline(Buffer.from(text, "utf16le").swap16())).toEqual([hexOf(UPDATE)]);
});

test("records without a message are counted", () => {
  const table = mrtRecord(13, 2, Buffer.alloc(100_000));
  expect(outline(joined(table, mrtMessage(0, fromHex("0005 0006")), RECORD, table), 4096)).toEqual([
    hexOf(UPDATE),
    "note: skipped MRT records that hold no message: 2 TABLE_DUMP_V2, 1 BGP4MP",
  ]);
});

test.each([
  [mrtRecord(16, 4, Buffer.alloc(5)), "ends before its addresses"],
  [mrtRecord(16, 4, Buffer.alloc(40)), "address family is 0"],
  [mrtMessage(4, new Uint8Array()), "ends before its message"],
  [mrtMessage(4, UPDATE.subarray(0, 30)), "cut short after 30 bytes"],
  [mrtRecord(16, 4, Buffer.alloc(70_000)), "too many for one message"],
])("a malformed record does not hide the next (%#)", (malformed, reason) => {
  expect(readCapture(joined(malformed, RECORD))).toMatchObject([
    { kind: "error", origin: { record: 1 }, reason: expect.stringContaining(reason) },
    { kind: "message", origin: { record: 2 } },
  ]);
});

test("a file that is cut off says where", () => {
  expect(readCapture(joined(RECORD, RECORD.subarray(0, -4)))[1]).toEqual({
    kind: "error",
    origin: { offset: 2 * RECORD.length - 4 },
    reason: "the file ends inside record 2, at least 4 bytes early",
  });
});
