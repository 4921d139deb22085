import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bind } from "../../../runtime/codegen/v1.js";
import { applyEdits, diff, patchEdits, yangPatch } from "../../../runtime/compare/index.js";
import { parseUrl } from "../../../runtime/yang/paths.js";
import { modelOf } from "../../support/model.js";

const model = modelOf(
  `import ietf-inet-types { prefix inet; }
  identity kind; identity fast { base kind; }
  container top {
    leaf name { type string; }
    leaf __proto__ { type uint8; }
    leaf kind { type identityref { base kind; } }
    leaf price { type decimal64 { fraction-digits 2; } }
    leaf address { type inet:ipv6-address; }
    leaf either { type union { type uint8; type string; } }
    leaf-list tag { type string; }
    leaf-list hop { type uint8; ordered-by user; }
    leaf-list seen { type uint8; config false; }
    list log { config false; leaf text { type string; } }
    list peer {
      key "id zone";
      leaf id { type uint8; } leaf zone { type string; }
      container timers { leaf hold { type uint8; } leaf idle { type uint8; } }
    }
    list rule { key id; ordered-by user; leaf id { type uint8; } leaf drop { type empty; } }
    container lid { presence "on"; leaf text { type string; } }
    choice transport {
      container tcp { leaf port { type uint8; } }
      case udp { leaf port { type uint8; } choice sum { leaf crc { type empty; } leaf-list parity { type uint8; } } }
    }
    anydata extra;
  }
  container settings {
    leaf mode { type string; default "a"; }
    leaf only-a { when "../mode = 'a'"; type uint8; default 1; }
    leaf outside { when "/top/name = 'x'"; type uint8; default 2; }
    leaf-list ports { type uint8; default 1; default 2; }
    leaf uptime { config false; type uint8; default 0; }
    container plain { leaf size { type uint8; default 3; } }
    container bare { leaf size { when "../../mode = 'z'"; type uint8; default 3; } }
    container lid { presence "on"; leaf open { type boolean; default false; } }
    list item { key id; leaf id { type uint8; } leaf weight { type uint8; default 4; } }
    choice how { default slow; leaf slow { type uint8; default 5; } case fast { leaf rate { type uint8; } leaf burst { type uint8; default 6; } } }
  }`,
  {
    "ietf-inet-types": `module ietf-inet-types { namespace "urn:inet"; prefix inet; typedef ipv6-address { type string; } }`,
  },
);
const Top = bind<any>(model, "/m:top");
const Settings = bind<any>(model, "/m:settings");
const steps = (edits) => edits.map(({ operation, target, point }) => [operation, target, point ?? []].flat().join(" "));
const rules = (...ids) => ({ rule: ids.map((id) => ({ id })) });
const peer = (id, timers?) => ({ id, zone: "a/b,c", ...(timers && { timers }) });

describe("equals", () => {
  test.each([
    [{ kind: "fast" }, { kind: "m:fast" }],
    [{ price: "1.50" }, { price: "+1.5" }],
    [{ address: "2001:DB8:0::1" }, { address: "2001:db8::1" }],
    [{ tag: ["a", "b"] }, { tag: ["b", "a"] }],
    [{ peer: [peer(1), peer(2)] }, { peer: [peer(2, {}), peer(1)] }],
    [{ log: [{ text: "a" }, {}] }, { log: [{}, { text: "a" }] }],
    [{ tag: [], tcp: {}, name: undefined }, {}],
    [{ name: "a", "@name": { "m:note": "x" } }, { name: "a" }],
    [{ extra: { a: 1, b: [2] } }, { extra: { b: [2], a: 1 } }],
  ])("%j is %j", (left, right) => {
    expect([Top.equals(left, right), Top.diff(right, left)]).toEqual([true, []]);
  });

  test.each([
    [{ either: 1 }, { either: "1" }],
    [{ hop: [1, 2] }, { hop: [2, 1] }],
    [{ seen: [1, 1, 2] }, { seen: [1, 2, 2] }],
    [{ log: [{}, {}] }, { log: [{}] }],
    [{ lid: {} }, {}],
    [{ extra: { b: [1, 2] } }, { extra: { b: [2, 1] } }],
  ])("%j is not %j", (left, right) => {
    expect([Top.equals(left, right), Top.equals(right, left)]).toEqual([false, false]);
  });

  const cyclic: any = {};
  cyclic.again = cyclic;
  test.each([
    [{ nmae: "a" }, '/m:top: there is no "nmae" here; did you mean "name"?'],
    [{ peer: [{ id: 1 }] }, '/m:top/peer: an entry lacks the key "zone"'],
    [rules(1, 1), "/m:top/rule[id='1']: duplicate entry"],
    [{ rule: {} }, "/m:top/rule: expected an array"],
    [{ extra: cyclic }, "nested more than 256 levels"],
    [undefined, "/m:top: expected an object"],
  ])("says why it cannot compare (%#)", (value, message) => {
    expect(() => Top.equals({ extra: {} }, value)).toThrow(message);
  });
});

