// Wildcards whose zero length is followed by an address of zeros, as Junos is reported to send them.
import { describe, expect, test } from "vitest";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { packAnnouncements } from "../../runtime/bgp/encode.js";
import {
  decodeError,
  decodeUpdate,
  EMPTY_PATH,
  hex,
  INTRA_AS,
  ORIGIN,
  RD,
  reach,
  sized,
  unreach,
  update,
} from "./support.js";

const FAMILIES = [
  { afi: 1, zeros: "00".repeat(4), source: "20 0a000009", group: "20 e8000001" },
  { afi: 2, zeros: "00".repeat(16), source: `80 fd${"00".repeat(14)}09`, group: `80 ff3e${"00".repeat(13)}01` },
];
const ORIGINATORS = ["0a000001", `20010db8${"00".repeat(11)}01`];

describe.each(FAMILIES)("AFI $afi", ({ afi, zeros, source, group }) => {
  const announcing = (routes) => update(reach(routes, "0a000001", afi), ORIGIN, EMPTY_PATH);
  const flows = {
    "(*,*)": (any) => any + any,
    "(*,G)": (any) => any + group,
    "(S,*)": (any) => source + any,
    "(*,*-bidir)": (any) => `${any} 0800`,
  };
  const places = {
    "an S-PMSI route": (route) => route,
    "a leaf's key": (route) => `04 ${sized(`${route} 0a000002`)}`,
  };
  const cases = Object.keys(flows).flatMap((flow) => Object.keys(places).map((place) => [flow, place]));

  test.each(cases)("%s in %s is the route of the RFC form", (flow, place) => {
    for (const [rd, originator] of [...ORIGINATORS.map((each) => [RD, each]), ["0009 0000 00000001", ORIGINATORS[0]]]) {
      const [padded, standard] = [`00 ${zeros}`, "00"].map((any) =>
        places[place](`03 ${sized(rd + flows[flow](any) + originator)}`),
      );
      const expected = decodeUpdate(announcing(standard + INTRA_AS));
      expect([expected.announce.length, expected.notes]).toEqual([2, undefined]);
      expect(decodeUpdate(announcing(padded + INTRA_AS))).toEqual({
        ...expected,
        notes: [expect.stringContaining("padded")],
      });
      expect(decodeUpdate(update(unreach(padded, afi))).withdraw).toEqual(
        decodeUpdate(update(unreach(standard, afi))).withdraw,
      );

      const { family, attributes, announce }: any = splitMessage(announcing(padded));
      expect(packAnnouncements(family, attributes, announce).map(hex)).toEqual([hex(announcing(standard))]);
      expect(decodeError(announcing(padded), { strict: true }).reason).toMatch(
        /padded with \d+ zero octets.*omit-wildcard-address/,
      );
    }
  });
});

test("octets other than zeros are no padding", () => {
  const route = `03 ${sized(`${RD} 00 00000000 00 00000001 0a000001`)}`;
  expect(decodeError(update(reach(route), ORIGIN, EMPTY_PATH)).action).toBe("disable-family");
});
