import { describe, expect, test, vi } from "vitest";
import { readPayload } from "../../../runtime/yang/document/read.js";
import { Instance } from "../../../runtime/yang/xpath/instance.js";
import { parseXPath } from "../../../runtime/yang/xpath/parse.js";
import { modelOf, readTop } from "../../support/model.js";

const TRUTHS = [
  "floor(2.5) = 2 and floor(-2.5) = -3",
  "ceiling(-2.25) = -2",
  "round(2.5) = 3 and round(-2.5) = -2",
  "string(number('0x10')) = 'NaN' and string(number('1e3')) = 'NaN'",
  "string(../absent + 1) = 'NaN'",
  "string(1 div 0) = 'Infinity' and string(-0) = '0'",
  "string(1 div 10000000) = '0.0000001' and string(-1000000 * 1000000 * 1000000 * 1000000) = '-1000000000000000000000000'",
  "5 mod -2 = 1 and -5 mod 2 = -1",
  "substring('12345', 1.5, 2.6) = '234' and substring('12345', 0 div 0, 3) = ''",
  "string-length('a😀') = 2 and translate('--aaa--', 'abc-', 'ABC') = 'AAA'",
  "count(../row) = 3 and sum(../row/id) = 6",
  "../row[2]/name = 'b' and ../row[last()]/id = 3 and (../row/name)[1] = 'a'",
  "../row[id = 2][1]/name = 'b' and not(../row[1][id = 2])",
  "../row[id = 1 or id = 3][2]/name = 'c'",
  "../row[id = '02']/name = 'b' and ../row[name = 'c' and id = 3]",
  "../row[3]/preceding-sibling::row[1]/id = 2 and count(../row[1]/following-sibling::m:row) = 2",
  "count(//name) = 3 and count(../row/..) = 1 and count(ancestor::*) = 1",
  "string(../row[3]/name | ../row[1]/name) = 'a'",
  "local-name(..) = 'top' and namespace-uri() = 'urn:m' and name(..) = 'm:top'",
  "../row/name/text() = 'b' and ../row/id > 2 and ../row/id != ../row/id",
  "../row[1]/name/text()/../../id = 1 and local-name(../row/name/text()) = '' and not(../row/name/text()/text())",
  "count(../row//text()) = 6 and count(../row/name/node()) = 3 and not(../row/name/*) and not(text())",
  "count(../row/name | ../row/name/text() | ../row/name/text()) = 6",
  "../kind = 'm:car' and ../kind = 'car' and derived-from(../kind, 'vehicle') and not(derived-from(../kind, 'car'))",
  "derived-from-or-self(../kind, 'm:car')",
  "../level = 5 and not(../counter)",
];

describe("XPath 1.0", () => {
  const checks = TRUTHS.map(
    (rule, index) =>
      `leaf yes${index} { type empty; must "${rule}"; } leaf no${index} { type empty; must "not(${rule})"; }`,
  );
  const model = modelOf(`identity vehicle; identity car { base vehicle; }
    container top {
      list row { key id; leaf id { type uint8; } leaf name { type string; } }
      leaf absent { type uint8; }
      leaf level { type uint8; default 5; }
      leaf counter { type uint8; config false; }
      leaf kind { type identityref { base vehicle; } }
      ${checks.join("\n")}
    }`);
  const data = { row: ["a", "b", "c"].map((name, index) => ({ id: index + 1, name })), kind: "car", counter: 1 };

  test.each(TRUTHS.map((rule, index) => [rule, index]))("%s", (_, index) => {
    expect(readTop(model, { ...data, [`yes${index}`]: [null] }).messages).toEqual([]);
    expect(readTop(model, { ...data, [`no${index}`]: [null] }).diagnostics).toMatchObject([
      { appTag: "must-violation" },
    ]);
  });

  test.each(["a +", "a[1", "nope()", "not()", "a b", "'open", "$x", `${"(".repeat(500)}1`])(
    "%s does not parse",
    (text) => {
      expect(() => parseXPath(text)).toThrow(/expected|function|cannot take|deeply/);
    },
  );
});

describe("the when of a uses, augment, choice or case does not see the nodes that it adds", () => {
  const pair = "leaf x { type string; } list y { key k; leaf k { type string; } }";
  const forms = {
    uses: (rule) => `grouping g { ${pair} } container top { leaf other { type string; } uses g { when "${rule}"; } }`,
    augment: (rule) => `container top { leaf other { type string; } } augment /top { when "${rule}"; ${pair} }`,
    choice: (rule) => `container top { leaf other { type string; } choice c { when "${rule}"; case one { ${pair} } } }`,
    case: (rule) => `container top { leaf other { type string; } choice c { case one { when "${rule}"; ${pair} } } }`,
  };
  const data = { other: "on", x: "on", y: [{ k: "on" }] };

  test.each(Object.entries(forms))("%s", (_, moduleWith) => {
    const isValid = (rule) => readTop(modelOf(moduleWith(rule)), data).valid;
    expect(["other and not(x) and not(/top/y)", "count(*) = 1"].map(isValid)).toEqual([true, true]);
    expect(["x = 'on'", "y[k = 'on']"].map(isValid)).toEqual([false, false]);
  });
});