describe("diff", () => {
  test("gives the edits of a YANG Patch, deletions first", () => {
    const before = { tcp: { port: 1 }, peer: [peer(1, { hold: 1 }), peer(2)] };
    const after = { port: 2, peer: [peer(3), peer(1, { hold: 2 })] };
    expect(Top.diff(before, after)).toEqual([
      { "edit-id": "1", operation: "delete", target: "/tcp" },
      { "edit-id": "2", operation: "create", target: "/port", value: { "m:port": 2 } },
      { "edit-id": "3", operation: "delete", target: "/peer=2,a%2Fb%2Cc" },
      { "edit-id": "4", operation: "create", target: "/peer=3,a%2Fb%2Cc", value: { "m:peer": [peer(3)] } },
      { "edit-id": "5", operation: "replace", target: "/peer=1,a%2Fb%2Cc/timers/hold", value: { "m:hold": 2 } },
    ]);
  });

  test("moves the fewest entries, and inserts only where the end will not do", () => {
    expect(steps(Top.diff(rules(1, 2, 3, 4), rules(2, 5, 3, 4, 1, 6)))).toEqual([
      "insert /rule=5 /rule=2",
      "move /rule=1 /rule=4",
      "create /rule=6",
    ]);
  });

  const node = model.node("/m:top");
  const { path } = parseUrl(model, "/restconf/data/m:top");

  test("can keep containers, unless another case takes over", () => {
    const before = { parent: path, node, members: { tcp: { port: 1 } } };
    const to = (after) => steps(patchEdits(diff(before, after, { keepContainers: true }), path));
    expect(to({})).toEqual(["delete /tcp/port"]);
    expect(to({ port: 1 })).toEqual(["delete /tcp", "create /port"]);
  });

  test("writes targets relative to a base, which must hold the change", () => {
    const changes = diff({ parent: [], node: model.root, members: {} }, { "m:top": { name: "a" } });
    const edit = [{ "edit-id": "1", operation: "merge", target: "/", value: { "m:top": { name: "a" } } }];
    expect(yangPatch(patchEdits(changes, path), "p")).toEqual({
      "ietf-yang-patch:yang-patch": { "patch-id": "p", edit },
    });
    expect(() => patchEdits(changes, parseUrl(model, "/m:settings").path)).toThrow("outside it");
  });

  const small = fc.nat(3);
  const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true });
  const entries = (members, selector) =>
    fc.uniqueArray(fc.record(members, { noNullPrototype: true }), { selector, maxLength: 8 });
  const value = fc
    .tuple(
      some({
        name: fc.constantFrom("", "a"),
        ["__proto__"]: small,
        either: fc.constantFrom(1, "1"),
        tag: fc.subarray(["", "a/b", "%", "x://y", "é,"]),
        hop: fc.shuffledSubarray([1, 2, 3, 4, 5, 6]),
        seen: fc.array(small),
        log: fc.array(some({ text: fc.constantFrom("a", "b") }), { maxLength: 3 }),
        peer: entries(
          { id: small, zone: fc.constantFrom("", "'\""), timers: some({ hold: small, idle: small }) },
          ({ id, zone }) => id + zone,
        ),
        rule: entries({ id: fc.nat(7), drop: fc.constantFrom([null], undefined) }, ({ id }) => id),
        lid: some({ text: fc.constantFrom("a", "b") }),
        extra: some({ a: small }),
      }),
      fc.oneof(
        some({ tcp: some({ port: small }) }),
        some({ port: small, crc: fc.constant([null]) }),
        some({ port: small, parity: fc.subarray([1, 2]) }),
      ),
    )
    .map(([common, inCase]) => ({ ...common, ...inCase }));

  /** The data as sorted lines, worked out without the code under test. */
  const lines = (held, name = ""): string[] => {
    if (held === undefined) return [];
    if (typeof held !== "object" || held[0] === null) return [`${name}=${JSON.stringify(held)}`];
    if (Array.isArray(held)) {
      const place = (index) => (/hop|rule/.test(name) ? index : "");
      return held.map((entry, index) => `${name}[${place(index)}]${lines(entry).join()}`);
    }
    const inside = Object.entries(held).flatMap(([member, inner]) => lines(inner, `${name}/${member}`));
    return [...(/lid|extra/.test(name) ? [name] : []), ...inside].sort();
  };

  test("applied to the first value gives the second, and changes neither", () => {
    const property = fc.property(value, value, (before, after) => {
      const given = JSON.stringify([before, after]);
      const patched = Top.patch(before, JSON.parse(JSON.stringify(Top.diff(before, after))));
      expect(lines(patched)).toEqual(lines(after));
      expect(Top.equals(patched, after)).toBe(true);

      const document = { parent: path, node, members: before };
      const sparing = patchEdits(diff(document, after, { keepContainers: true }), path);
      expect(lines(applyEdits(model, document, sparing))).toEqual(lines(after));
      expect(Top.validate(Top.merge(before, after)).valid).toBe(true);
      expect(JSON.stringify([before, after])).toBe(given);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("reads each entry of a long list a fixed number of times", () => {
    const readsAt = (length) => {
      let reads = 0;
      const entry = (id) => Object.defineProperty({}, "id", { enumerable: true, get: () => (reads++, id) });
      const before = { rule: Array.from({ length }, (_, index) => entry(index)) };
      const after = { rule: before.rule.map((_, index) => entry(length - index)) };
      const Wide = bind<any>(wide, "/m:top");
      expect(Wide.equals(Wide.patch(before, Wide.diff(before, after)), after)).toBe(true);
      return reads / length;
    };
    const wide = modelOf("container top { list rule { key id; ordered-by user; leaf id { type uint32; } } }");
    expect(readsAt(5000)).toBeCloseTo(readsAt(200), 0);
  });
});

describe("patch", () => {
  const edit = (operation, target, rest = {}) => [{ "edit-id": "1", operation, target, ...rest }] as any;

  test.each([
    [edit("move", "/rule=1", { where: "last" }), rules(2, 3, 1)],
    [edit("move", "/rule=3", { where: "before", point: "/rule=2" }), rules(1, 3, 2)],
    [edit("insert", "/rule=4", { where: "first", value: rules(4) }), rules(4, 1, 2, 3)],
    [edit("remove", "/peer=1,a/timers"), rules(1, 2, 3)],
    [edit("merge", "/tcp/port", { value: { port: 1 } }), { ...rules(1, 2, 3), tcp: { port: 1 } }],
  ])("takes the other edits of RFC 8072 too (%#)", (edits, result) => {
    expect(Top.patch(rules(1, 2, 3), edits)).toEqual(result);
  });

  test.each([
    [edit("create", "/rule=1", { value: rules(1) }), "exists already"],
    [edit("delete", "/rule=9"), "/m:top/rule[id='9']: cannot delete here"],
    [edit("replace", "/rule=1", { value: rules(2) }), "the one entry that its target names"],
    [edit("replace", "/name"), 'needs a value with the member "m:name"'],
    [edit("move", "/rule=1", { where: "after", point: "/rule=9" }), "needs a point"],
    [edit("insert", "/tag=a", { value: { tag: ["a"] } }), "ordered-by user"],
    [edit("delete", "/"), "names no node"],
    [edit("rename", "/name"), "The operation must be"],
  ])("refuses an edit that does not fit (%#)", (edits, message) => {
    expect(() => Top.patch(rules(1), edits)).toThrow(message);
  });
});

test("merge joins lists by key, replaces those without, and leaves one case of a choice", () => {
  const base = { name: "a", hop: [2, 1], log: [{}], peer: [peer(1, { hold: 1 })], port: 1, crc: [null] };
  const overlay = { hop: [3, 2], log: [{ text: "b" }], peer: [peer(2), peer(1, { idle: 2 })], parity: [1], tcp: {} };
  expect(Top.merge(base, overlay)).toEqual({
    name: "a",
    hop: [2, 1, 3],
    log: [{ text: "b" }],
    peer: [peer(1, { hold: 1, idle: 2 }), peer(2)],
    port: 1,
    parity: [1],
  });
  expect(Top.merge({ port: 1, crc: [null] }, { tcp: { port: 2 } })).toEqual({ tcp: { port: 2 } });
});
test("withDefaults writes out the defaults that are in use, and no others", () => {
  const plain = { size: 3 };
  expect(Settings.withDefaults({})).toEqual({ mode: "a", "only-a": 1, ports: [1, 2], plain, slow: 5 });
  const given = { mode: "b", ports: [9], lid: {}, item: [{ id: 1 }], rate: 1 };
  expect(Settings.withDefaults(given)).toEqual({
    ...given,
    plain,
    lid: { open: false },
    item: [{ id: 1, weight: 4 }],
    burst: 6,
  });
  expect(given.lid).toEqual({});
  expect(bind(model, "/m:settings/item").withDefaults({ id: 2 })).toEqual({ id: 2, weight: 4 });
});
