import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readHttpFile } from "../../../checker/requests/http/http-file.js";
import { readPostmanCollection } from "../../../checker/requests/postman/collection.js";
import { positionOf, SHOP, utf16, validateIn } from "../../cli/support.js";

const ITEM = '{\n\t"shop:item": [{ "id": 1, "size": "é\\"", "price": -3 }]\n}';

const plain = (requests) =>
  [...requests].map(({ method, url, contentType, body, bodyFile, message }) => {
    return message ?? [method, url, contentType, body, bodyFile].map((part) => part?.text ?? "").join("|");
  });

const validate = (files, ...operands) =>
  validateIn({ "shop.yang": SHOP, ...files }, ...operands, "--yang", "shop.yang");

describe("a .http file", () => {
  const TEXT = `# A comment
@host = controller

### First
// @name first
< {% request.variables.set("a", "b")
%}
POST http://{{host}}/a HTTP/1.1
# Content-Type: text/plain
content-type:application/json
Accept: */*

{
// left out
  "a": "# kept"
}

> {%
  client.log(response.body);

%}
# The end
###
http://host/b
    /c
    ?depth=1
    &content=all
>> out.json
###
###
put /c
Content-Type: application/xml

<@ ./my body.xml

<> 2026-01-01.200.json
###
POST /d
{ "a": 1 }
###
...
`;

  test.each(["\n", "\r\n", "\r"])("is split into requests, with line ends %j", (end) => {
    expect(plain(readHttpFile(TEXT.replaceAll("\n", end)))).toEqual([
      `POST|http://{{host}}/a|application/json|{\n\n  "a": "# kept"\n}|`.replaceAll("\n", end),
      "GET|http://host/b/c?depth=1&content=all|||",
      "put|/c|application/xml||./my body.xml",
      "expected a header; an empty line must come before the body",
      expect.stringContaining("expected a request line"),
    ]);
  });

  test("of any text is read without a crash, and its pieces lie where they say", () => {
    const piece = fc.constantFrom(
      "###",
      "\n",
      "\r\n",
      " ",
      "GET ",
      "/a",
      "A: b",
      "< ",
      "> {%",
      "%}",
      "@a=",
      "#",
      "{",
      "?",
    );
    const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const text = pieces.join("");
      for (const { url, body } of readHttpFile(text) as Iterable<any>) {
        for (const part of [url, body].filter((each) => each?.text)) expect(text[part.origin(0)]).toBe(part.text[0]);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });

  const POST = "POST /rests/data/shop:shop\nContent-Type: application/json\n\n";

  test("is known by its content, in UTF-16 too", async () => {
    const text = `# Adds an item\n${POST}${ITEM}`;
    const { diagnostics } = await validate({ requests: utf16(text.replaceAll("\n", "\r\n")) }, ".");
    expect(diagnostics).toMatchObject([{ value: "-3", ...positionOf(text, '"price"') }]);
  });

  test("has errors of a body file reported in that file, once, with its variables filled in", async () => {
    const body = ITEM.replace("1", "{{id}}");
    const files = {
      "a/item.json": utf16(body),
      "b/r.rest": `@id = 1\n${POST}<@ ../a/item.json\n###\n${POST}<@ ../a/item.json`,
    };
    expect((await validate(files, ".")).reports).toMatchObject([
      { file: "a/item.json", diagnostics: [{ value: "-3", ...positionOf(body, '"price"') }] },
      { file: "b/r.rest", valid: false, diagnostics: [{ line: 5, column: 4 }, { line: 10 }] },
    ]);
    expect((await validate(files, "b")).files).toEqual(["b/r.rest", "a/item.json"]);
  });

  test.each([
    ["gone.json", "no such file"],
    [".", "not a regular file"],
    ["notes", "neither XML nor JSON"],
  ])("says why the body file %s is of no use, and does not quote it", async (name, cause) => {
    const { reports } = await validate({ "a.http": `${POST}< ${name}`, notes: "private" }, "a.http");
    expect(reports).toMatchObject([{ diagnostics: [{ line: 4, message: expect.stringContaining(cause) }] }]);
    expect(JSON.stringify(reports)).not.toContain("private");
  });
});

describe("a Postman collection", () => {
  const info = { name: "Shop", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" };
  const collection = (item, more = {}) => JSON.stringify({ info, item, ...more }, undefined, "\t");
  const raw = (text) => ({ mode: "raw", raw: text, options: { raw: { language: "json" } } });

  test("gives its requests as Postman would send them", () => {
    const header = [
      { key: "content-type", value: "application/xml" },
      { key: "Content-Type", value: "text/plain", disabled: true },
    ];
    const query = [
      { key: "depth", value: "1" },
      { key: "x", value: "1", disabled: true },
    ];
    const items = [
      { request: "http://host/a" },
      { item: [{ item: [{ request: { method: "PUT", url: "/b", header, body: raw("<a>//x</a>") } }] }] },
      {
        request: {
          method: "POST",
          url: { raw: "/old", host: ["{{h}}"], path: ["c"], query },
          body: raw('{"//":1} // x'),
        },
      },
      { request: { url: { raw: "/m:d/:id/:other", variable: [{ key: "id", value: 7 }] }, body: raw("{}") } },
      { request: { method: "PUT", url: "/e", body: { mode: "file", file: { src: "e.xml" } } } },
    ];
    expect(plain(readPostmanCollection(collection(items)))).toEqual([
      "GET|http://host/a|||",
      "PUT|/b|application/xml|<a>//x</a>|",
      'POST|{{h}}/c?depth=1|application/json|{"//":1}|',
      "GET|/m:d/7/{{other}}|||",
      "PUT|/e|application/xml||e.xml",
    ]);
  });

  test("has positions that point into the escaped body", async () => {
    const request = { method: "POST", url: { raw: "{{base}}/shop:shop" }, body: raw(ITEM.replace("1", "{{id}}")) };
    const variable = [
      { key: "base", value: "http://controller/rests/data" },
      { key: "id", value: 1 },
    ];
    const text = collection([{ item: [{ request }] }], { variable }).replace("é", "\\u00e9");
    const { diagnostics, stderr } = await validate({ "export.txt": text }, ".");
    expect(diagnostics).toMatchObject([{ value: "-3", ...positionOf(text, '\\"price') }]);
    expect(stderr).toContain("1 file (1 request)");
  });

  test.each([
    [collection([]).replace('"item"', '"items"'), 'no "item" array'],
    [collection([]).slice(0, -1), "not valid JSON"],
  ])("that is broken is an error", async (text, message) => {
    expect(await validate({ "a.json": text }, ".")).toMatchObject({
      status: 1,
      diagnostics: [{ message: expect.stringContaining(message) }],
    });
  });
});
