import fc from "fast-check";
import { expect, test } from "vitest";
import { check, item, jsonShop, NETCONF, reply, rpc, shop, toJson, toXml } from "./shop.js";

const EDIT = ` xmlns:n="${NETCONF}" xmlns:y="urn:ietf:params:xml:ns:yang:1" n:operation="merge" y:insert="after" y:key="[name='a']"`;
const SAMPLES = [
  rpc(
    `<edit-config><target><running/></target><config>${shop(item('<size n:operation="delete"/>', EDIT))}</config></edit-config>`,
  ),
  rpc(`<action xmlns="urn:ietf:params:xml:ns:yang:1">${shop(item("<order><count>1</count></order>"))}</action>`),
  `\n#9\n<rpc-repl\n#1\n${reply(`<data>${shop(item())}</data>`).slice(9)}\n##\n${reply("<ok/>")}]]>]]>`,
  reply("<rpc-error><error-tag>in-use</error-tag></rpc-error>"),
  `<mall xmlns="urn:mall"><parcel>${shop(item())}<a xmlns="urn:x">1</a></parcel><unit><id>a</id><root>${shop("")}<b xmlns="urn:x"/></root></unit></mall>`,
  JSON.stringify({
    "mall:mall": {
      parcel: jsonShop(),
      letter: { "m:item": [{ name: "a" }] },
      unit: [{ id: "a", root: { ...jsonShop(), "x:b": [1] } }],
    },
  }),
  JSON.stringify(
    jsonShop({
      "@": { "ietf-netconf:operation": "create", "yang:insert": "first" },
      price: null,
      "@price": { "ietf-netconf:operation": "remove" },
    }),
  ),
  JSON.stringify({ "m:shop": { item: [{ name: "a", gone: { days: 1 } }] } }),
];
const TOKEN = /<[^<>]*>[^<>]*<\/[^<>]*>|<[^<>]*\/>|"[^"]*"|[\w:-]+|[^]/g;

test("a damaged payload gives diagnostics, never an exception, and one that is still valid converts", () => {
  const pieces = [...new Set(SAMPLES.flatMap((sample) => sample.match(TOKEN)!)), "", "null", "[]", "{}", "1"];
  const change = fc.tuple(fc.nat(), fc.constantFrom(...pieces), fc.boolean());
  const options = fc.constantFrom({}, { strict: true }, { unknown: "skip" }, { type: "edit" }, { type: "partial" });
  const property = fc.property(
    fc.constantFrom(...SAMPLES),
    fc.array(change, { minLength: 1, maxLength: 2 }),
    options,
    (sample, changes, given) => {
      const tokens = [...sample.match(TOKEN)!];
      for (const [at, piece, replaces] of changes) tokens.splice(at % tokens.length, Number(replaces), piece);
      const text = tokens.join("");
      if (!check(text, given).valid) return;
      for (const write of [toJson, toXml]) {
        try {
          write(text, given);
        } catch (error) {
          expect(String(error)).toMatch(/messages with data/);
        }
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
