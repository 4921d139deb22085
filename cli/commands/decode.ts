import { createReadStream } from "node:fs";
import { unreadable } from "../../checker/files/input.js";
import {
  CaptureDecoder,
  type CaptureEvent,
  describeErrors,
  looksLikePayload,
  placeOf,
} from "../../runtime/capture/index.js";
import { printable } from "../../runtime/yang/text.js";
import type { Printer } from "../decode/printer.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import type { DecodeOptions } from "../flags/decode.js";
import { writeOutput } from "../output.js";

const PRINTERS: Readonly<Record<DecodeOptions["format"], () => Promise<{ printer: Printer }>>> = {
  text: () => import("../decode/text.js"),
  json: () => import("../decode/json.js"),
  xml: () => import("../decode/xml.js"),
};

export async function run([file = "-"]: string[], options: DecodeOptions): Promise<number> {
  const { printer } = await PRINTERS[options.format]();
  const decoding = new Decoding(file, printer, options);
  await writeOutput(decoding.output());
  const isPayload = decoding.messages === 0 && decoding.looksLikePayload;
  if (decoding.errors > 0 && !isPayload) return EXIT_INVALID_INPUT;
  if (decoding.messages > 0) return 0;
  const advice = isPayload ? "; to make messages from a payload, use yangcast encode" : "";
  throw new CommandFailure(`${printable(file)}: no BGP message was found${advice}`, EXIT_INVALID_INPUT);
}

class Decoding {
  messages = 0;
  errors = 0;
  looksLikePayload: boolean | undefined;

  constructor(
    private readonly file: string,
    private readonly printer: Printer,
    private readonly options: DecodeOptions,
  ) {}

  async *output(): AsyncIterable<string> {
    const decoder = new CaptureDecoder({ addPath: this.options.addPath, explain: this.options.format === "text" });
    // The head waits for input, so that a file that cannot be read prints nothing.
    let { head = "" } = this.printer;
    for await (const chunk of chunksOf(this.file)) {
      this.looksLikePayload ??= looksLikePayload(chunk);
      yield head + this.print(decoder.push(chunk));
      head = "";
    }
    yield head + this.print(decoder.end()) + (this.printer.tail ?? "");
  }

  private print(events: readonly CaptureEvent[]): string {
    return events.map((event) => this.printEvent(event)).join("");
  }

  private printEvent(event: CaptureEvent): string {
    if (event.kind === "session-end") return "";
    if (event.kind !== "message") {
      this.report(event, event.kind, event.reason);
      return event.kind === "error" ? this.printer.error(event) : "";
    }
    this.messages++;
    for (const problem of describeErrors(event)) this.report(event, "error", problem);
    return this.printer.message(event);
  }

  private report({ origin }: CaptureEvent, severity: "error" | "note", text: string): void {
    if (severity === "error") this.errors++;
    // Text on a terminal shows each error in its place already.
    if (severity === "error" && this.options.format === "text" && process.stdout.isTTY) return;
    const parts = [this.file, placeOf(origin), severity, text];
    process.stderr.write(`${printable(parts.filter(Boolean).join(": "))}\n`);
  }
}

async function* chunksOf(file: string): AsyncIterable<Uint8Array> {
  try {
    yield* file === "-" ? process.stdin : createReadStream(file);
  } catch (error) {
    throw unreadable(file, error);
  }
}
