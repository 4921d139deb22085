// The two commands on OpenDaylight's vectors, and on what the real dump and capture tools write.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  attribute,
  frame,
  fromHex,
  hexOf,
  joined,
  open,
  outline,
  pcap,
  pcapng,
  readCapture,
  SYN,
  update,
} from "../support/captures.js";
import { scratch } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { runInProcess } from "../support/in-process.js";

const tool = (name: string, args: string[], input?: Uint8Array) => execFileSync(name, args, { input, stdio: "pipe" });

async function onText(command: string, text: string, ...flags: string[]) {
  const { status, stdout, stderr } = await runInProcess([command, join(scratch({ text }), "text"), ...flags]);
  expect(status, stderr).toBe(0);
  return stdout;
}

async function routesOf(hex: string, ...flags: string[]) {
  const lines = (await onText("decode", hex, "--format", "json", ...flags))
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { announce: lines.flatMap(({ announce }) => announce), withdraw: lines.flatMap(({ withdraw }) => withdraw) };
}

describe.each(readdirSync(conformancePath("odl-vectors")))("%s", (name) => {
  const read = (file: string) => readFileSync(conformancePath("odl-vectors", name, file), "utf8");

  test("the request encodes to the routes of the announcement and the withdrawal", async () => {
    const [{ "mvpn-route": routes }] = Object.values<any>(JSON.parse(read("rib.json")));
    expect((await routesOf(read("announce.hex"))).announce).toEqual(routes);
    const encoded = (...flags: string[]) => onText("encode", read("request.xml"), "--dialect", "odl", ...flags);
    expect(await routesOf(await encoded())).toEqual(await routesOf(read("announce.hex")));
    expect(await routesOf(await encoded("--withdraw"))).toEqual(await routesOf(read("withdraw.hex")));
  });
});

const VECTORS = JSON.parse(readFileSync(conformancePath("wire-vectors.json"), "utf8"));

test.each<any>(VECTORS.filter((vector: any) => vector.kind === "update" && !vector.expect.error))(
  "$name survives decode and encode",
  async (vector) => {
    const flags = vector["add-path"] ? ["--add-path"] : [];
    for (const format of ["json", "xml"]) {
      const encoded = await onText(
        "encode",
        await onText("decode", vector.hex, "--format", format, ...flags),
        ...flags,
      );
      expect(await routesOf(encoded, ...flags)).toEqual(await routesOf(vector.hex, ...flags));
    }
  },
);

const MESSAGES = [
  open(),
  update(1, { extra: attribute(0xc0, 99, fromHex(`${"00".repeat(70)}6265656620313220`)) }),
  update(2),
];
const STREAM = joined(...MESSAGES);
const LINES = MESSAGES.map(hexOf);

test.each(["od -tx1", "od -Ax -tx1z -v", "od -An -tx1 -v", "od -Ad -tx1 -w8", "od -x"])(
  "the output of %s",
  (command) => {
    const [name, ...args] = command.split(" ");
    expect(outline(tool(name!, args, STREAM))).toEqual(LINES);
  },
);

describe.each([
  ["-4", "192.0.2.1,192.0.2.2"],
  ["-6", "2001:db8::1,2001:db8::2"],
])("text2pcap %s", (flag, addresses) => {
  test.each(["pcap", "nsecpcap", "pcapng"])("as %s, and as tshark dumps it", (format) => {
    const packets = [STREAM.subarray(0, 50), STREAM.subarray(50)].map((part) =>
      tool("od", ["-Ax", "-tx1", "-v"], part),
    );
    const file = join(scratch(), "capture");
    tool("text2pcap", ["-F", format, flag, addresses, "-T", "50000,179", "-", file], joined(...packets));
    expect(outline(readFileSync(file))).toEqual(LINES);
    if (format === "pcap") expect(outline(tool("tshark", ["-r", file, "-x", "--hexdump", "frames"]))).toEqual(LINES);
  });
});

test.each([pcap, pcapng])(
  "tshark finds the same messages and times in the captures that the tests build (%#)",
  (write) => {
    const part = (start: number, end?: number) =>
      frame({ sequence: 2 ** 32 - 20 + start, payload: STREAM.subarray(start, end) });
    const frames = [frame({ sequence: 2 ** 32 - 21, flags: SYN }), part(0, 30), part(0, 30), part(30, 100), part(100)];
    const file = join(scratch(), "capture");
    writeFileSync(file, write(frames, { littleEndian: false, nanoseconds: true }));
    const fields = ["-T", "fields", "-e", "frame.time_epoch", "-e", "bgp.length"];
    const rows = String(tool("tshark", ["-r", file, "-Y", "bgp.length", ...fields]))
      .trim()
      .split("\n")
      .map((row) => row.split("\t"));
    const items = readCapture(readFileSync(file));
    expect(items.map((item) => item.kind === "message" && item.bytes.length)).toEqual(
      rows.flatMap((row) => row[1]!.split(",").map(Number)),
    );
    const [seconds, fraction] = rows[0]![0]!.split(".");
    expect(items[0]!.origin.time).toBe(new Date(1000 * Number(seconds)).toISOString().replace("000Z", `${fraction}Z`));
  },
);
