// The short way through an UPDATE must never differ from the full reader, which a field trace forces.
import { expect, test } from "vitest";
import { DecodeError, decodeMessage, encodeAnnouncements } from "../../runtime/bgp/index.js";
import { readOwnAttributes } from "../../runtime/bgp/plain/own-attributes.js";
import { readPlainUpdate } from "../../runtime/bgp/plain/update.js";
import { route } from "../bench/workload.js";
import { ATTRIBUTES, ROUTES } from "./samples.js";
import {
  announcing,
  decodeUpdate,
  EMPTY_PATH,
  hex,
  INTRA_AS,
  message,
  ORIGIN,
  RD,
  reach,
  sized,
  unreach,
  update,
} from "./support.js";

const V6 = "fd000000 00000000 00000000 00000009";
const V6_GROUP = "ff050000 00000000 00000000 00000003";
const PREF = "40 05 04 00000064";
const TARGET = `c0 10 ${sized("0102 0a000001 0007")}`;
const TWO_TARGETS = `c0 10 ${sized("0002 fc00 00000007 0102 0a000001 0007")}`;
const REFLECTED = ["80 04 04 00000005", "80 09 04 0a000002", "80 0a 04 0a000003"];
const tunnel = (value) => `c0 16 ${sized(value)}`;
const SSM = tunnel("01 03 000100 0a000001 e8000001");
const INGRESS = tunnel("00 06 000100 0a000001");
const own = (routes, ...more) => update(reach(routes), ORIGIN, EMPTY_PATH, PREF, TARGET, ...more);

const OWN = [
  ...[0, 1, 2, 3, 4, 5, 6].map((index) => encodeAnnouncements("ipv4", [route(index)])[0]),
  own(`04 ${sized(`02 ${sized(`${RD} 0000fc00`)} 0a000002`)}`, INGRESS),
  own(`${INTRA_AS} 05 ${sized(`${RD} 80 ${V6} 80 ${V6_GROUP}`)}`, tunnel("00 03 000000 0a000001 e8000001")),
  update(ORIGIN, EMPTY_PATH, PREF, reach(), TWO_TARGETS, SSM),
];
const OTHERS = [
  own(INTRA_AS, SSM, ...REFLECTED),
  update(INGRESS, TWO_TARGETS, "40 03 04 0a000001", "40 02 06 0201 00000009", reach(), ORIGIN),
  update(reach(INTRA_AS, V6, 2), ORIGIN, EMPTY_PATH, PREF, TARGET, tunnel(`00 03 000100 ${V6} ${V6_GROUP}`)),
  update(reach(INTRA_AS, V6), ORIGIN, EMPTY_PATH, PREF, TARGET),
  update(`90 0e ${sized(`0001 05 04 0a000001 00 ${INTRA_AS}`, 2)}`, "50 01 0001 02", EMPTY_PATH, "c0 08 04 fc000001"),
  announcing(tunnel("00 04 000100 0a000001 ef000001")),
];
const WITH_PATH_IDS = own(`00000001 ${INTRA_AS} fffffffe ${INTRA_AS}`);

/** As text, so that the order of members counts too. */
function outcome(data, options) {
  try {
    return JSON.stringify(decodeMessage(data, options));
  } catch (error) {
    if (error instanceof DecodeError) return JSON.stringify(error);
    throw error;
  }
}

function differing(messages, options = {}) {
  return messages.filter((data) => outcome(data, options) !== outcome(data, { ...options, fields: [] })).map(hex);
}

/** The messages that take the short way. For any other, both calls run the same code. */
function plainOf(messages, options = {}) {
  return messages.filter((data) => {
    try {
      return readPlainUpdate(data, options) !== undefined;
    } catch {
      return true;
    }
  });
}

test("common announcements take the short way", () => {
  expect(plainOf([...OWN, ...OTHERS])).toEqual([...OWN, ...OTHERS]);
  expect(plainOf([...OWN, ...OTHERS], { fields: [] })).toEqual([]);
  expect(readPlainUpdate(WITH_PATH_IDS, { addPath: true }).announce.map((each) => each["path-id"])).toEqual([
    1, 0xfffffffe,
  ]);
  for (const data of OWN) {
    const reachAt = data[24] === 14 ? 23 : 37;
    expect(readOwnAttributes(data, reachAt, reachAt + 6)).toEqual(decodeUpdate(data).announce[0].attributes);
  }
});

