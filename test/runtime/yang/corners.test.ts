import { describe, expect, test } from "vitest";
import { readPayload } from "../../../runtime/yang/document/read.js";
import { parseUrl } from "../../../runtime/yang/path/url.js";
import { writeXml } from "../../../runtime/yang/xml/write.js";
import { modelOf, readTop } from "../../support/model.js";

const model = modelOf(
  `import ietf-yang-types { prefix yang; } import ietf-yang-metadata { prefix md; }
  md:annotation rank { type uint8; }
  identity kind; identity plain { base kind; }
  typedef name-or-number { type union { type leafref { path /top/name; } type uint8; } }
  leaf alone { type name-or-number; }
  container top {
    leaf-list name { type string; }
    leaf-list either { type name-or-number; }
    leaf-list single { when "count(../single) = 1 and not(../single[. = 'a'])"; type string; }
    leaf counter { config false; type uint8; default 0; }
    leaf pointer { type instance-identifier; }
    leaf path-or-text { type union { type instance-identifier; type string; } }
    leaf filter { type yang:xpath1.0; }
    leaf kind { type identityref { base kind; } }
    container box { presence ""; container inner { leaf needed { type string; mandatory true; } } }
    leaf never { type empty; must "false()" { error-message "one\\n   two"; } }
    anydata data;
    anyxml markup;
  }`,
  {
    "ietf-yang-metadata":
      'module ietf-yang-metadata { namespace "urn:md"; prefix md; extension annotation { argument name; } }',
  },
);

const toXml = (top) => [...writeXml(model.root, { "m:top": top })].join("");
const throughXml = (top) => readPayload(model, toXml(top), { strict: true }).document?.members["m:top"];

describe("a union whose leafref refers to nothing", () => {
  test("falls to the next member in XML", () => {
    const { top } = readTop(model, "<name>1</name><either>1</either><either>02</either>");
    expect(top.either).toEqual(["1", 2]);
    expect(readPayload(model, '<alone xmlns="urn:m">3</alone>').document?.members).toEqual({ "m:alone": 3 });
  });

  test("fails where no other member fits, and in JSON, whose quotes choose the member", () => {
    expect(readTop(model, "<either>x</either>").messages).toEqual([expect.stringContaining("refers to nothing")]);
    expect(readTop(model, { either: ["2"] }).messages).toEqual([expect.stringContaining("refers to nothing")]);
  });
});

test("a node's own when sees one dummy in place of its instances", () => {
  expect(readTop(model, { single: ["a", "b"] }).messages).toEqual([]);
});

describe("an instance-identifier", () => {
  test("in configuration cannot point at state", () => {
    expect(readTop(model, { pointer: "/m:top/counter" }).messages).toEqual([
      expect.stringContaining("refers to nothing"),
    ]);
  });

  test("repeats its module only in the dialect", () => {
    const top = { name: ["a"], pointer: "/m:top/m:name[.='a']" };
    expect(readTop(model, top).top.pointer).toBe("/m:top/name[.='a']");
    expect(readTop(model, top, { strict: true }).diagnostics).toMatchObject([{ suggestion: "/m:top/name[.='a']" }]);
  });

  test("is not made of a string that looks like one", () => {
    expect(throughXml({ "path-or-text": "/m:top/none" })).toEqual({ "path-or-text": "/m:top/none" });
  });
});

test.each([
  [
    "/m:top/a[b = 'm:plain' and c/d > 1 div 2]/e | /m:top/*",
    "/m:top/m:a[m:b = 'm:plain' and m:c/m:d > 1 div 2]/m:e | /m:top/*",
  ],
  ["count(/m:top/child::a) * 2 = $v or ../m:a/text()", "count(/m:top/child::m:a) * 2 = $v or ../m:a/text()"],
  ["/m:top/other:a/b", "/m:top/other:a/b"],
])("the xpath1.0 value %s gets prefixes in XML", (json, xml) => {
  expect(toXml({ filter: json })).toContain(`<filter xmlns:m="urn:m">${xml.replace(">", "&gt;")}</filter>`);
  expect(throughXml({ filter: json })).toEqual({ filter: json });
});

