import { expect, test } from "vitest";
import { readPayload } from "../../../runtime/yang/document/read.js";
import { modelOf, readTop } from "../../support/model.js";

const model = modelOf(`
  import ietf-inet-types { prefix inet; }
  import ietf-yang-types { prefix yang; }
  identity floats; identity rolls; identity boat { base floats; } identity duck { base floats; base rolls; }
  container top {
    leaf small { type int8 { range "1..5 | 9" { error-app-tag "odd"; } } }
    leaf big { type uint64; }
    leaf decimal { type decimal64 { fraction-digits 2; } }
    leaf flag { type boolean; }
    leaf one { type string { length 1; } }
    leaf worded { type string { pattern "[a-z]+" { error-message "Lower case only."; } } }
    leaf blob { type binary; }
    leaf lamps { type bits { bit red; bit green; } }
    leaf colour { type enumeration { enum red; enum green; } }
    leaf both { type identityref { base floats; base rolls; } }
    leaf either { type union { type uint8; type boolean; type string; } }
    leaf address { type inet:ip-address-no-zone; }
    leaf-list addresses { type inet:ip-address; }
    leaf-list prefixes { type inet:ip-prefix; }
    leaf-list macs { type yang:mac-address; }
    leaf-list times { type yang:date-and-time; }
  }`);

test.each([
  ["<small>+03</small>", { small: 3 }],
  ["<big>018446744073709551615</big>", { big: "18446744073709551615" }],
  ["<decimal>-0.50</decimal>", { decimal: "-0.5" }],
  ["<decimal>2</decimal>", { decimal: "2.0" }],
  ["<lamps>green  red</lamps>", { lamps: "red green" }],
  ["<both>duck</both>", { both: "m:duck" }],
  ["<either>7</either>", { either: 7 }],
  ["<either>true</either>", { either: true }],
  ["<either>700</either>", { either: "700" }],
])("%s is read in canonical form", (xml, expected) => {
  expect(readTop(model, xml, { strict: true }).top).toEqual(expected);
});

test.each([
  [{ small: 7 }, "7 is not valid: expected an integer, 1 to 5 or 9"],
  [{ big: "18446744073709551616" }, "expected an integer, 0 to 18446744073709551615"],
  [{ decimal: "1.234" }, "at most 2 digits after the point"],
  [{ flag: "True" }, '(booleans are in lower case): expected true or false; did you mean "true"?'],
  [{ one: "ab" }, "its length in characters is 2"],
  [{ one: "\u0001" }, "YANG allows no \\u0001"],
  [{ worded: "A" }, '"A" is not valid: Lower case only.'],
  [{ colour: "gren" }, 'expected one of red or green; did you mean "green"?'],
  [{ both: "m:boat" }, "derived from m:floats and m:rolls"],
  [{ address: "10.0.0.256" }, "an IPv4 address with no zone, such as 192.0.2.1; or an IPv6 address"],
  [{ address: " 10.0.0.1" }, "white space is part of a string"],
])("%j is explained in words", (value, words) => {
  expect(readTop(model, value).messages).toEqual([expect.stringContaining(words)]);
});

test("a diagnostic carries the value, what was expected and the module's tag", () => {
  expect(readTop(model, { small: 7 }).diagnostics).toEqual([
    expect.objectContaining({
      tag: "invalid-value",
      path: "/m:top/small",
      value: "7",
      expected: "an integer, 1 to 5 or 9",
      appTag: "odd",
    }),
  ]);
});

test("a JSON surrogate pair is one character, and half of one is none", () => {
  expect(readPayload(model, String.raw`{"m:top":{"one":"\ud83d\ude00"}}`).valid).toBe(true);
  expect(readPayload(model, String.raw`{"m:top":{"one":"\ud83d"}}`).valid).toBe(false);
});

test.each([
  ["addresses", "2001:DB8:0:0::1", "2001:db8::1"],
  ["prefixes", "10.1.2.3/8", "10.0.0.0/8"],
  ["prefixes", "2001:db8::1/32", "2001:db8::/32"],
  ["macs", "00:00:5E:00:53:AA", "00:00:5e:00:53:aa"],
  ["times", "2020-01-01T01:00:00+01:00", "2020-01-01T00:00:00Z"],
])("in %s, %s and %s are one value", (leafList, first, second) => {
  expect(readTop(model, { [leafList]: [first] }).valid).toBe(true);
  expect(readTop(model, { [leafList]: [first, second] }).messages).toEqual([
    expect.stringContaining("duplicate entry"),
  ]);
});
