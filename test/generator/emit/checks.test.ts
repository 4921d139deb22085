import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { model as bundled } from "../../../generated/model.js";
import { compile } from "../../../generator/compile.js";
import { checkSource, reviveCheck } from "../../../generator/emit/check-for.js";
import { sdkFiles } from "../../../generator/emit/sdk-files.js";
import { RawNumber } from "../../../runtime/yang/data.js";
import { pathTo } from "../../../runtime/yang/paths.js";
import { checkDocument } from "../../../runtime/yang/payloads.js";
import { type ListSpec, Model } from "../../../runtime/yang/schema.js";
import { route } from "../../bench/workload.js";
import { ROOT, scratch } from "../../support/cli.js";
import { moduleFiles } from "../../support/modules.js";
import { writeSdk } from "../../support/sdk.js";

const SHOP = join(ROOT, "test/fixtures/sdk");
const ITEM = "/shop:shop/item";
const ROUTE = "/bgp-rib:application-rib/tables/bgp-mvpn-ipv4:mvpn-routes-ipv4/mvpn-route";

const base = { code: "AB1", batch: 20, size: "small", box: { width: 1 } };
const items = [
  { ...base, pickup: [null], note: "\u{1f600}\u{1f600}", limit: -128, tag: ["a", "b"], fragile: [null] },
  { ...base, street: "High", stamp: 1, paper: "red", stock: { count: 1 }, "gift-size": "small" },
  { ...base, phone: "1", window: [1], cloth: { colour: "red" }, limit: "none", lid: { text: "a" } },
  { ...base, stop: [{ name: "a" }, { name: "b" }], note: "abcde", limit: true },
  { ...base, locker: { number: 1 } },
];
const routes = Array.from({ length: 14 }, (_, index) => route(index));
const ODD_VALUES = [
  null,
  true,
  0,
  -1,
  1.5,
  10,
  256,
  2 ** 32,
  "",
  "1",
  "xa",
  "abc",
  "\0",
  "\ud800",
  "AB\u0663",
  "::1",
  "large",
  [],
  [null],
  [1],
  ["a", "b", "c"],
  [{ name: "a" }],
  {},
  [{}],
];

function objectsIn(value: any): any[] {
  return typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
}

/** Valid values with up to two members removed, replaced by an odd value, or grafted from elsewhere. */
function mutants(valid: object[]) {
  const grafts = valid.flatMap(objectsIn).flatMap((object) => (Array.isArray(object) ? [] : Object.entries(object)));
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.nat(2), fc.constantFrom(...ODD_VALUES), fc.constantFrom(...grafts));
  return fc
    .tuple(fc.constantFrom(...valid), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([original, edits]) => {
      const value = structuredClone(original);
      for (const [where, which, how, odd, [name, graft]] of edits) {
        const objects = objectsIn(value).filter((object) => !Array.isArray(object));
        const object = objects[where % 2 ? 0 : (where >> 1) % objects.length];
        const member = Object.keys(object)[which % Object.keys(object).length] ?? name;
        if (how === 0) delete object[member];
        else if (how === 1) object[member] = structuredClone(odd);
        else object[name] = structuredClone(graft);
      }
      return value;
    });
}

function checkEntry(model: Model, path: string, entry: object) {
  const { parent, member } = model.node(path);
  return checkDocument(model, { parent: pathTo(parent!), members: { [member]: [entry] } }, { strict: true });
}

/** The result of the engine's walker (a compiled schema has no checks), but for repeats, which it always checks. */
function walker(sources: string, path: string) {
  const model = new Model(compile({ sources: [sources] }));
  return (entry: object) =>
    checkEntry(model, path, entry).diagnostics.every(
      ({ severity, message }) => severity !== "error" || message.startsWith("duplicate entry"),
    );
}

/** On these exact types the results are equal, unless an empty array or object stands for no node at all. */
function expectAgreement(check: (value: unknown) => boolean, isValid: (entry: object) => boolean, valid: object[]) {
  expect(valid.map((value) => [check(value), isValid(value)])).toEqual(valid.map(() => [true, true]));
  const results = fc.sample(mutants(valid), { seed: 7, numRuns: 3000 }).map((value) => {
    const [text, passed] = [JSON.stringify(value), check(value)];
    if (passed !== isValid(value) && !text.includes("{}") && (passed || !text.includes("[]")))
      expect.fail(`the check says ${passed} of ${text}`);
    return passed;
  });
  expect(results.filter(Boolean).length).toBeGreaterThan(100);
  expect(results.filter((passed) => !passed).length).toBeGreaterThan(1000);
}

