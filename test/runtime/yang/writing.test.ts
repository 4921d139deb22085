import fc from "fast-check";
import { expect, test } from "vitest";
import { readPayload } from "../../../runtime/yang/document/read.js";
import { writeJson } from "../../../runtime/yang/json/write.js";
import { anyContent } from "../../../runtime/yang/xml/any-content.js";
import { writeXml } from "../../../runtime/yang/xml/write.js";
import { modelOf, readTop } from "../../support/model.js";

const model = modelOf(
  `import ietf-yang-metadata { prefix md; }
  md:annotation weight { type uint8; }
  identity kind; identity plain { base kind; }
  container top {
    leaf text { type string; }
    leaf-list tag { type string; }
    leaf pointer { type instance-identifier { require-instance false; } }
    list row { key "kind id"; leaf id { type uint32; } leaf kind { type identityref { base kind; } } leaf note { type string; } }
    anydata extra;
  }
  rpc run { input { leaf first { type uint8; } leaf second { type uint8; mandatory true; } } output { leaf done { type empty; } } }
  notification ran { leaf code { type uint8; } }`,
  {
    "ietf-yang-metadata": `module ietf-yang-metadata { namespace "urn:ietf:params:xml:ns:yang:ietf-yang-metadata"; prefix md;
      extension annotation { argument name; } }`,
  },
);
const text = (write, top, options = {}) => [...write(model.root, { "m:top": top }, options)].join("");
const through = (write, top) =>
  JSON.parse(
    JSON.stringify(readPayload(model, text(write, top, { indent: 2 }), { strict: true }).document?.members["m:top"]),
  );

test("XML has keys first, and prefixes for the names inside values", () => {
  const top = { row: [{ note: "a<b", id: 1, kind: "m:plain" }], pointer: "/m:top/row[kind='m:plain'][id='1']" };
  expect(text(writeXml, top)).toBe(
    '<top xmlns="urn:m"><row><kind xmlns:m="urn:m">m:plain</kind><id>1</id><note>a&lt;b</note></row>' +
      `<pointer xmlns:m="urn:m">/m:top/m:row[m:kind='m:plain'][m:id='1']</pointer></top>`,
  );
  expect(through(writeXml, top)).toEqual(top);
});

test("any legal string stays the same text", () => {
  const unit = fc.constantFrom(...Array.from("a <>&\"'\r\n\t]é😀\u0085\u2028"), "]]>", "&amp;");
  const property = fc.property(fc.string({ unit }), (value) => {
    for (const write of [writeXml, writeJson]) expect(through(write, { text: value })).toEqual({ text: value });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("annotations are checked and survive both encodings", () => {
  const weight = { "m:weight": 1 };
  const top = { "@": weight, text: "a", "@text": weight, tag: ["x", "y"], "@tag": [null, weight] };
  expect(through(writeXml, top)).toEqual(top);
  expect(readTop(model, { text: "a", "@text": { "m:weight": 300 } }).valid).toBe(false);
  expect(readTop(model, { "@": { "m:wieght": 1 } }).diagnostics).toMatchObject([{ suggestion: "m:weight" }]);
});

test("any JSON in anydata survives XML", () => {
  const printable = fc.string({ unit: fc.constantFrom(...Array.from("a1 <:")) });
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      printable,
      fc.constantFrom(1, 1.5, 1e21, true, "true", null),
      fc.array(tie("value"), { maxLength: 2 }),
      tie("object"),
    ),
    object: fc.dictionary(fc.constantFrom("a", "b", "other:c", "not a name"), tie("value"), { noNullPrototype: true }),
  }));
  const property = fc.property(object, (content) => {
    const top = { extra: { "x:content": JSON.parse(JSON.stringify(content).replaceAll("other:c", "c")) } };
    expect(through(writeXml, top)).toEqual(top);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("XML in anydata survives JSON, and can be read again as it was", () => {
  const content = '<p xmlns="urn:x:y" class="a">one <b>two</b> three</p>';
  const { top } = readTop(model, `<extra>${content}</extra>`);
  expect(anyContent(top.extra)).toEqual({ encoding: "xml", text: content });
  expect(text(writeXml, through(writeJson, top))).toBe(`<top xmlns="urn:m"><extra>${content}</extra></top>`);
});

test.each([0, 2])("a lazy list streams to the text that an array gives, with indent %i", (indent) => {
  const rows = Array.from({ length: 3000 }, (_, id) => ({ kind: "m:plain", id }));
  expect(text(writeJson, { row: rows.values() }, { indent }).trimEnd()).toBe(
    JSON.stringify({ "m:top": { row: rows } }, null, indent),
  );
  const chunks = [...writeXml(model.root, { "m:top": { row: rows.values() } }, { indent })];
  expect(chunks.length).toBeGreaterThan(1);
  expect(readPayload(model, chunks.join("")).document?.members).toEqual({ "m:top": { row: rows } });
});

test("operations and notifications are payloads of their own", () => {
  const { document } = readPayload(model, '{"m:input":{"second":2,"first":1}}');
  expect([...writeXml(document.node, document.members)].join("")).toBe(
    '<input xmlns="urn:m"><first>1</first><second>2</second></input>',
  );
  expect(readPayload(model, '<run xmlns="urn:m"><first>1</first></run>').diagnostics).toMatchObject([
    { path: "/m:run/input/second", line: 1 },
  ]);
  expect(readPayload(model, '{"m:output":{"done":[null]}}').valid).toBe(true);
  const envelope = (code) =>
    `<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2020-01-01T00:00:00Z</eventTime><ran xmlns="urn:m"><code>${code}</code></ran></notification>`;
  expect([1, 300].map((code) => readPayload(model, envelope(code)).valid)).toEqual([true, false]);
  expect(readPayload(model, '{"m:ran":{"code":1}}', { type: "config" }).valid).toBe(false);
});
