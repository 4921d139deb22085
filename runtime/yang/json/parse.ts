// Parses JSON of any size with `JSON.parse`, a batch at a time, and makes up for what that hides: repeated members,
// numbers that lose digits, and the place of an error.
import { DEEPEST_NESTING } from "../data/limits.js";
import { LazyArray, Repeated } from "../data/stand-ins.js";
import { getMember, type JsonObject, setMember } from "../data/values.js";
import { utf8Slice } from "../text/decode.js";
import { TextError } from "../text/position.js";
import { BACKSLASH, COLON, JsonCursor, OPEN_BRACE, OPEN_BRACKET, QUOTE, TO_CLOSE } from "./cursor.js";

/** Small enough that a batch's objects die young, which is what makes this faster than one `JSON.parse`. */
const BATCH_BYTES = 1 << 16;
const MOST_EXACT_DIGITS = 15;

/** What a quick scan learnt of a stretch of text. */
interface Stretch {
  readonly start: number;
  end: number;
  members: number;
  /** Whether it may hold a number that a double cannot. */
  inexact: boolean;
}

/** Long arrays come back as `LazyArray`s, which may throw a `TextError` when they are read. */
export function parseJson(bytes: Uint8Array): unknown {
  return withFirstError(bytes, () => {
    const cursor = new JsonCursor(bytes);
    const value = outline(cursor);
    cursor.end();
    return value;
  });
}

/** The quick scan can be misled by an error and stumble after it, so the exact one finds the first. */
function withFirstError<T>(bytes: Uint8Array, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (error instanceof TextError) new JsonCursor(bytes).skip();
    throw error;
  }
}

function outline(cursor: JsonCursor): unknown {
  const first = cursor.peek();
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) return cursor.scalar();
  const stretch: Stretch = { start: cursor.at, end: 0, members: 0, inexact: false };
  if (scan(cursor, stretch)) return parseStretch(cursor.bytes, stretch)[0];
  return first === OPEN_BRACE ? readObject(cursor, outline) : lazyArray(cursor);
}

function lazyArray(cursor: JsonCursor): LazyArray {
  const { bytes } = cursor;
  const batches: (() => readonly unknown[])[] = [];
  let open: Stretch | undefined;
  let length = 0;
  cursor.items(() => {
    length++;
    const first = cursor.peek();
    const isNew = !open || cursor.at - open.start > BATCH_BYTES;
    const stretch = isNew ? { start: cursor.at, end: 0, members: 0, inexact: false } : open!;
    if (first !== OPEN_BRACE && first !== OPEN_BRACKET) {
      stretch.inexact ||= typeof cursor.scalar() === "object";
      stretch.end = cursor.at;
    } else if (!scan(cursor, stretch)) {
      const entry = [outline(cursor)];
      batches.push(() => entry);
      open = undefined;
      return;
    }
    if (isNew) batches.push(() => withFirstError(bytes, () => parseStretch(bytes, stretch)));
    open = stretch;
  });
  return new LazyArray(batches, length);
}

/** Skips the object or array at the cursor and adds it to `stretch`, unless it is too large or too deep. */
function scan(cursor: JsonCursor, stretch: Stretch): boolean {
  const { bytes, words } = cursor;
  const limit = Math.min(bytes.length, cursor.at + BATCH_BYTES);
  const deepest = DEEPEST_NESTING - cursor.depth;
  let depth = 0;
  let members = 0;
  let digits = 0;
  let inexact = false;
  for (let at = cursor.at; at < limit; at++) {
    let byte = bytes[at]!;
    if (byte === QUOTE) {
      at = plainTextEnd(words, at + 1, limit);
      for (; at < limit && (byte = bytes[at]!) !== QUOTE; at++) if (byte === BACKSLASH) at++;
    } else if (byte === COLON) members++;
    else if (byte >= 0x2e && byte <= 0x39) {
      if (byte === 0x2e || ++digits > MOST_EXACT_DIGITS) inexact = true;
      continue;
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      if (++depth > deepest) return false;
    } else if (byte === OPEN_BRACE + TO_CLOSE || byte === OPEN_BRACKET + TO_CLOSE) {
      if (--depth > 0) continue;
      cursor.at = stretch.end = at + 1;
      stretch.members += members;
      stretch.inexact ||= inexact;
      return true;
    } else if (digits > 0 && (byte | 0x20) === 0x65) inexact = true;
    digits = 0;
  }
  return false;
}

/** Skips text four bytes at a time, up to a quote or a backslash, or to within three bytes of `limit`. */
function plainTextEnd(words: DataView, start: number, limit: number): number {
  let at = start;
  for (; at + 4 <= limit; at += 4) {
    const word = words.getInt32(at, true);
    // XOR makes a match zero, and subtracting 1 sets the top bit of a zero byte. The lowest such bit is never false.
    const quotes = word ^ 0x22222222;
    const backslashes = word ^ 0x5c5c5c5c;
    const found = (((quotes - 0x01010101) & ~quotes) | ((backslashes - 0x01010101) & ~backslashes)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return at;
}

/** The values of a stretch, which has commas between them. */
function parseStretch(bytes: Uint8Array, { start, end, members, inexact }: Stretch): unknown[] {
  const text = utf8Slice(bytes, start, end);
  try {
    const values = inexact ? undefined : (JSON.parse(`[${text}]`) as unknown[]);
    // Of a repeated member only the last is kept, which shows as one member too few.
    if (values && countMembers(values) === members) return values;
  } catch {
    // The exact parser below says where and why.
  }
  const cursor = new JsonCursor(bytes, start);
  const values: unknown[] = [];
  for (; cursor.at < end; cursor.at++) {
    values.push(readExactly(cursor));
    cursor.peek();
  }
  return values;
}

function countMembers(value: object): number {
  let count = 0;
  if (Array.isArray(value)) {
    for (const item of value as unknown[]) if (typeof item === "object" && item !== null) count += countMembers(item);
    return count;
  }
  for (const member in value) {
    const inner = (value as JsonObject)[member];
    count += typeof inner === "object" && inner !== null ? countMembers(inner) + 1 : 1;
  }
  return count;
}

function readExactly(cursor: JsonCursor): unknown {
  const first = cursor.peek();
  if (first === OPEN_BRACE) return readObject(cursor, readExactly);
  if (first !== OPEN_BRACKET) return cursor.scalar();
  const items: unknown[] = [];
  cursor.items(() => items.push(readExactly(cursor)));
  return items;
}

function readObject(cursor: JsonCursor, readValue: (cursor: JsonCursor) => unknown): JsonObject {
  const object: JsonObject = {};
  cursor.members((member, offset) => {
    const earlier = getMember(object, member);
    const value = readValue(cursor);
    if (earlier === undefined) return setMember(object, member, value);
    const repeated = earlier instanceof Repeated ? earlier : new Repeated(member, earlier);
    repeated.offsets.push(offset);
    setMember(object, member, repeated);
  });
  return object;
}

/** Skips a value that is known to be well formed. */
export function skipQuickly(cursor: JsonCursor): void {
  const first = cursor.peek();
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) cursor.scalar();
  else if (scan(cursor, { start: 0, end: 0, members: 0, inexact: false })) return;
  else if (first === OPEN_BRACE) cursor.members(() => skipQuickly(cursor));
  else cursor.items(() => skipQuickly(cursor));
}
