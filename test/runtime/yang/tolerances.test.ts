import { describe, expect, test } from "vitest";
import { odlDialect } from "../../../runtime/odl/dialect.js";
import { convert, validate } from "../../../runtime/payloads.js";
import { readPayload, readValue } from "../../../runtime/yang/payloads.js";
import { Model, subtreeFacts } from "../../../runtime/yang/schema.js";
import { modelOf, readTop } from "../../support/model.js";

const severities = (result) => result.diagnostics.map(({ severity }) => severity);
const inTop = (body) => modelOf(`container top { ${body} }`);
const STRING = { kind: "string" };
const tables = (children, more = {}, options = {}) =>
  new Model(
    {
      modules: [{ name: "m", namespace: "urn:m", prefix: "m" }],
      identities: {},
      children: [{ kind: "container", name: "top", module: "m", children }],
      ...more,
    } as any,
    options,
  );

describe("a rule that is marked in the tables", () => {
  const rule = (xpath, mark) => [{ xpath, prefixes: {}, ...mark }];
  const marked = (mark) =>
    tables([
      { kind: "leaf", name: "a", type: STRING, when: rule("../none", mark) },
      { kind: "leaf", name: "b", type: STRING, must: rule("../none", mark) },
      { kind: "leaf", name: "c", type: STRING, mandatory: true, when: rule("not(../none)", mark) },
    ]);

  test("as broken warns, and refuses only when strict", () => {
    const model = marked({ broken: "it names no node" });
    expect(severities(readTop(model, { a: "", b: "" }))).toEqual(["warning", "warning"]);
    expect(severities(readTop(model, { a: "", b: "" }, { strict: true }))).toEqual(["error", "error", "error"]);
  });

  test("as unchecked is counted, with its reason", () => {
    const { valid, unchecked, messages } = readTop(marked({ unchecked: "it was cut off" }), { a: "", b: "", c: "" });
    expect([valid, unchecked, messages[0]]).toEqual([true, 3, expect.stringContaining("because it was cut off")]);
  });

  test("may be a reference", () => {
    const [path] = rule("/none", { broken: "its target is gone" });
    const model = tables([
      { kind: "leaf", name: "a", type: { kind: "leafref", path, requireInstance: false, target: STRING } },
    ]);
    expect(readTop(model, { a: "" })).toMatchObject({ valid: true, unchecked: 1 });
  });

  test("a pointer out of a subset is not checked, and still converts", () => {
    const pointer = [{ kind: "leaf", name: "a", type: { kind: "instance-identifier", requireInstance: true } }];
    const model = tables(pointer, { isSubset: true });
    expect(readTop(tables(pointer), { a: "/m:other/b" }).valid).toBe(false);
    expect(readTop(model, { a: "/m:other/b" })).toMatchObject({ valid: true, unchecked: 1 });
    expect(convert({ "m:top": { a: "/m:other/b" } }, "xml", { model })).toContain("/m:other/m:b");
  });
});

test("a when on configuration that reads state warns, unless the state shown says no", () => {
  const model = inTop(`leaf role { config false; type string; } leaf relay { when "../role = 'hub'"; type uint8; }`);
  const results = [{ role: "hub" }, {}, { role: "spoke" }].map((state) =>
    severities(readTop(model, { ...state, relay: 1 })),
  );
  expect(results).toEqual([["warning"], ["warning"], ["error"]]);
  expect(readTop(model, { role: "hub", relay: 1 }, { strict: true }).valid).toBe(false);
});

describe.each(["string", "uint8"])("a leafref to a %s that is written as a path", (type) => {
  const model = inTop(
    `list set { key name; leaf name { type ${type}; } } leaf use { type leafref { path ../set/name; } }`,
  );
  const payload = (name) => `<set><name>1</name></set><use>/x:top/set[name="${name}"]</use>`;

  test("warns, and is kept as written", () => {
    const result = readTop(model, payload(1));
    expect([severities(result), result.top.use]).toEqual([["warning"], '/x:top/set[name="1"]']);
    expect(severities(readTop(model, result.top))).toEqual(["warning"]);
  });

  test("is refused where it names nothing, and when strict", () => {
    expect(readTop(model, payload(2)).messages).toEqual([expect.stringContaining("refers to nothing")]);
    expect(readTop(model, payload(1), { strict: true }).valid).toBe(false);
  });
});

test("only an input of OpenDaylight's may omit a container that has a mandatory leaf", () => {
  const body =
    "rpc go { input { container escort { leaf count { type uint8; mandatory true; } leaf name { type string; } } } }";
  const model = modelOf(
    body,
    { o: `module o { namespace "urn:opendaylight:o"; prefix o; ${body} }` },
    { dialect: odlDialect },
  );
  const call = (module, input, strict?) =>
    severities(
      validate(
        { [`${module}:input`]: input },
        { model, strict, url: `/restconf/operations/${module}:go`, method: "POST" },
      ),
    );
  expect([call("o", {}), call("m", {}), call("o", {}, true), call("o", { escort: { name: "a" } })]).toEqual([
    ["warning"],
    ["error"],
    ["error"],
    ["error"],
  ]);
});

