import { Buffer } from "node:buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CaptureReader } from "../../runtime/capture/reader.js";
import {
  conversation,
  FIN,
  frame,
  hexOf,
  joined,
  KEEPALIVE,
  outline,
  pcap,
  type SegmentOptions,
  SYN,
  update,
} from "../support/captures.js";

const MESSAGES = [1, 2, 3, 4].map((number) => update(number));
const LINES = MESSAGES.map(hexOf);
const STREAM = joined(...MESSAGES);
const SIZE = MESSAGES[0]!.length;

const syn = { sequence: 0, flags: SYN };
const part = (start: number, end = STREAM.length) => ({ sequence: 1 + start, payload: STREAM.subarray(start, end) });
const read = (segments: SegmentOptions[], common = {}) =>
  outline(pcap(segments.map((segment) => frame({ ...segment, ...common }))));

test("any cuts, repeats, overlaps and order give the stream back, across the wrap too", () => {
  const position = fc.nat(STREAM.length);
  const pieces = fc
    .tuple(fc.array(position, { maxLength: 9 }), fc.array(fc.tuple(position, position), { maxLength: 4 }))
    .chain(([cuts, repeats]) => {
      const edges = [0, ...cuts.toSorted((a, b) => a - b), STREAM.length];
      const all = [
        ...edges.slice(1).map((end, index) => part(edges[index]!, end)),
        ...repeats.map(([a, b]) => part(a, b)),
      ];
      return fc.shuffledSubarray(all, { minLength: all.length });
    });
  fc.assert(
    fc.property(
      pieces,
      fc.constantFrom(0, 2 ** 31 - 100, 2 ** 32 - 100, 2 ** 32 - 1),
      fc.boolean(),
      (data, base, opened) => {
        const segments = [...(opened ? [syn] : []), ...data];
        expect(read(segments.map((segment) => ({ ...segment, sequence: segment.sequence + base })))).toEqual(LINES);
      },
    ),
    { seed: 793, numRuns: 300 },
  );
});

test.each([179, 1790])("both directions come in the order of the capture, on port %d", (port) => {
  const frames = conversation(
    [
      ["client", MESSAGES[0]!],
      ["server", KEEPALIVE],
      ["client", MESSAGES[1]!],
    ],
    { port },
  );
  expect(outline(pcap(frames))).toEqual([LINES[0], hexOf(KEEPALIVE), LINES[1]]);
  expect(outline(pcap(frames.slice(2)))).toEqual([LINES[0], hexOf(KEEPALIVE), LINES[1]]);
});

test("connections that interleave stay apart", () => {
  const other = (segment: SegmentOptions) => ({ ...segment, clientPort: 50001 });
  expect(read([part(0, 30), other(part(SIZE, SIZE + 9)), part(30, SIZE), other(part(SIZE + 9, 2 * SIZE))])).toEqual(
    LINES.slice(0, 2),
  );
});

test("a capture that starts inside a message is no error", () => {
  expect(read([part(10)])).toEqual([
    `note: skipped ${SIZE - 10} bytes: the rest of a message whose start was not captured`,
    ...LINES.slice(1),
  ]);
});

test("bytes from before the start that come late are named", () => {
  expect(read([part(SIZE), { sequence: 7, back: true, payload: KEEPALIVE }, part(0, SIZE)])).toEqual([
    ...LINES.slice(1),
    hexOf(KEEPALIVE),
    `note: skipped ${SIZE} bytes sent before the capture began`,
  ]);
});

test("a lost segment costs only the message it was in", () => {
  expect(read([syn, part(0, SIZE + 25), part(SIZE + 35)])).toEqual([
    LINES[0],
    `error: the message is cut short after 25 bytes of the ${SIZE} it declares`,
    "error: the capture lacks 10 bytes of the TCP stream",
    expect.stringMatching(/^note: skipped/),
    ...LINES.slice(2),
  ]);
});

test("a loss at the end shows by the FIN, or by a packet that was cut", () => {
  const lack = `error: the capture lacks ${SIZE} bytes of the TCP stream`;
  expect(read([syn, part(0, SIZE), { sequence: 1 + 2 * SIZE, flags: FIN }])).toEqual([LINES[0], lack]);
  expect(outline(pcap([frame(part(0, 2 * SIZE)).subarray(0, -SIZE)]))).toEqual([LINES[0], lack]);
  expect(read([syn, part(0), { sequence: 1 + STREAM.length, flags: FIN }])).toEqual(LINES);
});

test("a new connection on the same ports starts afresh, and a repeated SYN does not", () => {
  const again = [
    { sequence: 5000, flags: SYN },
    { sequence: 5001, payload: KEEPALIVE },
  ];
  expect(read([syn, part(0, 30), syn, part(30, SIZE), ...again])).toEqual([LINES[0], hexOf(KEEPALIVE)]);
});

test("another message under a used sequence number is not dropped as a retransmission", () => {
  expect(read(MESSAGES.map((payload) => ({ sequence: 1, payload })))).toEqual(LINES);
  const session = (payload: Uint8Array) => [syn, { sequence: 1, payload: KEEPALIVE }, { sequence: 20, payload }];
  expect(read(MESSAGES.slice(2).flatMap(session))).toEqual([hexOf(KEEPALIVE), ...LINES.slice(2)]);
});

test("the text of a reset is no part of the stream", () => {
  expect(read([syn, part(0, SIZE), { sequence: 1 + SIZE, flags: 0x14, payload: Buffer.from("bye") }])).toEqual([
    LINES[0],
  ]);
});

test("a hole that is never filled does not hold the rest of the capture in memory", () => {
  const later = Array.from({ length: 17_000 }, (_, index) => frame({ sequence: 20 + 19 * index, payload: KEEPALIVE }));
  const items = new CaptureReader().push(pcap([frame(syn), ...later]));
  expect(items[0]).toMatchObject({ kind: "error", reason: "the capture lacks 19 bytes of the TCP stream" });
  expect(items).toHaveLength(17_001);
});

test("a connection on another port that opens with another protocol is left alone", () => {
  const monitoring = [syn, { sequence: 1, payload: joined(Buffer.from([3, 0, 0, 0, 70, 0]), STREAM) }];
  expect(read(monitoring, { port: 12345 })).toEqual([]);
  expect(read(monitoring)).toEqual([expect.stringMatching(/^error: skipped 6 bytes/), ...LINES]);
});
