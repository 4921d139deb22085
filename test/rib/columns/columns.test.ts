import fc from "fast-check";
import { expect, test } from "vitest";
import { Column } from "../../../runtime/rib/columns/column.js";
import { Destinations } from "../../../runtime/rib/columns/destinations.js";
import { PathColumn } from "../../../runtime/rib/columns/path-column.js";

const SEEDED = { seed: 4364, numRuns: 60 };
const value = fc.option(fc.nat(3), { nil: undefined, freq: 2 });

test("a column is a sparse array, across full and empty pages", () => {
  const runs = fc.array(fc.tuple(fc.nat(1500), fc.nat(600), value), { maxLength: 8 });
  const property = fc.property(runs, fc.nat(2200), (edits, start) => {
    const column = new Column<number>();
    const model = Array<number | undefined>(2201).fill(undefined);
    for (const [from, length, each] of edits) {
      for (let index = from; index < from + length; index++) column.set(index, (model[index] = each));
    }
    const used = [...model.keys()].filter((index) => model[index] !== undefined);
    expect(model.map((_, index) => column.get(index)).join()).toBe(model.join());
    expect([column.size, [...column.indexes()].join()]).toEqual([used.length, used.join()]);
    expect(column.values().join()).toBe(used.map((index) => model[index]).join());
    expect(column.nextUsed(start)).toBe(used.find((index) => index >= start));
    expect(column.nextFree(start)).toBe(model.indexOf(undefined, start));
  });
  fc.assert(property, SEEDED);
});

test("going over a column ends though it keeps growing", () => {
  const column = new Column<true>();
  column.set(0, true);
  for (const index of column.indexes()) column.set(Math.min(index + 1, 5000), true);
  expect(column.size).toBeLessThan(5000);
});

test("a path column is a map from a destination and a path id", () => {
  const edits = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(0, 1, 2, 2 ** 32 - 1), value), {
    minLength: 30,
    maxLength: 60,
  });
  const property = fc.property(edits, (steps) => {
    const column = new PathColumn<number>();
    const model = new Map<string, number>();
    for (const [destination, pathId, each] of steps) {
      column.set(destination, pathId, each);
      if (each === undefined) model.delete(`${destination} ${pathId}`);
      else model.set(`${destination} ${pathId}`, each);
      expect([column.get(destination, pathId), column.size]).toEqual([each, model.size]);
    }
    const listed = new Map<string, number>();
    column.forEach((each, destination, pathId) => listed.set(`${destination} ${pathId}`, each));
    expect(listed).toEqual(model);
    expect([...column.destinations()].flatMap((at) => column.pathIds(at).map((id) => `${at} ${id}`))).toEqual([
      ...listed.keys(),
    ]);
  });
  fc.assert(property, SEEDED);
});

test("a destination keeps its number until its last holder goes, and the lowest free number is used next", () => {
  const destinations = new Destinations();
  expect(["a", "b", "c", "a"].map((nlri) => destinations.hold(nlri))).toEqual([0, 1, 2, 0]);
  for (const number of [0, 1]) destinations.release(number);
  expect([destinations.find("a"), destinations.find("b")]).toEqual([0, undefined]);
  expect(["d", "e"].map((nlri) => destinations.hold(nlri))).toEqual([1, 3]);
});

test("every NLRI that is held is found, and no other, as the table grows and shrinks", () => {
  const nlris = Array.from({ length: 600 }, (_, index) => `nlri ${index}`);
  const property = fc.property(fc.array(fc.shuffledSubarray(nlris), { minLength: 3, maxLength: 5 }), (rounds) => {
    const destinations = new Destinations();
    const model = new Map<string, number>();
    for (const wanted of rounds) {
      const before = [...model.values()];
      model.clear();
      for (const nlri of wanted) model.set(nlri, destinations.hold(nlri));
      for (const number of before) destinations.release(number);
      expect(nlris.map((nlri) => destinations.find(nlri)).join()).toBe(nlris.map((nlri) => model.get(nlri)).join());
      expect([destinations.size, new Set(model.values()).size]).toEqual([model.size, model.size]);
    }
  });
  fc.assert(property, SEEDED);
});
