// Valid UPDATEs of many shapes, and each of them with one octet damaged.
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { DecodeError, decodeMessage, encodeAnnouncements } from "../../runtime/bgp/index.js";
import { unpackRoute } from "../../runtime/bgp/packed.js";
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

function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
}

/** Whether a traced reading and a session's packed one give what the plain one does. As text, so that order counts. */
function isReadAlike(data, options) {
  const decoded = attempt(() => decodeMessage(data, options));
  const traced = attempt(() => decodeMessage(data, { ...options, fields: [] }));
  if (JSON.stringify(decoded) !== JSON.stringify(traced)) return false;
  if (!decoded.announce?.length) return true;
  const packed = attempt(() => splitMessage(data, options));
  // A session refuses the transitive flag on the attribute that carries the routes.
  if (packed instanceof DecodeError) return packed.reason.includes("flagged optional transitive");
  const unpacked = packed.announce.map((id) => unpackRoute({ ...id, attributes: packed.attributes }));
  return isDeepStrictEqual(unpacked, decoded.announce);
}

function differing(messages, options = {}) {
  return messages.filter((data) => !isReadAlike(data, options)).map(hex);
}

test("each valid announcement is read without error, and means the same once encoded again", () => {
  for (const data of [...OWN, ...OTHERS]) {
    const { family, announce, errors } = decodeUpdate(data);
    expect([announce.length > 0, errors]).toEqual([true, []]);
    expect(decodeUpdate(encodeAnnouncements(family, announce)[0]).announce).toEqual(announce);
  }
  const { announce } = decodeUpdate(WITH_PATH_IDS, { addPath: true });
  expect(announce.map((each) => each["path-id"])).toEqual([1, 0xfffffffe]);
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
])("every sample is read alike with a trace and in packed form, with %j", (options) => {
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

const OCTETS = [0, 2, 14, 15, 32, 0x50, 0xe0, 0xff];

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
])("a message with any one octet %s is read alike, or refused with a DecodeError", (_, damage) => {
  const messages = [...OWN.slice(-3), ...OTHERS].flatMap((data) => [...damage(data)]);
  expect(differing(messages)).toEqual([]);
  expect(differing([...damage(WITH_PATH_IDS)], { addPath: true })).toEqual([]);
});

test("a decoded UPDATE can be edited, and shares nothing with another", () => {
  const objectsIn = (value) => (typeof value === "object" ? [value, ...Object.values(value).flatMap(objectsIn)] : []);
  for (const data of [...OWN, ...OTHERS, update(unreach()), update(unreach("")), update(reach(), EMPTY_PATH)]) {
    const first = new Set(objectsIn(decodeUpdate(data)));
    const second = objectsIn(decodeUpdate(data));
    expect(second.filter((object) => first.has(object) || !Object.isExtensible(object))).toEqual([]);
  }
});
