import { describe, expect, test } from "vitest";
import {
  check,
  expectResult,
  expectRoundTrip,
  item,
  jsonShop,
  NETCONF,
  reply,
  rpc,
  said,
  shop,
  toJson,
} from "./shop.js";

const filtered = shop(item("<shelf>1</shelf><stock><note>a</note></stock>"));
const data = (content) => reply(`<data>${content}</data>`);

describe("a partial reply", () => {
  test("need not hold mandatory nodes or targets, unless the type asks", () => {
    expect(check(data(filtered))).toMatchObject({ valid: true, unchecked: 1 });
    expect(said("warning", data(filtered))).toEqual([]);
    expect(check(filtered, { type: "partial" }).valid).toBe(true);
    expect(said("error", data(filtered), { type: "data" })).toHaveLength(3);
    expect(said("error", filtered)).toHaveLength(2);
    expectResult(data(shop(item("<price>0</price>"))), /1 to 99/);
  });

  test("that is whole has its references checked", () => {
    expect(
      check(data(shop(`<shelf><id>1</id></shelf>${item("<size>small</size><shelf>1</shelf>")}`))).diagnostics,
    ).toEqual([]);
  });

  test.each([
    ["/restconf/data/m:shop?fields=item(price)", { price: 7 }, undefined],
    ["/restconf/data/m:shop?depth=2", {}, undefined],
    ["/restconf/data/m:shop?content=nonconfig", { name: "a", stock: {} }, undefined],
    ["/restconf/ds/ietf-datastores:operational/m:shop", { name: "a" }, undefined],
    ["/restconf/data/m:shop?fields=item(price)", { price: 0 }, /1 to 99/],
    ["/restconf/data/m:shop?depth=unbounded", { name: "a" }, /mandatory leaf/],
    ["/restconf/ds/ietf-datastores:running/m:shop", { name: "a", size: "small", stock: {} }, /state data/],
    ["/restconf/ds/ietf-datastores:runing/m:shop", {}, /did you mean "ietf-datastores:running"/],
    ["/restconf/ds/running/m:shop", {}, /did you mean "ietf-datastores:running"/],
    ["/restconf/data/m:shop/item=ge-0/0/1", {}, /%2F, as in "ge-0%2F0"/],
  ])("from %s: %j", (url, entry, cause) =>
    expectResult({ "m:shop": { item: [entry] } }, cause, { url, method: "GET" }),
  );
});

test("mandatory state is demanded only of the type data", () => {
  expectResult(jsonShop({ stock: { note: "a" } }));
  expectResult(jsonShop({ stock: { note: "a" } }), /mandatory leaf "count"/, { type: "data" });
});

describe("attributes", () => {
  const tagged = (value) =>
    shop(
      item(
        `<size>small</size><price xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="${value}">5</price>`,
      ),
    );

  test("with-defaults tags and origins are checked and kept", () => {
    for (const value of ["true", "1"]) {
      expectRoundTrip(
        data(tagged(value)),
        jsonShop({ price: 5, "@price": { "ietf-netconf-with-defaults:default": true } }),
        { strict: true },
      );
    }
    expectResult(tagged("yes"), /true or false/);
    expectResult(jsonShop({ "@": { "ietf-netconf-with-defaults:default": true } }), /only a leaf/);
    const origin = (value) =>
      shop(item(undefined, ` xmlns:or="urn:ietf:params:xml:ns:yang:ietf-origin" or:origin="or:${value}"`));
    expectRoundTrip(origin("learned"), jsonShop({ "@": { "ietf-origin:origin": "ietf-origin:learned" } }));
    expectResult(origin("learnt"), /did you mean/);
  });

  test.each([
    [shop(item(undefined, ' xmlns:v="urn:vendor" v:changed="1"'))],
    [shop(item(undefined, ' inactive="inactive"'))],
    [jsonShop({ "@": { "vendor:changed": 1 }, "@size": { "vendor:changed": 1 } })],
  ])("a vendor's is left out with one warning, and refused when strict", (payload) => {
    expect(check(payload)).toMatchObject({ valid: true, unchecked: 1, diagnostics: [{ severity: "warning" }] });
    expect(toJson(payload)).toEqual(jsonShop());
    expect(check(payload, { strict: true }).valid).toBe(false);
  });
});

