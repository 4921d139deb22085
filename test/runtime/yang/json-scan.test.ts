import { expect, test } from "vitest";
import { JsonCursor } from "../../../runtime/yang/json/cursor.js";
import { skipQuickly } from "../../../runtime/yang/json/parse.js";

test("the quick scan finds the end of a string wherever its escapes and marks fall in a word", () => {
  const pieces = ['"', "\\", '\\"', '"}', "]:", "#", "!", "¢", "\u0700", "😀"];
  for (const piece of pieces) {
    for (let before = 0; before < 9; before++) {
      for (let after = 0; after < 5; after++) {
        const value = Buffer.from(JSON.stringify({ a: "x".repeat(before) + piece + "x".repeat(after) }));
        // It starts at an odd address, and what follows would close a string that was left open.
        const cursor = new JsonCursor(Buffer.concat([Buffer.from(" "), value, Buffer.from(',"}"}')]).subarray(1));
        skipQuickly(cursor);
        expect(cursor.at, String(value)).toBe(value.length);
      }
    }
  }
});
