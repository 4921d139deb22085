import fc from "fast-check";
import { expect, test } from "vitest";
import { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { DecodeError, decodeMessage, encodeAnnouncements, type Field, routeKey } from "../../runtime/bgp/index.js";
import { unpackRoute } from "../../runtime/bgp/packed.js";
import { ATTRIBUTES, ROUTES } from "./samples.js";
import { announcing, decodeUpdate, EMPTY_PATH, message, ORIGIN, reach, routeWith, unreach, update } from "./support.js";

const u16 = fc.nat(0xffff);
const u32 = fc.oneof(u16, fc.integer({ min: 0, max: 0xffffffff }));
// URL parsing gives the canonical text, by other code than ours.
const ipv6 = fc.ipV6().map((address) => new URL(`http://[${address}]`).hostname.slice(1, -1));
const address = fc.oneof(fc.ipV4(), ipv6);
const joined = (...parts: fc.Arbitrary<unknown>[]) => fc.tuple(...parts).map((values) => values.join(":"));
const vpn = {
  "route-distinguisher": fc.oneof(joined(fc.constant(0), u16, u32), joined(fc.ipV4(), u16), joined(u32, u16)),
};
const record = (members: Record<string, fc.Arbitrary<unknown>>) => fc.record(members, { noNullPrototype: true });
const holding = (name: string, members: Record<string, fc.Arbitrary<unknown>>) => record({ [name]: record(members) });
const octets = fc
  .uint8Array({ maxLength: 130, size: "max" })
  .map((data) => Buffer.from(data).toString("hex").replaceAll(/..\B/g, "$&:"));
const opaque = record({ "opaque-type": fc.nat(254), opaque: octets });
const source = { ...vpn, "multicast-source": address };
const selective = record({ ...source, "c-g-address": address, "orig-route-ip": address });

const nlri = fc.oneof(
  holding("intra-as-i-pmsi-a-d", { ...vpn, "orig-route-ip": address }),
  holding("inter-as-i-pmsi-a-d", { ...vpn, "source-as": u32 }),
  record({ "s-pmsi-a-d": selective }),
  holding("s-pmsi-a-d", { ...source, "ldp-mp-opaque-value": opaque, "orig-route-ip": address }),
  holding("leaf-a-d", { "s-pmsi-a-d": selective, "orig-route-ip": address }),
  holding("shared-tree-join", { "c-multicast": record({ ...source, "source-as": u32, "c-g-address": address }) }),
  fc.constantFrom(...ROUTES.map(([, value]) => value)),
);

const numbers = fc.array(u32, { minLength: 1 });
const segments = fc.array(fc.oneof(record({ "as-sequence": numbers }), record({ "as-set": numbers })), {
  minLength: 1,
});
const attributes = fc
  .tuple(
    holding("as-path", { segments }),
    holding("aggregator", { "as-number": u32, "network-address": fc.ipV4() }),
    fc.subarray(ATTRIBUTES.filter(([name]) => !/PE labels|AIGP with/.test(name)).map(([, value]) => value)),
  )
  .map(([path, aggregator, rest]) => Object.assign({}, ...rest, path, aggregator));

test("routes come back as they went, in any kind of session", () => {
  const session = fc.record({ fourOctetAs: fc.boolean(), addPath: fc.boolean(), maxSize: fc.constantFrom(1600, 4096) });
  const property = fc.property(
    fc.array(nlri, { size: "medium" }),
    attributes,
    session,
    u32,
    (list, shared, options, id) => {
      const routes = list.map((body: any) => ({
        ...routeWith(shared, body),
        "route-key": routeKey(body),
        "path-id": options.addPath ? id : 0,
      }));
      const messages = encodeAnnouncements("ipv6", routes, options);
      expect(messages.flatMap((data) => decodeUpdate(data, options).announce)).toEqual(routes);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 60 });
});

const SEEDS = [
  ...ROUTES.map(([, , text]) => update(reach(text), ORIGIN, "40 02 06 0201 00000009")),
  ...ROUTES.map(([, , text]) => update(unreach(text))),
  ...ATTRIBUTES.map(([, , text]) => announcing(text)),
  update(ORIGIN, EMPTY_PATH, "40 03 04 0a000001", "c0 11 06 0201 00010000", reach()),
  message(1, "04 fc00 005a 0a000001 16 02 14 0104 00010005 4504 00010503 4006 0078 00010580"),
  message(3, "06 02 01 61"),
  message(5, "0001 00 05"),
];

function attempt(data: Uint8Array, options = {}) {
  try {
    return decodeMessage(data, options);
  } catch (error) {
    if (!(error instanceof DecodeError) || error.offset > data.length) throw error;
    return undefined;
  }
}

test("the field trace covers every octet once, in order", () => {
  for (const data of SEEDS) {
    const fields: Field[] = [];
    expect(decodeMessage(data, { fields })).toEqual(decodeMessage(data));
    const ends = fields.map((field) => field.offset + field.length);
    expect([0, ...ends]).toEqual([...fields.map((field) => field.offset), data.length]);
  }
});

test("the field trace explains values, up to an error", () => {
  const fields: Field[] = [];
  attempt(update(reach("02 09 0001 0a000001 0007 00")), { fields });
  expect(fields.slice(-2)).toEqual([
    { offset: 35, length: 2, depth: 1, label: "route", value: "type 2 (Inter-AS I-PMSI A-D), length 9" },
    { offset: 37, length: 8, depth: 2, label: "route distinguisher", value: "10.0.0.1:7 (type 1)" },
  ]);
});

test("no UPDATE can be cut short unnoticed", () => {
  const unnoticed = SEEDS.filter((data) => data[18] === 2 && data.length < 100).flatMap((data) =>
    Array.from({ length: data.length }, (_, length) => {
      const cut = data.slice(0, length);
      if (length > 17) cut[17] = length;
      return attempt(cut);
    }).filter(Boolean),
  );
  expect(unnoticed).toEqual([]);
});

test("a mutated message gives a typed error, or valid routes that encode to the same values", () => {
  const value = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 4, 8, 16, 32, 128, 255));
  const changes = fc.array(fc.tuple(fc.nat(400), value), { minLength: 1, maxLength: 3 });
  let accepted = 0;
  const property = fc.property(fc.constantFrom(...SEEDS), changes, (seed, edits) => {
    const data = seed.slice();
    for (const [at, octet] of edits) data[18 + (at % (data.length - 18))] = octet;
    const decoded = attempt(data);
    if (decoded?.type !== "update" || decoded.announce.length === 0) return;
    accepted++;
    // Unlike a recording, a session may not have wrong flags.
    if (attempt(data, { strict: true })) {
      const { announce, attributes: packed } = splitMessage(data) as any;
      expect(announce.map((id: any) => unpackRoute({ ...id, attributes: packed }))).toEqual(decoded.announce);
    }
    const again = decodeUpdate(encodeAnnouncements(decoded.family!, decoded.announce)[0]).announce;
    const values = (routes: readonly any[]) => routes.map((route) => ({ ...route, "route-key": routeKey(route) }));
    expect(again).toEqual(values(decoded.announce));
    expect(MvpnRoutesIpv4_MvpnRoute.fromJson(MvpnRoutesIpv4_MvpnRoute.toJson(again[0]))).toEqual(again[0]);
  });
  fc.assert(property, { seed: 4, numRuns: 4000 });
  expect(accepted).toBeGreaterThan(300);
});
