// MRT (RFC 6396), with the ADD-PATH subtypes of RFC 8050.

import { u16At } from "../bgp/octets/reader.js";
import { EXTENDED_MAX_SIZE } from "../bgp/options.js";
import { formatIpv6 } from "../yang/text.js";
import { viewOf } from "./byte-queue.js";
import { type Emit, isoTime, type Origin } from "./items.js";
import type { Parser } from "./records.js";
import { MessageScanner } from "./scanner.js";

const BGP4MP = 16;
const BGP4MP_ET = 17;
/** A message with the longest fields that can precede it. */
const MAX_RECORD_LENGTH = EXTENDED_MAX_SIZE + 48;
const ADDRESS_LENGTHS: ReadonlyMap<number, number> = new Map([
  [1, 4],
  [2, 16],
]);

const TYPE_NAMES: ReadonlyMap<number, string> = new Map([
  [11, "OSPFv2"],
  [12, "TABLE_DUMP"],
  [13, "TABLE_DUMP_V2"],
  [BGP4MP, "BGP4MP"],
  [BGP4MP_ET, "BGP4MP_ET"],
  [32, "ISIS"],
  [33, "ISIS_ET"],
  [48, "OSPFv3"],
  [49, "OSPFv3_ET"],
]);

interface MessageSubtype {
  readonly fourOctetAs: boolean;
  /** The collector sent the message. */
  readonly local?: boolean;
  readonly addPath?: boolean;
  readonly isStateChange?: boolean;
}

const MESSAGE_SUBTYPES: ReadonlyMap<number, MessageSubtype> = new Map([
  [1, { fourOctetAs: false }],
  [4, { fourOctetAs: true }],
  [6, { fourOctetAs: false, local: true }],
  [7, { fourOctetAs: true, local: true }],
  [8, { fourOctetAs: false, addPath: true }],
  [9, { fourOctetAs: true, addPath: true }],
  [10, { fourOctetAs: false, local: true, addPath: true }],
  [11, { fourOctetAs: true, local: true, addPath: true }],
]);

const STATE_CHANGE_SUBTYPES: ReadonlyMap<number, MessageSubtype> = new Map([
  [0, { fourOctetAs: false, isStateChange: true }],
  [5, { fourOctetAs: true, isStateChange: true }],
]);
const ESTABLISHED = 6;

/** MRT has no magic number. UTF-16 text can show a known type too, but not the zeros that start a short length. */
export function isMrt(start: DataView, mayBeText: boolean): boolean {
  return TYPE_NAMES.has(start.getUint16(4)) && (!mayBeText || start.getUint16(8) === 0);
}

export function* parseMrt(emit: Emit): Parser {
  const skipped = new Map<string, number>();
  try {
    for (let record = 1; ; record++) {
      const part = `record ${record}`;
      const header = viewOf(yield { length: 12, part, optional: true });
      const type = header.getUint16(4);
      const length = header.getUint32(8);
      const code = type === BGP4MP || type === BGP4MP_ET ? header.getUint16(6) : -1;
      const subtype = MESSAGE_SUBTYPES.get(code) ?? STATE_CHANGE_SUBTYPES.get(code);
      const body = yield { length, part, skip: !subtype || length > MAX_RECORD_LENGTH };
      if (subtype && length > MAX_RECORD_LENGTH) {
        emit({ kind: "error", origin: { record }, reason: `the record has ${length} bytes, too many for one message` });
      } else if (subtype) {
        readRecord(header, body, subtype, record, emit);
      }
      if (!subtype || subtype.isStateChange) {
        const name = TYPE_NAMES.get(type) ?? "unknown";
        skipped.set(name, (skipped.get(name) ?? 0) + 1);
      }
    }
  } finally {
    const counts = [...skipped].map(([name, count]) => `${count} ${name}`).join(", ");
    if (counts) emit({ kind: "note", origin: {}, reason: `skipped MRT records that hold no message: ${counts}` });
  }
}

function readRecord(header: DataView, body: Uint8Array, subtype: MessageSubtype, record: number, emit: Emit): void {
  const { fourOctetAs, local, addPath = false } = subtype;
  const view = viewOf(body);
  const hasMicroseconds = header.getUint16(4) === BGP4MP_ET;
  // Two AS numbers, an interface index and the address family come first.
  const peerAt = (hasMicroseconds ? 4 : 0) + (fourOctetAs ? 8 : 4) + 4;
  const error = (reason: string): void => emit({ kind: "error", origin: { record }, reason });
  if (peerAt > body.length) return error("the record ends before its addresses");
  const size = ADDRESS_LENGTHS.get(view.getUint16(peerAt - 2));
  if (size === undefined) return error(`the peer's address family is ${view.getUint16(peerAt - 2)}, not 1 or 2`);
  if (peerAt + 2 * size >= body.length) return error("the record ends before its message");

  const address = (at: number): string => (size === 4 ? body.subarray(at, at + 4).join(".") : formatIpv6(body, at));
  const [from, to] = (local ? [peerAt + size, peerAt] : [peerAt, peerAt + size]).map(address);
  const time = isoTime(header.getUint32(0), hasMicroseconds ? String(view.getUint32(0)).padStart(6, "0") : "");
  const origin: Origin = { record, time, from, to };
  if (subtype.isStateChange) return readStateChange(body.subarray(peerAt + 2 * size), origin, emit);
  // Writers older than the ADD-PATH subtypes put such messages under the plain ones.
  const scanner = new MessageScanner(emit, () => ({ options: { fourOctetAs, addPath }, certain: addPath }));
  scanner.push(body.subarray(peerAt + 2 * size), origin);
  scanner.flush();
}

function readStateChange(states: Uint8Array, origin: Origin, emit: Emit): void {
  if (states.length < 4 || u16At(states, 0) !== ESTABLISHED || u16At(states, 2) === ESTABLISHED) return;
  emit({
    kind: "disconnection",
    origin,
    cause: "peer-down",
    reason: `the session with ${origin.from} is no longer established`,
  });
}
