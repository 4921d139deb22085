import { Buffer } from "node:buffer";
import { describe, expect, test } from "vitest";
import {
  attribute,
  frame,
  hexDump,
  hexOf,
  ipPacket,
  joined,
  KEEPALIVE,
  outline,
  readCapture,
  update,
} from "../support/captures.js";

// The first ends in text that reads as hex, so a dump's last column looks like more bytes.
const TRICKY = update(1, {
  extra: attribute(0xc0, 99, Buffer.from("face 12 |de> ad be ef 00 11 22 33 44 55 66 abcd")),
});
const MESSAGES = [TRICKY, KEEPALIVE, update(2)];
const LINES = MESSAGES.map(hexOf);

const pairs = (bytes: Uint8Array) => hexOf(bytes).match(/../g)!;
const offset = (value: number, width: number, radix = 16) => value.toString(radix).padStart(width, "0");
const words = (row: string[]) => row.join("").replace(/.{4}(?!$)/g, "$& ");
const halves = (row: string[], gap = "  ") => [row.slice(0, 8).join(" "), row.slice(8).join(" ")].join(gap);
const wrapped = (width: number) => (bytes: Uint8Array) => hexOf(bytes).replace(new RegExp(`.{${width}}`, "g"), "$&\n");
const dump = (line: Parameters<typeof hexDump>[1], width?: number) => (bytes: Uint8Array) =>
  hexDump(bytes, line, width);

const wireshark = dump((at, row, text) => `${offset(at, 4)}   ${row.join(" ").padEnd(47)}   ${text}`);
const tcpdump = dump((at, row, text) => `\t0x${offset(at, 4)}:  ${words(row).padEnd(39)}  ${text}`);

const FORMS: Record<string, (bytes: Uint8Array) => string> = {
  plain: hexOf,
  "upper case": (bytes) => hexOf(bytes).toUpperCase(),
  spaces: (bytes) => `  ${pairs(bytes).join(" ")}\t`,
  "no-break spaces": (bytes) => pairs(bytes).join("\u00a0"),
  colons: (bytes) => pairs(bytes).join(":"),
  dashes: (bytes) => pairs(bytes).join("-"),
  "groups of four": (bytes) => words(pairs(bytes)),
  "one 0x": (bytes) => `0X${hexOf(bytes)}`,
  "a C array": (bytes) => `{ ${[...bytes].map((byte) => `0x${byte.toString(16)}`).join(", ")} }; // a message`,
  "0x before each byte, with no gap": (bytes) => `0x${pairs(bytes).join("0x")}`,
  "a label": (bytes) => `update from pe1: ${hexOf(bytes)}`,
  "a time stamp": (bytes) => `10:11:12.123 ${hexOf(bytes)}`,
  "a controller's log": (bytes) =>
    `2020-09-13T10:11:12,123 | INFO | session up\n2020-09-13T10:11:12,124 | TRACE | received: ${hexOf(bytes)}`,
  "a log's heading": (bytes) => `*Mar  1 00:10:11.123: message from 192.0.2.1\n${dump((_, row) => words(row))(bytes)}`,
  "a log's prefix on each line": dump((at, row) => `RP/0:Sep 13 10:11:12.${offset(at, 3, 10)} : bgp[7]: ${words(row)}`),
  "a string of escapes": (bytes) => `"\\x${pairs(bytes).join("\\x")}"`,
  "comments and blank lines": (bytes) => `# from pe1\n\n${hexOf(bytes)} # seen twice\n`,
  "wrapped at 60": wrapped(60),
  "wrapped at 32": wrapped(32),
  "wrapped at 75": wrapped(75),
  "wrapped at 4": wrapped(4),
  "wrapped words": dump((_, row) => words(row)),
  xxd: dump((at, row, text) => `${offset(at, 8)}: ${words(row).padEnd(39)}  ${text}`),
  "xxd in colour": dump((at, row, text) => `${offset(at, 8)}: \u001b[1;34m${words(row)}\u001b[0m  ${text}`),
  "xxd -g1 -c8": dump((at, row, text) => `${offset(at, 8)}: ${row.join(" ").padEnd(23)}  ${text}`, 8),
  "xxd with spaces collapsed": dump((at, row, text) => `${offset(at, 8)}: ${words(row)} ${text}`.replace(/ +/g, " ")),
  "hexdump -C": (bytes) =>
    dump((at, row, text) => `${offset(at, 8)}  ${halves(row).padEnd(48)}  |${text}|`)(bytes) + offset(bytes.length, 8),
  hexdump: (bytes) => {
    const swapped = joined(bytes, Buffer.alloc(bytes.length % 2)).swap16();
    return dump((at, row) => `${offset(at, 7)} ${words(row)}`)(swapped) + offset(bytes.length, 7);
  },
  "od -tx1z": (bytes) =>
    dump((at, row, text) => `${offset(at, 7, 8)} ${row.join(" ").padEnd(47)}  >${text}<`)(bytes) +
    offset(bytes.length, 7, 8),
  "od -Ad -tx1": dump((at, row) => `${offset(at, 7, 10)} ${row.join(" ")}`),
  wireshark,
  "wireshark without text": dump((at, row) => `${offset(at, 4)}  ${halves(row)}`),
  "an excerpt that starts at 0x30": dump((at, row) => `${offset(at + 0x30, 4)}  ${row.join(" ")}`),
  "a text column that does not fit": dump(
    (at, row) => `${offset(at, 4)}  ${halves(row, row.length > 8 ? "-" : "")}   ${".".repeat(row.length)}`,
  ),
  tcpdump,
};

