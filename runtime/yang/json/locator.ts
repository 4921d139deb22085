import type { Locator, Wanted } from "../report/wanted.js";
import { JsonCursor, OPEN_BRACE, OPEN_BRACKET } from "./cursor.js";
import { skipQuickly } from "./parse.js";

/** `wrappers` are the members that enclose the payload's roots. */
export function jsonLocator(bytes: Uint8Array, wrappers: readonly string[]): Locator {
  return {
    bytes,
    find: (payload) => {
      const cursor = new JsonCursor(bytes);
      cursor.peek();
      payload.offset = cursor.at;
      const unwrap = (level: number): void => {
        if (level === wrappers.length) return visit(cursor, payload);
        cursor.members((name) =>
          name === wrappers[level] && cursor.peek() === OPEN_BRACE ? unwrap(level + 1) : skipQuickly(cursor),
        );
      };
      unwrap(0);
    },
  };
}

function visit(cursor: JsonCursor, wanted: Wanted): void {
  const enter = (inner: Wanted | undefined, offset: number): void => {
    if (!inner || inner.offset !== undefined) return skipQuickly(cursor);
    inner.offset = offset;
    visit(cursor, inner);
  };
  const first = cursor.peek();
  if (wanted.entries.size > 0 && first === OPEN_BRACKET) {
    cursor.items((index) => {
      cursor.peek();
      enter(wanted.entries.get(index), cursor.at);
    });
  } else if (wanted.entries.size > 0) enter(wanted.entries.get(0), cursor.at);
  else if (wanted.members.size > 0 && first === OPEN_BRACE) {
    cursor.members((name, offset) => enter(wanted.members.get(name), offset));
  } else skipQuickly(cursor);
}
