import { startsWithBmp } from "./bmp/header.js";
import { BmpScanner } from "./bmp/scanner.js";
import { ByteQueue, viewOf } from "./byte-queue.js";
import { HexReader, isText } from "./hex.js";
import type { CaptureItem, Emit, FormatReader } from "./items.js";
import { isMrt, parseMrt } from "./mrt.js";
import { isPcap, parsePcap } from "./pcap.js";
import { isPcapng, parsePcapng } from "./pcapng.js";
import { RecordReader } from "./records.js";
import { MessageScanner } from "./scanner.js";
import { undirectedFacts } from "./session.js";
import type { StreamScanner } from "./stream-scanner.js";

/** Enough to tell the formats apart, and less than the shortest message. */
const SIGNATURE_LENGTH = 16;

const COMPRESSORS = [
  { name: "gzip", magic: [0x1f, 0x8b, 0x08] },
  { name: "bzip2", magic: [0x42, 0x5a, 0x68] },
  { name: "xz", magic: [0xfd, 0x37, 0x7a, 0x58] },
  { name: "zstd", magic: [0x28, 0xb5, 0x2f, 0xfd] },
];

/** Finds the BGP messages in hex text, raw bytes, pcap, pcapng, MRT or BMP. It goes by content, and never throws on it. */
export class CaptureReader {
  private readonly start = new ByteQueue();
  private format: FormatReader | undefined;
  private readonly items: CaptureItem[] = [];

  /** What the chunk completes. */
  push(chunk: Uint8Array): CaptureItem[] {
    if (this.format) this.format.push(chunk);
    else this.start.push(chunk);
    if (this.start.length >= SIGNATURE_LENGTH) this.begin();
    return this.items.splice(0);
  }

  /** What was still held back. */
  end(): CaptureItem[] {
    (this.format ?? this.begin()).end();
    return this.items.splice(0);
  }

  private begin(): FormatReader {
    const bytes = this.start.take(this.start.length);
    this.format = readerFor(bytes.subarray(0, SIGNATURE_LENGTH), (item) => this.items.push(item));
    this.format.push(bytes);
    return this.format;
  }
}

function readerFor(start: Uint8Array, emit: Emit): FormatReader {
  const startsWith = (magic: readonly number[]): boolean => magic.every((byte, index) => start[index] === byte);
  const compressor = COMPRESSORS.find(({ magic }) => startsWith(magic));
  if (compressor) return refusal(`the input is compressed; pipe it through ${compressor.name} -dc`, emit);
  if (startsWith([0xff, 0xff])) return rawReader(bgpScanner(emit));
  if (startsWithBmp(start)) return rawReader(new BmpScanner(emit));

  const padded = new Uint8Array(SIGNATURE_LENGTH);
  padded.set(start);
  const view = viewOf(padded);
  if (isPcap(view)) return new RecordReader(parsePcap(emit), emit);
  if (isPcapng(view)) return new RecordReader(parsePcapng(emit), emit);
  const mayBeText = isText(start);
  if (isMrt(view, mayBeText)) return new RecordReader(parseMrt(emit), emit);
  return mayBeText ? new HexReader(start, emit) : rawReader(bgpScanner(emit));
}

function bgpScanner(emit: Emit): StreamScanner {
  return new MessageScanner(emit, undirectedFacts());
}

function rawReader(scanner: StreamScanner): FormatReader {
  let offset = 0;
  return {
    push(chunk) {
      scanner.push(chunk, { offset });
      offset += chunk.length;
    },
    end: () => scanner.flush(),
  };
}

function refusal(reason: string, emit: Emit): FormatReader {
  return { push: () => undefined, end: () => emit({ kind: "error", origin: {}, reason }) };
}