test("NSO's wrapper is taken off, unless strict", () => {
  const saved = (content) => `<config xmlns="http://tail-f.com/ns/config/1.0">${shop(content)}</config>`;
  expect(toJson(saved(item()))).toEqual(jsonShop());
  expectResult(saved(item("")), /mandatory leaf/);
  expect(check(saved(item()), { strict: true }).valid).toBe(false);
});

test.each([
  [
    reply(
      "<rpc-error><error-tag>in-use</error-tag><error-message xml:lang='en'>Try\n later</error-message></rpc-error>",
    ),
    {},
  ],
  [reply("<data/><rpc-error><error-tag>in-use</error-tag><error-message>Try later</error-message></rpc-error>"), {}],
  [
    '<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><error><error-tag>in-use</error-tag><error-message>Try later</error-message></error></errors>',
    {},
  ],
  [{ "ietf-restconf:errors": { error: [{ "error-tag": "in-use", "error-message": "Try later" }] } }, {}],
  [
    { errors: { error: [{ "error-tag": "in-use", "error-message": "Try later" }] } },
    { url: "/rests/data/m:shop", method: "GET" },
  ],
])("error reply %# is named as one", (payload, options) =>
  expectResult(payload, /an error reply.*"in-use": "Try later"/, options),
);

describe("inside its ancestors", () => {
  const action = (content) => rpc(`<action xmlns="urn:ietf:params:xml:ns:yang:1">${shop(item(content))}</action>`);
  const event = (content) =>
    `<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2026-01-01T00:00:00Z</eventTime>${shop(item(content))}</notification>`;
  const inJson = (members) => ({ "m:shop": { item: [{ name: "12", ...members }] } });

  test("an action and a notification convert", () => {
    expectRoundTrip(action("<order><count>2</count></order>"), inJson({ order: { count: 2 } }), { strict: true });
    expectRoundTrip(event("<gone><days>2</days></gone>"), inJson({ gone: { days: 2 } }), { strict: true });
    expect(check(event("<gone/>"))).toMatchObject({ diagnostics: [], unchecked: 0 });
  });

  test.each([
    [action("<order/>"), /mandatory leaf "count"/],
    [action(""), /holds no action/],
    [action("<ordr/>"), /no "ordr"/],
    [action("<price>1</price><order><count>2</count></order>"), /stands alone/],
    [action("<order><count>2</count></order>").replace("<name>12</name>", ""), /key "name" is missing/],
    [event("<gone><days>x</days></gone>"), /"x" is not valid/],
    [
      { "ietf-restconf:notification": { eventTime: "2026-01-01T00:00:00Z", ...inJson({ gone: { days: 300 } }) } },
      /300 is not valid/,
    ],
  ])("bad one %# is refused", (payload, cause) => expectResult(payload, cause));

  test("an error has its place", () => {
    const path = "/m:shop/item[name='12']/order/input/count";
    expect(check(action("<order>\n<count>x</count></order>")).diagnostics).toMatchObject([
      { line: 2, column: 1, path },
    ]);
    expect(check(inJson({ order: { count: -1 } })).diagnostics).toMatchObject([{ line: 7, path }]);
  });
});

