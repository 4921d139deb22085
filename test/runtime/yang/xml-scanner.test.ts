import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { TextError } from "../../../runtime/yang/text/position.js";
import { XmlScanner } from "../../../runtime/yang/xml/scanner.js";

function recorder() {
  const events = [];
  const text = (more) =>
    typeof events.at(-1) === "string" ? events.push(events.pop() + more) : more && events.push(more);
  const open = (name, namespace, attributes) => events.push({ name, namespace, attributes });
  return { events, text, open, close: () => events.push({}) };
}

function ours(xml) {
  const { events, text, open, close } = recorder();
  const triples = (attributes) => attributes.map(({ namespace, name, value }) => [namespace, name, value]);
  try {
    new XmlScanner(new TextEncoder().encode(xml)).run({ text, close, open: (a, b, c) => open(a, b, triples(c)) });
    return events;
  } catch (error) {
    if (error instanceof TextError) return "refused";
    throw error;
  }
}

function theirs(xml) {
  const { events, text, open, close } = recorder();
  const parser = new SaxesParser({ xmlns: true, fragment: true });
  parser.on("text", text);
  parser.on("cdata", text);
  parser.on("closetag", close);
  parser.on("opentag", ({ local, uri, attributes }) => {
    const plain = Object.values(attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    open(
      local,
      uri,
      plain.map((attribute) => [attribute.uri, attribute.local, attribute.value]),
    );
  });
  try {
    parser.write(xml).close();
    return events;
  } catch {
    return "refused";
  }
}

test("gives the events and results of saxes on damaged XML", () => {
  const sample = `<a xmlns="n" xmlns:p='m'><p:b c="1&lt;\t2" p:d = 'é'>x&amp;&#x1F600;&#10;\r\ny</p:b ><!-- c --><é/><![CDATA[<&\r]]><?pi x?><e xmlns=""/></a>`;
  const pieces = [
    ...Array.from("<>/&;#x0\"'= \r\t:!-?[]a1.é😀\u0001\uffff"),
    "",
    "</a>",
    "<a>",
    "--",
    "]]>",
    "&#0;",
    "&#xD800;",
    ' c="2"',
  ];
  const edit = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(2), fc.constantFrom(...pieces));
  let accepted = 0;
  const property = fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
    const characters = Array.from(sample);
    for (const [at, cut, put] of edits) characters.splice(at, cut, put);
    const xml = characters.join("");
    // saxes lets these by although XML does not, and it trims and polices namespace declarations.
    fc.pre(
      !/:[\d.-]|<\?[^\s?]*(:|\?[^>])|<\/a>.*\]\]>|\]\]>.*<a x|xmlns(:\w+)?=(""|'')[^/]|xmlns[^=]*=["'](\s|[^"']*\s["'])/s.test(
        xml,
      ),
    );
    const events = ours(xml);
    if (events !== "refused") accepted++;
    expect(events).toEqual(theirs(xml));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(accepted).toBeGreaterThan(1000);
});

test("reads values and names across the windows that it decodes at once", () => {
  const xml = `<a>${Array.from({ length: 5000 }, (_, index) => `<n${index}>${index % 7 ? "" : "é"}${index}</n${index}>`).join("")}${"x".repeat(40_000)}</a>`;
  expect(ours(xml)).toEqual(theirs(xml));
});