describe.each(Object.entries(FORMS))("%s", (_, write) => {
  test("a message at a time", () => expect(outline(MESSAGES.map(write).join("\n"))).toEqual(LINES));
  test("all in one, read a byte at a time", () => expect(outline(write(joined(...MESSAGES)), 1)).toEqual(LINES));
});

describe("files as people save them", () => {
  const text = `${LINES.join("\r\n")}\r\n`;
  const utf32 = new Uint8Array(Uint32Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer);
  test.each(
    Object.entries({
      CRLF: text,
      CR: LINES.join("\r"),
      "UTF-8 with a mark": `\ufeff${text}`,
      "UTF-16LE": Buffer.from(`\ufeff${text}`, "utf16le"),
      "UTF-16BE with no mark": Buffer.from(text, "utf16le").swap16(),
      "UTF-32": utf32,
    }),
  )("%s", (_, input) => {
    expect(outline(input, 7)).toEqual(LINES);
    expect(readCapture(input, 1).map(({ origin }) => origin.line)).toEqual([1, 2, 3]);
  });

  test("a Latin-1 comment", () => {
    expect(outline(Buffer.from(`# Zürich\n${text}`, "latin1"))).toEqual(LINES);
  });

  test.each(["", " ", ", 0x"])("a line of megabytes, with %j between the bytes", (separator) => {
    const large = update(1, { extra: attribute(0xc0, 99, Buffer.alloc(60_000, 0xab)) });
    const items = readCapture(pairs(joined(...Array(10).fill(large))).join(separator), 65_535);
    expect(items.map((item) => item.kind === "message" && large.equals(item.bytes))).toEqual(Array(10).fill(true));
  });
});

describe("dumps", () => {
  test("a star stands for repeated lines", () => {
    const zeros = update(1, { extra: attribute(0xc0, 99, Buffer.alloc(100)) });
    const starred = wireshark(zeros).replace(/^(.{4}( +00){16}.*\n)(.{4}( +00){16}.*\n)+/m, "$1*\n");
    expect(starred).toContain("*");
    expect(outline(starred)).toEqual([hexOf(zeros)]);
  });

  test("a missing line is an error, and is not filled from what follows", () => {
    const lines = wireshark(joined(TRICKY, KEEPALIVE)).split("\n");
    expect(outline(lines.toSpliced(2, 1).join("\n"))).toEqual([
      `error: the message is cut short after 32 bytes of the ${TRICKY.length} it declares`,
      `error: skipped ${TRICKY.length - 48} bytes: a BGP message starts with a marker of 16 ff bytes`,
      hexOf(KEEPALIVE),
    ]);
  });

  const stream = joined(...MESSAGES);
  const segments = [
    { sequence: 1, payload: stream.subarray(0, 30) },
    { sequence: 31, payload: stream.subarray(30) },
  ];

  test("whole packets from tcpdump are reassembled", () => {
    const heading = "12:00:01.000250 IP 192.0.2.1.50000 > 192.0.2.2.179: Flags [P.], length 30: BGP\n";
    const text = segments.map((segment) => heading + tcpdump(ipPacket(segment))).join("");
    expect(outline(text)).toEqual(LINES);
    expect(readCapture(text)[0]!.origin).toEqual({ line: 2, from: "192.0.2.1:50000", to: "192.0.2.2:179" });
  });

  test.each([wireshark, hexOf, wrapped(60)])("whole Ethernet frames are reassembled (%#)", (write) => {
    const frames = write === wireshark || write === hexOf ? segments : [{ sequence: 1, payload: stream }];
    expect(outline(frames.map((segment) => write(frame(segment))).join("\n"))).toEqual(LINES);
  });
});

describe("a malformed line is placed, and the others are still read", () => {
  const line = hexOf(update(7));
  test.each([
    [`${line.slice(0, 40)}g${line.slice(41)}`, { line: 2, column: 41 }, '"g" is not a hex digit'],
    [`${line}\u001b[2J`, { line: 2, column: line.length + 1 }, '"\\u001b" is not a hex digit'],
    ["0000  ff ff zz ff  ....", { line: 2, column: 13 }, '"z" is not a hex digit'],
    [`sent: ${line.slice(0, 40)}g`, { line: 2, column: 47 }, '"g" is not a hex digit'],
    [`Sep 13 10:11:12.123 ${line.slice(2)}`, { line: 2, column: 1 }, '"S" is not a hex digit'],
    [`fg${line.slice(2)}: ${line}`, { line: 2, column: 2 }, '"g" is not a hex digit'],
    [`zz ${line}`, { line: 2, column: 1 }, '"z" is not a hex digit'],
    ["ff ff f ff", { line: 2, column: 7 }, "this group has an odd number of hex digits"],
    [line.slice(0, -1), { line: 2 }, "the number of hex digits is odd"],
    [`${line}0`, { line: 2 }, "the number of hex digits is odd"],
    [line.slice(0, 60), { line: 2 }, `the message is cut short after 30 bytes of the ${line.length / 2} it declares`],
    [line.slice(0, 20), { line: 2 }, "the message is cut short after 10 bytes inside its header"],
    [`00${line.slice(2)}`, { line: 2 }, expect.stringContaining("starts with a marker of 16 ff bytes")],
    [`${"ff".repeat(16)}001204`, { line: 2 }, expect.stringContaining("declares a length of 18")],
  ])("%#", (malformed, origin, reason) => {
    expect(readCapture([LINES[1], malformed, LINES[2]].join("\n"))).toMatchObject([
      { kind: "message", origin: { line: 1 } },
      { kind: "error", origin, reason },
      { kind: "message", origin: { line: 3 } },
    ]);
  });

  test("bytes after a message's end", () => {
    expect(outline(`${line}abcd\n${line}`)).toEqual([line, expect.stringContaining("skipped 2 bytes"), line]);
  });
});
