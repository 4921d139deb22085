import fc from "fast-check";
import { expect, test } from "vitest";
import { KeySet } from "../../../runtime/yang/check/key-set.js";

test("finds exactly the repeats that a Set finds", () => {
  const leaf = fc.string({ unit: fc.constantFrom("a", "b", "é", "😀"), maxLength: 3 });
  const property = fc.property(fc.array(fc.tuple(leaf, leaf), { maxLength: 2000, size: "max" }), (keys) => {
    const [ours, theirs] = [new KeySet(), new Set()];
    const areNew = keys.map((key) => {
      for (const text of key) ours.write(text);
      return ours.finish();
    });
    expect(areNew).toEqual(keys.map((key) => theirs.size < theirs.add(key.join()).size));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("keys whose hashes are equal stay apart", () => {
  // Among this many, some pairs all but surely share their 32 bits.
  const keys = new KeySet();
  let repeats = 0;
  for (let index = 0; index < 400_000; index++) {
    keys.write(`key-${index}`);
    if (!keys.finish()) repeats++;
  }
  expect(repeats).toBe(0);
});
