import { describe, expect, test } from "vitest";
import { positionOf, runIn, SHOP, utf16, validateIn } from "../../cli/support.js";

const XML =
  '<shop xmlns="urn:shop">\n<item><id>7</id><size>é</size><price>3</price><on-sale>true</on-sale></item>\n</shop>';
const JSON_TEXT = '{ "shop:shop": {\n"item": [{ "id": 7, "size": "é", "price": 3, "on-sale": true }]\n} }';

describe("gives the clean file's result", () => {
  const convert = async (payload, yang: string | Uint8Array = SHOP) => {
    const args = ["convert", "payload", "--to", "json", "--yang", "shop.yang"];
    const { status, stdout, stderr } = await runIn({ "shop.yang": yang, payload }, args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return JSON.parse(stdout);
  };

  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${JSON_TEXT}`,
      "UTF-16": utf16(XML),
      "big-endian UTF-16 with no mark": Buffer.from(JSON_TEXT, "utf16le").swap16(),
      "a declared legacy encoding": Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${XML}`, "latin1"),
      CRLF: XML.replaceAll("\n", "\r\n"),
      prefixes: XML.replace(/<(\/?)/g, "<$1p:").replace("xmlns", "xmlns:p"),
      "comments and CDATA": XML.replace("é", "<![CDATA[é]]><!-- medium -->"),
      "white space around values": XML.replace(/>(7|true)</g, ">\n  $1\n<"),
      "a NETCONF wrapper": `<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">${XML}</config>`,
      "a RESTCONF wrapper": `{ "ietf-restconf:data": ${JSON_TEXT} }`,
    }),
  )("a payload with %s", async (_, payload) => {
    expect(await convert(payload)).toEqual(JSON.parse(JSON_TEXT));
  });

  test("a module in UTF-16 with CRLF", async () => {
    expect(await convert(XML, utf16(SHOP.replaceAll("\n", "\r\n")))).toEqual(JSON.parse(JSON_TEXT));
  });
});

test.each([
  ["bytes that are no UTF-8", XML, "é", /not UTF-8/, "latin1"],
  ["True", JSON_TEXT.replace("true", "True"), "True", /True.*lower case/, "utf8"],
  ["curly quotes", JSON_TEXT.replace('"size"', "“size”"), "“", /curly|straight/, "utf8"],
  ["a trailing comma", JSON_TEXT.replace("}]", "},]"), ",]", /comma/, "utf8"],
  ["dots for what is left out", XML.replace("</shop>", "....\n</shop>"), "....", /\.\.\.\./, "utf8"],
  ["a DOCTYPE", `\n<!DOCTYPE shop>${XML}`, "<!DOCTYPE", /DOCTYPE/, "utf8"],
] as const)("names the cause and the place of %s", async (_, text, piece, cause, encoding) => {
  const files = { "shop.yang": SHOP, payload: Buffer.from(text, encoding) };
  const { status, diagnostics } = await validateIn(files, "payload", "--yang", ".");
  expect(status).toBe(1);
  expect(diagnostics).toMatchObject([{ ...positionOf(text, piece), message: expect.stringMatching(cause) }]);
});
