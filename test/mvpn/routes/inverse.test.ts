import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeMessage, encodeAnnouncements } from "../../../runtime/bgp/index.js";
import { Ipv4Route, Ipv6Route } from "../../../runtime/index.js";
import * as mvpn from "../../../runtime/mvpn/index.js";
import { formatNlri } from "../../../runtime/mvpn/routes/format.js";
import { rebuild } from "../support.js";

const upTo = (max, min = 0) => fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max }));
const [u8, u16, u32] = [upTo(255), upTo(65535), upTo(4294967295)];
const text = (template, ...parts) => fc.tuple(...parts).map((values) => String.raw(template, ...values));
const hex = upTo(65535, 1).map((number) => number.toString(16));
const octets = (minLength, maxLength) =>
  fc.uint8Array({ minLength, maxLength }).map((bytes) => Buffer.from(bytes).toString("hex").match(/../g).join(":"));
const UNICAST = { ipv4: text`198.${u8}.${u8}.${u8}`, ipv6: text`2001:db8:${hex}::${hex}` };
const GROUP = { ipv4: text`239.${u8}.${u8}.${u8}`, ipv6: text`ff0e::${hex}` };
const rd = fc.oneof(
  text`${u16}:${u32}`,
  text`${u16}L:${u16}`,
  text`${upTo(4294967295, 65536)}:${u16}`,
  text`${UNICAST.ipv4}:${u16}`,
);
const ipv6Target = text`[${UNICAST.ipv6}]:${u16}`;
const is = (value) => fc.constant(value);
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const both = (a, b) => fc.tuple(a, b).map(([first, second]) => ({ ...first, ...second }));
const element = fc.oneof(
  record({ type: upTo(254, 2), value: octets(1, 9) }),
  record({ type: is(255), extendedType: u16, value: octets(1, 9) }),
);
const opaque = fc.oneof(record({ lspId: u32 }), record({ opaque: fc.array(element, { minLength: 1, maxLength: 3 }) }));

const TUNNELS = {
  none: mvpn.noTunnel,
  "rsvp-te-p2mp": mvpn.rsvpTeP2mp,
  "mldp-p2mp": mvpn.mldpP2mp,
  "pim-ssm": mvpn.pimSsm,
  "pim-sm": mvpn.pimSm,
  "bidir-pim": mvpn.bidirPim,
  "ingress-replication": mvpn.ingressReplication,
  "mldp-mp2mp": mvpn.mldpMp2mp,
  transport: mvpn.transportTunnel,
  bier: mvpn.bier,
  other: (summary) => summary,
};

function tunnels(core) {
  const [pe, group, label] = [UNICAST[core], GROUP[core], upTo(0xfffff, 1)];
  const size = core === "ipv4" ? 4 : 16;
  const identity = fc.oneof(
    record({ type: is("none") }),
    record({ type: is("rsvp-te-p2mp"), p2mpId: u32, tunnelId: u16, extendedTunnelId: pe }),
    both(record({ type: is("mldp-p2mp"), root: pe }), opaque),
    record({ type: is("pim-ssm"), root: pe, group }),
    record({ type: fc.constantFrom("pim-sm", "bidir-pim"), sender: pe, group }),
    record({ type: is("ingress-replication"), endpoint: pe }),
    both(
      record({ type: is("mldp-mp2mp"), fecType: fc.constantFrom("mp2mp-upstream", "mp2mp-downstream"), root: pe }),
      opaque,
    ),
    record({ type: is("transport"), sourcePe: pe, localNumber: octets(size, size) }),
    record({ type: is("bier"), subDomain: u8, bfrId: u16, bfrPrefix: pe, label }),
    record({ type: is("other"), tunnelType: is(12), identifier: octets(1, 9) }),
  );
  return both(
    record({ leafInfoRequired: fc.boolean() }, { label, otherFlags: is(32), labelLowBits: upTo(15, 1) }),
    identity,
  );
}