describe("framing", () => {
  const hello = `<?xml version="1.0"?>\n<hello xmlns="${NETCONF}"><capabilities><capability>urn:a</capability></capabilities></hello>`;
  const message = (price) =>
    `<?xml version="1.0"?>\n${data(shop(item(`<size>small</size>\n<price>${price}</price>`)))}`;
  const chunked = (text, size = 1000) =>
    `${text
      .match(new RegExp(`[^]{1,${size}}`, "g"))
      .map((chunk) => `\n#${chunk.length}\n${chunk}`)
      .join("")}\n##\n`;
  const forms = {
    "an end marker": (text) => `${text}\n]]>]]>\n`,
    "one chunk": chunked,
    "chunks that split tags": (text) => chunked(text, 37),
    "a session": (text) => `${hello}]]>]]>${chunked(text)}${chunked(reply("<ok/>"))}`,
    "a session that is cut after its last message": (text) => `${hello}\n]]>]]>\n${text}`,
  };
  const savedAs = [
    (text) => text,
    (text) => text.replaceAll("\n", "\r\n"),
    (text) => text.replaceAll("\n", "\r"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  ];

  test.each(Object.entries(forms))("%s", (_, frame: any) => {
    const bad = frame(message(0));
    for (const save of savedAs) {
      expect(check(save(frame(message(7))), { strict: true }).diagnostics).toEqual([]);
      expect(toJson(save(frame(message(7))))).toEqual(jsonShop({ price: 7 }));
      const [{ line, column }, ...others] = check(save(bad)).diagnostics;
      expect([bad.split("\n")[line! - 1].slice(column! - 1, column! + 1), others]).toEqual(["<p", []]);
    }
  });

  test("a wrong chunk size is a warning, and an error when strict", () => {
    const text = chunked(message(7)).replace("<item>", "<item>  ");
    expect(said("warning", text)).toEqual([expect.stringContaining("size")]);
    expectResult(text, /size/, { strict: true });
  });

  test("each message is checked, and two with data do not convert", () => {
    const session = (...prices) => prices.map((price) => `${message(price)}]]>]]>`).join("\n");
    expect(check(session(0, 7, 100)).diagnostics.map(({ line }) => line)).toEqual([3, 9]);
    expect(() => toJson(session(7, 8))).toThrow(/2 messages with data/);
  });
});

test.each([
  [shop(`{% for i in items %}${item("<price>{{ i.price }}</price>")}{% endfor %}`)],
  [shop(item("<size>small</size><price>${PRICE}</price>"))],
  ['{"m:shop": {"item": [{"name": "a", "price": {{ price }} }]}}'],
  [`{% if open %}\n${shop("")}\n{% endif %}`],
  [shop("<% items.each do |i| %>")],
])("template %# gets one error, which says so", (text) => expectResult(text, /unrendered.*template/));

test("braces in a valid string are no template", () => {
  expectResult(jsonShop({ name: "{{ a }}", price: 0 }), /1 to 99/);
});

test.each([
  [shop(item("<szie>small</szie>"))],
  [shop("<item><nme>a</nme><size>small</size></item>")],
  [shop(item('<size xmlns="urn:other">small</size>'))],
  [shop(`<shlef><id>1</id></shlef>${item("<size>small</size><shelf>1</shelf>")}`)],
  [shop(item("<szie>small</szie><size>small</size><paper>1</paper>"))],
  [{ "m:shop": { item: [{ name: "a", szie: "small" }] } }],
  [{ "m:shop": { item: [{ name: "a", size: "small", paper: 1, foill: 1 }] } }],
])("misspelt name %# gives one error", (payload) => expectResult(payload, /did you mean|not in the namespace/));

test.each([(text) => text, (text) => `${text}]]>]]>`, (text) => `\n#${text.length}\n${text}\n##\n`])(
  "a declared legacy encoding is decoded once, in form %#",
  (frame) => {
    const text = frame(`<?xml version="1.0" encoding="ISO-8859-1"?>${data(shop(item())).replace("12", "é")}`);
    for (const saved of [text, Buffer.from(text, "latin1")]) expect(toJson(saved)).toEqual(jsonShop({ name: "é" }));
  },
);