test("the prefixes of an xpath1.0 value become module names", () => {
  expect(readTop(model, `<filter xmlns:z="urn:m">/z:top[z:kind='z:plain']</filter>`).top.filter).toBe(
    "/m:top[kind='m:plain']",
  );
});

test.each([[null], [[1, 2]], [{}], [""], ["5"], [5], [1.5], [{ "a b": 1 }], [{ "m:other": 1 }]])(
  "anyxml %j survives XML",
  (markup) => {
    expect(JSON.stringify(throughXml({ markup }))).toBe(JSON.stringify({ markup }));
  },
);

test("an attribute in anyxml has a module name in JSON, as RFC 7952 demands", () => {
  expect(readTop(model, '<markup><a href="u"/></markup>').top.markup).toEqual({ a: { "@": { "_ns.:href": "u" } } });
});

test("annotated anydata keeps its content", () => {
  const top = { data: { "@": { "m:rank": 1 }, "x:y": 1 } };
  expect(throughXml(top)).toEqual(top);
});

test("a leaf-list has no more annotations than entries", () => {
  const results = [["a"], ["a", "b"]].map((name) => readTop(model, { name, "@name": [null, { "m:rank": 1 }] }).valid);
  expect(results).toEqual([false, true]);
});

test("a missing leaf is named with the absent containers above it", () => {
  expect(readTop(model, { box: {} }).messages).toEqual(['the mandatory leaf "inner/needed" is missing']);
});

test("an identity with an undeclared prefix is told what to declare", () => {
  const [undeclared] = readTop(model, "<kind>x:plain</kind>").diagnostics;
  expect(undeclared.message).toContain('declare xmlns:x="urn:m"');
  expect(undeclared.suggestion).toBeUndefined();
  expect(readTop(model, "<kind>plian</kind>").diagnostics).toMatchObject([{ suggestion: "plain" }]);
});

test("an error-message is shown on one line", () => {
  expect(readTop(model, { never: [null] }).messages).toEqual(["one two"]);
});

describe("paths in a message", () => {
  const messages = modelOf(
    `import ietf-yang-structure-ext { prefix sx; }
    grouping pair { leaf a { type uint8; } }
    list row { key id; leaf id { type string; }
      action go { input { leaf own { type leafref { path ../../id; } } } } }
    rpc run {
      input { must "local-name() = 'run' and self::run and count(ancestor::*) = 0"; uses pair; leaf b { type leafref { path /run/a; } } }
      output { uses pair; leaf b { type leafref { path ../../run/a; } } }
    }
    notification ran { uses pair; leaf b { type leafref { path /ran/a; } } }
    sx:structure named { uses pair; leaf b { type leafref { path /named/a; } } }
    sx:structure bare { uses pair; leaf b { type leafref { path /a; } } }`,
    {
      "ietf-yang-structure-ext":
        'module ietf-yang-structure-ext { namespace "urn:sx"; prefix sx; extension structure { argument name; } }',
    },
  );
  const tagsOf = (payload, url?, method?) => {
    const target = url && { path: parseUrl(messages, url).path, method };
    return readPayload(messages, JSON.stringify(payload), { target }).diagnostics.map(({ tag }) => tag);
  };

  test("lead from an action's parameters to its parent in two steps", () => {
    const call = (own) => tagsOf({ "m:input": { own } }, "/restconf/data/m:row=x/go", "POST");
    expect([call("x"), call("y")]).toEqual([[], ["data-missing"]]);
  });

  test.each(["m:run", "m:output", "m:ran", "m:named", "m:bare"])("lead from the root into %s", (root) => {
    const url = root === "m:output" ? "/restconf/operations/m:run" : undefined;
    expect([1, 2].map((b) => tagsOf({ [root]: { a: 1, b } }, url))).toEqual([[], ["data-missing"]]);
  });
});
