import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readPayload, readValue } from "../../../runtime/yang/document/read.js";
import { modelOf, readTop } from "../../support/model.js";

const model = modelOf(`container top {
  leaf name { type string; }
  leaf count { type uint8; }
  leaf big { type uint64; }
  leaf __proto__ { type string; }
  container constructor { leaf text { type string; } }
  container box { presence "Used."; leaf size { type uint8; mandatory true; } }
  list row { key id; max-elements 5000; leaf id { type uint32; } leaf note { type string; } leaf n { type uint8; } }
  anyxml anything;
}`);
const errorsOf = (text, options?) =>
  readPayload(model, text, options).diagnostics.map(
    ({ line, column, path, message }) => `${line}:${column} ${path} ${message}`,
  );

describe("one run reports every error with its place", () => {
  test("in JSON", () => {
    const text = `{"m:top": {\r\n  "nme": "é😀", "count": 256,\r\n  "box": {},\r\n  "row": [{"id": 1},\r\n   {"id": 1}, {"n": 1}]}}`;
    expect(errorsOf(text)).toEqual([
      '2:3 /m:top/nme there is no "nme" in "top"; did you mean "name"?',
      "2:17 /m:top/count 256 is not valid: expected an integer, 0 to 255",
      '3:3 /m:top/box/size the mandatory leaf "size" is missing',
      `5:4 /m:top/row[id='1'] duplicate entry: "row" already has the key "1"`,
      '5:15 /m:top/row[3]/id the list key "id" is missing',
    ]);
  });

  test("in XML", () => {
    const text = `<?xml version="1.0"?>\r\n<top xmlns="urn:m">\r\n  <nme>é😀</nme><count\r\n>256</count>\r\n  <box/> ....\r\n  <row><id>1</id></row><row><id>1</id></row></top>`;
    expect(errorsOf(text)).toEqual([
      '3:3 /m:top/nme there is no "nme" in "top"; did you mean "name"?',
      '3:17 /m:top/count "256" is not valid: expected an integer, 0 to 255',
      '5:3 /m:top/box/size the mandatory leaf "size" is missing',
      expect.stringMatching(/^5:10 \/m:top the text "...." is not allowed.*something left out/),
      `6:24 /m:top/row[id='1'] duplicate entry: "row" already has the key "1"`,
    ]);
  });
});

test.each([
  ['{"m:top": {"name": "a",}}', /^1:23 .*trailing comma/],
  ['{"m:top": {“name”: "a"}}', /^1:12 .*curly quote/],
  ['{"m:top": {"name": True}}', /^1:20 .*lower case/],
  ['{"m:top": {\n....\n}}', /^2:1 .*something left out/],
  ['{"m:top": {} // why\n}', /^1:14 .*no comments/],
  ['{"m:top": {"name": "a\\d"}}', /^1:22 .*no escape/],
  ['{"m:top": {"name": "a}}', /^1:20 .*not closed/],
  ['{"m:top": {}} {}', /^1:15 .*the end of the text/],
  ['{"m:top": {"name": "a", "name": "b"}}', /^1:25 \/m:top\/name duplicate/],
  ['{"m:top": {"name": "a", "m:name": "b"}}', /duplicate/],
  ['{"m:top": {"anything": {"a": 1, "\\u0061": 2}}}', /^1:33 .*duplicate/m],
  ['{"m:top": {"count": 1.0}}', /1.0 is not valid/],
  ['{"m:top": {"constructor": 1.5}}', /must be an object, not 1.5/],
  ["[]", /is an object/],
  ["", /is empty/],
  ["name: top", /neither XML/],
  [`{"m:top": {"anything": ${"[".repeat(100_000)}`, /nested more than 256/],
  [`<top xmlns="urn:m"><anything>${"<a>".repeat(100_000)}`, /nested more than 256/],
  ['<!DOCTYPE top [<!ENTITY a "b">]><top xmlns="urn:m"/>', /^1:1 .*DOCTYPE is refused/],
  ["<top xmlns=“urn:m”/>", /^1:12 .*curly quote/],
  ['<top xmlns="urn:m"><name>a</nome></top>', /^1:27 .*does not close <name>/],
  ['<top xmlns="urn:m"><name>a & b</name></top>', /^1:28 .*&amp;/],
  ['<top xmlns="urn:m"><name>&nbsp;</name></top>', /^1:26 .*no such entity/],
  ['<top xmlns="urn:m"><name>a</name>', /before <top> is closed/],
  ['<top xmlns="urn:m"><name x="1">a</name></top>', /no annotation "x"/],
  ['<top xmlns="urn:m"><name>a</name><name>b</name></top>', /^1:34 .*duplicate/],
  ['<top xmlns="urn:n"/>', /not in the namespace "urn:n"; expected xmlns="urn:m"/],
  ['<tpo xmlns="urn:m"/>', /did you mean "top"/],
  ['<top xmlns="urn:m"><size>1</size></top>', /belongs inside "box"/],
  ['<top xmlns="urn:m"/> tail', /outside the root/],
])("bad text %# is refused with its cause", (text, cause) => {
  const { valid } = readPayload(model, text);
  expect([valid, errorsOf(text).join("\n")]).toEqual([false, expect.stringMatching(cause)]);
});