test.each([
  {},
  { strict: true },
  { external: true },
  { fourOctetAs: false },
  { fourOctetAs: true },
  { maxSize: 80 },
  { addPath: true },
  { addPath: ["ipv6"] },
  { addPath: true, dialect: "odl" },
])("both ways agree on every sample with %j", (options) => {
  const attributes = [...ATTRIBUTES.map(([, , text]) => text), unreach(), reach(), ORIGIN, "00 63 00", "c0 23 00"];
  const messages = [
    ...OWN,
    ...OTHERS,
    WITH_PATH_IDS,
    // An S-PMSI route without a path identifier, and also a Source Active route with one.
    own("03 16 0000 05 12 0000 0000 20 0a0000 20 20 ef0000 20 ef000001"),
    own(""),
    own(`05 ${sized(`${RD} 00 00`)}`),
    own(`07 ${sized(`${RD} 0000fc00 00 00`)}`),
    ...["40", "40 03", "50 03 00", "c0 10", "c0 16 00"].flatMap((cut) => [announcing(cut), own(INTRA_AS, cut)]),
    own(INTRA_AS).slice(0, 17),
    update(reach(), ORIGIN),
    update(reach(), EMPTY_PATH),
    update(reach(), ORIGIN, "40 02 04 0201 5ba0", "c0 11 06 0201 00010000"),
    update(reach(), ORIGIN, "40 02 04 0201 5ba0", "c0 07 06 5ba0 0a000001", "c0 12 08 00010000 0a000001"),
    message(2, `0002 080a ${sized(reach() + ORIGIN + EMPTY_PATH, 2)}`),
    message(2, `0000 ${sized(reach() + ORIGIN + EMPTY_PATH, 2)} 080a`),
    ...ROUTES.flatMap(([, , text]) => [own(text), own(INTRA_AS + text), own(`00000001 ${text}`)]),
    ...attributes.flatMap((text) => [
      announcing(text),
      own(INTRA_AS, text),
      update(reach(INTRA_AS, V6), ORIGIN, EMPTY_PATH, text),
      update(reach(`01 ${sized(RD + V6)}`), ORIGIN, EMPTY_PATH, text),
    ]),
  ];
  expect(differing(messages, options)).toEqual([]);
});

const OCTETS = [0, 1, 2, 3, 4, 5, 6, 8, 14, 15, 16, 22, 32, 0x40, 0x50, 0x80, 0xc0, 0xe0, 232, 0xff];

function* changed(data) {
  for (let at = 15; at < data.length; at++) {
    for (const octet of [...OCTETS, data[at] - 1, data[at] + 1]) yield data.with(at, octet);
  }
}

/** With one octet more or fewer, and any of the lengths before it made to fit. */
function* resized(data) {
  const lengthsAt = [];
  for (let at = 23; at < data.length; ) {
    const lengthAt = at + (data[at] & 0x10 ? 3 : 2);
    lengthsAt.push(lengthAt);
    at = lengthAt + 1 + data[lengthAt];
  }
  for (let at = lengthsAt[0] + 1; at <= data.length; at++) {
    const attribute = lengthsAt.findLast((lengthAt) => lengthAt < at);
    for (const growth of at < data.length ? [1, -1] : [1]) {
      const copy = Uint8Array.from(growth > 0 ? [...data].toSpliced(at, 0, 0) : [...data].toSpliced(at, 1));
      const firstRoute = attribute + 7 + data[attribute + 4];
      for (const lengths of [[17, 22], [attribute], [firstRoute], [firstRoute + 2]]) {
        for (const lengthAt of lengths) copy[lengthAt] += growth;
        yield copy.slice();
      }
    }
  }
}

test.each([
  ["changed", changed],
  ["added or removed", resized],
])("both ways agree when any one octet is %s", (_, damage) => {
  const messages = [...OWN, ...OTHERS].flatMap((data) => [...damage(data)]);
  const taken = plainOf(messages);
  expect(differing(taken)).toEqual([]);
  expect(taken.length).toBeLessThan(messages.length);
  const withIds = plainOf([...damage(WITH_PATH_IDS)], { addPath: true });
  expect(differing(withIds, { addPath: true })).toEqual([]);
});

test("a decoded UPDATE shares nothing with another that could be changed", () => {
  const objectsIn = (value) => (typeof value === "object" ? [value, ...Object.values(value).flatMap(objectsIn)] : []);
  for (const data of [...OWN, ...OTHERS, update(unreach()), update(unreach("")), update(reach(), EMPTY_PATH)]) {
    const first = new Set(objectsIn(decodeUpdate(data)));
    const second = objectsIn(decodeUpdate(data));
    for (const shared of second.filter((object) => first.has(object))) {
      expect([shared, shared.pop(), shared.push(...shared)]).toEqual([[], undefined, 0]);
      expect(() => shared.push(1)).toThrow(TypeError);
    }
    const { announce, errors } = decodeUpdate(data);
    expect(objectsIn([announce, errors]).filter((object) => first.has(object) || !Object.isExtensible(object))).toEqual(
      [],
    );
  }
});