describe("constraints", () => {
  const model = modelOf(`container top {
    leaf mode { type string; }
    list zone { key "site name"; leaf site { type string; } leaf name { type string; } leaf open { type boolean; } }
    list visit {
      key id;
      leaf id { type uint32; }
      leaf zone {
        type leafref { path "../../zone/name"; }
        must "/top/zone[site = 'here'][name = current()]/open = 'true'" { error-message "Shut."; error-app-tag "shut"; }
      }
      leaf low { type uint8; }
      leaf high { type uint8; must ". > ../low"; }
      leaf extra { when "../../mode = 'rich'"; type string; mandatory true; }
    }
    container native { presence "On."; leaf zone { type leafref { path "../../zone/name"; } default "lobby"; } }
    container status { config false; leaf since { type uint8; mandatory true; } }
    choice pick { when "mode = 'picky'"; mandatory true; leaf a { type empty; } leaf b { type empty; } }
  }`);
  const zone = (name, open = true) => ({ site: "here", name, open });

  test("a must gives the module's own message and tag", () => {
    expect(readTop(model, { zone: [zone("a", false)], visit: [{ id: 1, zone: "a" }] }).diagnostics).toMatchObject([
      { path: "/m:top/visit[id='1']/zone", message: "Shut.", appTag: "shut" },
    ]);
  });

  test("a leafref's default needs a target", () => {
    expect(readTop(model, { native: {} }).diagnostics).toMatchObject([{ appTag: "instance-required", value: "lobby" }]);
    expect(readTop(model, { native: {}, zone: [zone("lobby")] }).valid).toBe(true);
  });

  test("a node or choice under a when is mandatory only while that holds", () => {
    expect(readTop(model, { visit: [{ id: 1 }] }).valid).toBe(true);
    expect(readTop(model, { mode: "rich", visit: [{ id: 1 }] }).messages).toEqual([
      'the mandatory leaf "extra" is missing',
    ]);
    expect(readTop(model, { mode: "picky" }).diagnostics).toMatchObject([{ appTag: "missing-choice" }]);
    expect(readTop(model, { a: [null] }).messages).toEqual([expect.stringContaining("allowed only when")]);
  });

  test("mandatory state is demanded only of a payload said to be data", () => {
    expect(readTop(model, {}).valid).toBe(true);
    expect(readTop(model, {}, { type: "data" }).diagnostics).toMatchObject([{ path: "/m:top/status/since" }]);
    expect(readTop(model, { status: { since: 1 } }, { type: "config" }).messages).toEqual([
      expect.stringContaining("state data"),
    ]);
  });

  test("a value that is already invalid raises no second error", () => {
    expect(readTop(model, { visit: [{ id: 1, low: "x", high: 1 }] }).diagnostics).toMatchObject([{ value: "x" }]);
  });

  test("in a fragment, what reaches outside is not checked and the rest is", () => {
    const { diagnostics } = readPayload(model, '{"m:visit":[{"id":1,"zone":"a","low":2,"high":1,"extra":"x"}]}');
    expect(diagnostics.map(({ severity, path }) => [severity, path.split("/").at(-1)])).toEqual([
      ["info", "zone"],
      ["info", "zone"],
      ["error", "high"],
      ["info", "extra"],
    ]);
  });

  test("keyed look-ups do work in proportion to the data", () => {
    const reads = vi.spyOn(Instance.prototype, "children");
    const readsFor = (count) => {
      const names = Array.from({ length: count }, (_, index) => `z${index}`);
      reads.mockClear();
      const data = { zone: names.map((name) => zone(name)), visit: names.map((name, id) => ({ id, zone: name })) };
      expect(readTop(model, data).valid).toBe(true);
      return reads.mock.calls.length;
    };
    expect(readsFor(400) / readsFor(100)).toBeLessThan(4.5);
    reads.mockRestore();
  });

  test.each(["json", "xml"])("a long %s list that was let go is read again when a rule needs it", (encoding) => {
    const zones = Array.from({ length: 2000 }, (_, index) => zone(`z${index}`));
    const xml = zones.map(({ name }) => `<zone><site>here</site><name>${name}</name><open>true</open></zone>`).join("");
    const payload = (name) =>
      encoding === "json"
        ? { zone: zones, visit: [{ id: 1, zone: name }] }
        : `${xml}<visit><id>1</id><zone>${name}</zone></visit>`;
    expect(readTop(model, payload("z1999"), { checkOnly: true }).messages).toEqual([]);
    expect(readTop(model, payload("z2000"), { checkOnly: true }).valid).toBe(false);
  });
});

describe("a rule on each entry that reads a whole list", () => {
  const data = (count, last) => {
    const numbers = Array.from({ length: count }, (_, n) => n);
    return {
      known: numbers,
      row: numbers.map((n) => ({ n })),
      use: numbers.map((id) => ({ id, n: id === count - 1 ? last : id })),
    };
  };

  test.each([
    ['must ". = ../../known"', 1, 999],
    ['must "../../row/n = ."', 1, 999],
    ['must "number(.) = /top/row[n >= 0]/n"', 1, 999],
    ['must "string(.) = current()/../../row/n"', 1, 999],
    ['must ". <= ../../row/n"', 1, 999],
    ['must "../../known != . and not(../../known > . + 500) and count(../../row) > ."', 1, 999],
    ['when "../id = ../../row/n"', 1, undefined],
  ])("%s does work in proportion to the data", (rule, good, bad) => {
    const model = modelOf(`container top { leaf-list known { type uint16; } list row { key n; leaf n { type uint16; } }
      list use { key id; leaf id { type uint16; } leaf n { ${rule}; type uint16; } } }`);
    const reads = vi.spyOn(Instance.prototype, "text", "get");
    const readsFor = (count) => {
      reads.mockClear();
      expect(readTop(model, data(count, good)).messages).toEqual([]);
      return reads.mock.calls.length;
    };
    expect(readsFor(200) / readsFor(50)).toBeLessThan(4.5);
    reads.mockRestore();
    expect(readTop(model, bad ? data(50, bad) : { ...data(50, good), row: data(49, 0).row }).messages).toHaveLength(1);
  });
});