describe("unknown nodes", () => {
  const model = modelOf(`identity kind; identity plain { base kind; }
    container top { leaf a { type uint8; } list row { key kind; leaf kind { type identityref { base kind; } } } }`);

  test.each([
    ['{"x:first": {}, "m:top": {"a": 1, "x:b": 1, "c": 1}}'],
    ['<first xmlns="urn:x"/><top xmlns="urn:m"><a>1</a><b xmlns="urn:x"><d/></b><c/></top>'],
  ])("in %s are let by, or only those of other modules", (text) => {
    expect(readPayload(model, text, { unknown: "skip" })).toMatchObject({
      unchecked: 3,
      document: { members: { "m:top": { a: 1 } } },
    });
    const { diagnostics } = readPayload(model, text, { unknown: "skip-modules" });
    expect(diagnostics.map(({ tag }) => tag)).toEqual(["not-checked", "not-checked", "unknown-element"]);
  });

  test.each([
    [{ row: [{ kind: "x:odd" }, { kind: "plain" }] }],
    ['<row><kind xmlns:x="urn:x">x:odd</kind></row><row><kind>plain</kind></row>'],
  ])("an entry keyed by another module's identity is left out, and otherwise the error names the module", (content) => {
    expect(readTop(model, content, { unknown: "skip" })).toMatchObject({
      unchecked: 1,
      top: { row: [{ kind: "m:plain" }] },
    });
    expect(readTop(model, content).messages).toEqual([
      expect.stringMatching(/module "x" is not loaded|namespace "urn:x"/),
    ]);
  });
});

test("a review lowers or waives an error, and the value converts as it was given", () => {
  const model = inTop("leaf a { type uint8; } leaf b { type uint8; must '. > 1'; }");
  const waiver = {};
  const review = ({ path }) => ({ severity: path.endsWith("/b") ? "warning" : "off", waiver });
  const result = readTop(model, { a: 300, b: 1, c: 1 }, { review });
  expect([result.top, result.waived?.get(waiver)]).toEqual([{ a: 300, b: 1 }, 3]);
  expect(result.diagnostics.map(({ severity, tag }) => `${severity} ${tag}`)).toEqual([
    "warning operation-failed",
    "info left-out",
  ]);
});

test("an error says what became of a node, a module or a revision", () => {
  const modules = [
    { name: "m", namespace: "urn:m", prefix: "m", revision: "2020-01-01", otherRevisions: ["2018-01-01"] },
  ];
  const removed = [{ name: "cold", module: "m", reason: "a feature is off" }];
  const model = tables(
    [{ kind: "leaf", name: "a", type: { kind: "uint8" } }],
    { modules, removed },
    { whyNoModule: (name) => `${name} was left out` },
  );
  const messages = (payload) =>
    readValue(model, payload)
      .diagnostics.map(({ message }) => message)
      .join();
  expect(messages({ "m:cold": 1 })).toBe('"cold" is not in this model: a feature is off');
  expect(messages({ "m:top": 1 })).not.toContain("revision");
  expect(messages({ "x:thing": 1 })).toMatch(/x was left out$/);
  for (const top of [{ a: -1 }, { b: 1 }])
    expect(messages({ "m:top": top })).toMatch(/revision 2020-01-01 of "m" is in use, not 2018-01-01$/);
});

test("a small payload loads no table that it does not lead to", () => {
  const list = { kind: "list", name: "big", keys: ["id"], children: [{ kind: "leaf", name: "id", type: STRING }] };
  const lazy = { ...list, facts: subtreeFacts(list as any) };
  Object.defineProperty(lazy, "children", { get: () => expect.unreachable() });
  expect(readTop(tables([lazy, { kind: "leaf", name: "a", type: STRING }]), { a: "" }).valid).toBe(true);
});

describe("limits", () => {
  const model = inTop(
    "list row { key id; leaf id { type uint8; } list part { config false; leaf n { type uint8; } } }",
  );

  test("reading stops at maxErrors", () => {
    const { diagnostics, omitted } = readTop(model, { row: Array.from({ length: 600 }, () => ({})) }, { maxErrors: 5 });
    expect([diagnostics.length, omitted.errors]).toEqual([5, 0]);
  });

  test.each([
    [{ row: [{ id: 1, part: Array.from({ length: 700 }, () => ({ n: -1 })) }] }],
    [`<row><id>1</id>${"<part/>".repeat(700)}</row>`],
  ])("a list that is too long for a rule gets one error, and the rule does not run", (content) => {
    const rules = [{ mostEntries: 600, appliesTo: ({ name }) => name === "row", check: () => expect.unreachable() }];
    expect(readTop(model, content, { rules }).messages).toEqual(['"part" may have at most 600 entries and has 700']);
  });
});