function summaries(family, core) {
  const [source, group, originator] = [UNICAST[family], GROUP[family], UNICAST[core]];
  const fec = both(record({ fecType: is("p2mp"), root: source }), opaque);
  const answerable = fc.oneof(
    record({ type: is("intra-as-i-pmsi-a-d"), rd, originator }),
    record({ type: is("inter-as-i-pmsi-a-d"), rd, sourceAs: u32 }),
    record({
      type: is("s-pmsi-a-d"),
      rd,
      source: fc.oneof(source, is("*")),
      group: fc.oneof(group, is("*")),
      originator,
    }),
    record({ type: is("s-pmsi-a-d"), rd, source: is("*"), group: is("*-bidir"), originator }),
    record({ type: is("mldp-s-pmsi-a-d"), rd, fec, originator }),
  );
  const globalKey = record({ type: is("global-table"), rd: is("0:0"), source, group, ingress: originator });
  const leaf = record({ answers: fc.oneof(answerable, globalKey), originator }).map((own) => {
    const { type, sourceAs: _, ingress: __, ...flow } = own.answers;
    return { ...flow, type: type.startsWith("mldp") ? "mldp-leaf-a-d" : "leaf-a-d", ...own };
  });
  const nlri = fc.oneof(
    { arbitrary: answerable, weight: 3 },
    { arbitrary: leaf, weight: 3 },
    record({ type: is("source-active-a-d"), rd, source, group }, { sourceAs: u32 }),
    record({ type: fc.constantFrom("shared-tree-join", "source-tree-join"), rd, sourceAs: u32, source, group }),
    record({ type: is("mldp-source-tree-join"), rd, sourceAs: u32, fec }),
  );
  const few = (item) => fc.array(item, { maxLength: 2 });
  const path = record(
    {
      pathId: u32,
      nextHop: originator,
      targets: fc.tuple(few(rd), few(ipv6Target)).map((lists) => lists.flat()),
      communities: few(fc.oneof(text`${upTo(65534)}:${u16}`, fc.constantFrom("no-export", "no-advertise"))),
    },
    {
      routeImport: fc.oneof(text`${UNICAST.ipv4}:${u16}`, ipv6Target),
      tunnel: tunnels(core),
      peLabels: fc.array(record({ address: originator, label: upTo(0xfffff) }), { minLength: 1, maxLength: 2 }),
      localPref: u32,
      med: u32,
    },
  );
  return both(nlri, path);
}

test.each([
  ["ipv4", "ipv4", Ipv4Route],
  ["ipv4", "ipv6", Ipv4Route],
  ["ipv6", "ipv4", Ipv6Route],
  ["ipv6", "ipv6", Ipv6Route],
])(
  "summarize is the builders' inverse for %s customers on an %s core, across the wire too",
  (family, core, binding) => {
    const property = fc.property(summaries(family, core), (summary) => {
      const route = rebuild({ ...summary, tunnel: summary.tunnel && TUNNELS[summary.tunnel.type](summary.tunnel) });
      expect(mvpn.summarize(route)).toEqual({ ...summary, key: route["route-key"] });
      expect(rebuild(mvpn.summarize(route))).toEqual(route);
      expect(binding.validate(route).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      const [bytes] = encodeAnnouncements(family, [route], { addPath: true });
      expect(decodeMessage(bytes, { addPath: true, strict: true }).announce).toEqual([
        { ...route, attributes: { ...route.attributes, "as-path": undefined } },
      ]);
    });
    fc.assert(property, { seed: 6514, numRuns: 250 });
  },
);

test("two routes have the same text only if they have the same NLRI", () => {
  const routes = fc.sample(summaries("ipv4", "ipv4"), { seed: 6625, numRuns: 1000 }).map(rebuild);
  const keyByText = new Map(routes.map((route) => [formatNlri(mvpn.summarize(route)), route["route-key"]]));
  expect(new Set(keyByText.values())).toEqual(new Set(routes.map((route) => route["route-key"])));
  expect(new Set(keyByText.values()).size).toBe(keyByText.size);
});