test.each([
  '<p:top xmlns:p="urn:m"><!-- note --><p:name><![CDATA[a<]]>b</p:name><?pi?><p:count>\n 1\n</p:count></p:top>',
  '<data xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><top xmlns="urn:m"><name>a&lt;b</name><count>1</count></top></data>',
  '<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1"><data><top xmlns="urn:m"><name>a&#60;b</name><count>1</count></top></data></rpc-reply>',
  '<config><top xmlns="urn:m"><name>a&lt;b</name><count>1</count></top></config>',
  '{"ietf-restconf:data": {"m:top": {"name": "a<b", "count": 1}}}',
])("%s reads as the plain payload does", (text) => {
  const { diagnostics, document } = readPayload(model, text);
  expect([diagnostics, document?.members]).toEqual([[], { "m:top": { name: "a<b", count: 1 } }]);
});

test("names that every object inherits are ordinary members", () => {
  for (const text of ['<top xmlns="urn:m"><__proto__>a</__proto__></top>', '{"m:top":{"__proto__":"a"}}']) {
    expect(JSON.stringify(readPayload(model, text).document?.members)).toBe('{"m:top":{"__proto__":"a"}}');
  }
  expect(readTop(model, { toString: 1 }).messages).toEqual([expect.stringContaining('no "toString"')]);
});

test("a 64-bit number without quotes keeps every digit", () => {
  const { document } = readPayload(model, '{"m:top":{"big":18446744073709551615}}');
  expect(document?.members).toEqual({ "m:top": { big: "18446744073709551615" } });
});

test("a parsed payload is left as it was", () => {
  const payload = { top: { count: "1", row: { id: "2" } } };
  expect(readValue(model, payload).document?.members).toEqual({ "m:top": { count: 1, row: [{ id: 2 }] } });
  expect(payload).toEqual({ top: { count: "1", row: { id: "2" } } });
});

describe.each([
  [
    "json",
    (rows) =>
      `{"m:top":{"row":[\n${rows.map(([id, n]) => `{"id":${id},"note":"é😀]}\\"${"x".repeat(40)}","n":${n}}`).join(",\n")}]}}`,
  ],
  [
    "xml",
    (rows) =>
      `<top xmlns="urn:m">\n${rows.map(([id, n]) => `<row><id>${id}</id><note>é😀${"x".repeat(40)}</note><n>${n}</n></row>`).join("\r\n")}</top>`,
  ],
])("a %s list that spans many chunks", (_, write) => {
  const rows = (count, n = 1) => Array.from({ length: count }, (_, id) => [id, n]);

  test("is read whole", () => {
    const { document } = readPayload(model, write(rows(4000)));
    expect((document?.members["m:top"] as any)?.row.map(({ id }) => id)).toEqual(rows(4000).map(([id]) => id));
  });

  test.each([true, false])("has its late errors placed, with checkOnly %s", (checkOnly) => {
    const { diagnostics } = readPayload(model, write([...rows(5000), [7, 1], [9000, 300]]), { checkOnly });
    expect(diagnostics.slice(1).map(({ line, path }) => [line, path])).toEqual([
      [5002, "/m:top/row[id='7']"],
      [5003, "/m:top/row[id='9000']/n"],
    ]);
    expect(diagnostics[0].appTag).toBe("too-many-elements");
  });

  test("gives the first errors and a count", () => {
    const { diagnostics, omitted } = readPayload(model, write(rows(3000, 300)), {
      checkOnly: true,
      maxDiagnostics: 3,
    });
    expect([diagnostics.map(({ line }) => line), omitted.errors]).toEqual([[2, 3, 4], 2997]);
  });

  test("has a syntax error placed", () => {
    const text = write([...rows(3000), [3000, "<"], ...rows(1000)]);
    expect(readPayload(model, text).diagnostics).toMatchObject([{ tag: "malformed-message", line: 3002 }]);
  });
});

test("damaged text gives diagnostics, never an exception, and JSON is well formed just when JSON.parse says so", () => {
  const samples = [
    '{"m:top":{"name":"a\\n","count":1,"anything":[1.5,null,{"a":true}],"row":[{"id":1},{"id":2}]}}',
    '<top xmlns="urn:m" xmlns:p="urn:m"><p:name>a&amp;</p:name><anything><a b="c">d</a></anything><row><id>1</id></row></top>',
  ];
  const edit = fc.tuple(fc.nat(130), fc.nat(3), fc.constantFrom("", ...Array.from('{}[]",:<>/&\\ 0-e.@é')));
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (sample, edits) => {
      const text = edits.reduce((whole, [at, cut, put]) => whole.slice(0, at) + put + whole.slice(at + cut), sample);
      const { valid, diagnostics } = readPayload(model, text);
      expect(valid).toBe(diagnostics.every(({ severity }) => severity !== "error"));
      if (text.startsWith("{")) expect(diagnostics[0]?.tag !== "malformed-message").toBe(parses(text));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

function parses(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

test("an empty non-presence container selects no case", () => {
  const choices = (more) =>
    modelOf(`container top { choice pick { ${more}
    container loose { leaf x { type uint8; } }
    container firm { leaf x { type uint8; mandatory true; } } } }`);
  expect(readTop(choices(""), { firm: {} })).toMatchObject({ valid: true, diagnostics: [{ tag: "empty-container" }] });
  expect(readTop(choices(""), { firm: {} }).top).toEqual({});
  expect(readTop(choices(""), { firm: { y: 1 } }).valid).toBe(false);
  expect(readTop(choices("mandatory true;"), { loose: {} }).diagnostics).toMatchObject([{ appTag: "missing-choice" }]);
  expect(readTop(choices("mandatory true;"), { firm: {} }).diagnostics).toMatchObject([{ path: "/m:top/firm/x" }]);
});