function checkFor({ spec }) {
  const source = checkSource(spec);
  return source === undefined ? undefined : reviveCheck(source);
}

const checkAt = (model: Model, path: string) => (model.node(path).spec as ListSpec).check!;

test("an emitted check agrees with the walker", async () => {
  const folder = scratch();
  writeSdk(folder, [SHOP]);
  const { model } = await import(join(folder, "model.ts"));
  expectAgreement(checkAt(model, ITEM), walker(SHOP, ITEM), items);

  // With types that the engine rechecks and with empty cases too, a check changes no result.
  const unchecked = new Model(compile({ sources: [SHOP] }));
  const inexact = { ...items[0], material: "wood", price: "1.50", serial: "01" };
  for (const value of fc.sample(mutants([...items, inexact, { ...base, locker: {} }]), { seed: 8, numRuns: 2000 })) {
    const [fast, slow] = [model, unchecked].map((either) => checkEntry(either, ITEM, value));
    expect([fast.diagnostics, fast.document?.members]).toEqual([slow.diagnostics, slow.document?.members]);
  }
});

test("a check built in memory agrees with the walker", () => {
  const node = new Model(compile({ sources: [SHOP] })).node(ITEM);
  expectAgreement(checkFor(node)!, walker(SHOP, ITEM), items);
});

test("the committed check of a route agrees with the walker", () => {
  expectAgreement(checkAt(bundled, ROUTE), walker(join(ROOT, "yang"), ROUTE), routes);
});

test("stock ajv reads schema.json, and agrees with the walker", () => {
  const schema = JSON.parse(sdkFiles(compile({ sources: [SHOP] })).get("schema.json")!);
  const validate = new Ajv({ strictTypes: false }).compile(schema);
  const check = (item: unknown) => !JSON.stringify(item).includes("[]") && validate({ "shop:item": [item] });
  expectAgreement(check, walker(SHOP, ITEM), items);
  expect(validate({ "shop:shop": { item: [{ ...items[0], material: "wood", serial: "1" }] } })).toBe(true);
  expect(validate({ "shop:shop": { item: [{ ...items[0], material: "glass" }] } })).toBe(false);
});

test("only a plain object passes for a container", () => {
  const check = checkFor(new Model(compile({ sources: [SHOP] })).node(`${ITEM}/lid`))!;
  expect([{ text: "1.0" }, new RawNumber("1.0"), new Date(0), []].map((value) => check(value))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each(["leaf __proto__ { type string; }", "leaf valueOf { type string; }", "anydata any;"])(
  "there is no check above %s",
  (statement) => {
    const folder = scratch(moduleFiles({ m: `container top { container odd { ${statement} } container plain; }` }));
    const model = new Model(compile({ sources: [folder] }));
    const hasCheck = (path: string) => checkFor(model.node(path)) !== undefined;
    expect(["/m:top", "/m:top/odd", "/m:top/plain"].map(hasCheck)).toEqual([false, false, true]);
  },
);

test("a long enumeration is checked name by name", () => {
  const enums = Array.from({ length: 300 }, (_, index) => `enum "a.${index}";`).join(" ");
  const folder = scratch(moduleFiles({ m: `container top { leaf e { type enumeration { ${enums} } } }` }));
  const check = checkFor(new Model(compile({ sources: [folder] })).node("/m:top"))!;
  expect(["a.0", "a.299", "ax1", "a.300", "a.1\n", 1].map((e) => check({ e }))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("a pattern that could run away is left to the engine", () => {
  const body = `list item { key id; leaf id { type uint8; } leaf name { type string { pattern "([a-z]+-?)+"; } } }`;
  const model = new Model(compile({ sources: [scratch(moduleFiles({ m: body }))] }), { checkFor });
  const isValid = (name) => checkEntry(model, "/m:item", { id: 1, name }).valid;
  expect([isValid("a".repeat(80)), isValid(`${"a".repeat(80)}_`)]).toEqual([true, false]);
});
