// Valid and mutated routes of every shape that OpenDaylight's model has, checked by us and by yanglint.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { isMandatory, type SchemaNode } from "../../runtime/yang/schema.js";
import { accepts } from "../../runtime/yang/types.js";
import { asXml, LOC_RIB } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import { odlRibArguments, yanglint } from "../support/yanglint.js";

const ROUTE = model.node("/bgp-rib:bgp-rib/rib/loc-rib/tables/bgp-mvpn-ipv4:mvpn-routes-ipv4/mvpn-route");
const VALUES = [
  [0, 1, 255, 256, 65535, 65536, 1048575, 1048576, 4294967295, 4294967296, -1, 1.5, true, false, [null]],
  ["", "1", "igp", "IGP", "vxlan", "aa:0b", "aa:b", "AAE=", "AAAAAQ==", "AAAAAAAB", "AAE", "18446744073709551616"],
  ["10.0.0.1", "10.0.0.256", "010.0.0.1", "10.0.0.1%eth0", "2001:db8::1", "::ffff:1.2.3.4", "1::2::3", "fe80::1%1"],
  ["0:5:3", "0:65536:3", "0:5:4294967295", "1.2.3.4:258", "1.2.3.4:65536", "65000:1", "65000:99999", "05:1"],
].flat();
const IDENTITY = "bgp-types:ipv4-address-family";
const isOdls = ({ module }) => module === ROUTE.module;

function objectsOf(content: SchemaNode["content"], keys = []) {
  const parts = content
    .filter((item) => isOdls(item) && (item.kind !== "choice" || item.cases.length > 0))
    .map((item) => {
      const present =
        item.kind === "choice"
          ? fc.oneof(...item.cases.filter(isOdls).map((inCase) => objectsOf(inCase.content)))
          : valuesOf(item).map((value) => ({ [item.member]: value }));
      const isNeeded = isMandatory(item.spec) || keys.includes(item) || item.spec.name.startsWith("orig-");
      return isNeeded || item.kind === "leaf" ? present : fc.oneof(present, fc.constant({}));
    });
  return fc.tuple(...parts).map((members) => Object.assign({}, ...members));
}

function valuesOf(node: SchemaNode) {
  const one = node.type
    ? fc.constantFrom(...[...VALUES, IDENTITY].filter((value) => accepts(node.type, value)))
    : objectsOf(node.content, node.keys);
  return node.kind === "list" || node.kind === "leaf-list" ? fc.array(one, { minLength: 1, maxLength: 2 }) : one;
}

const membersOf = (value) =>
  typeof value !== "object" || value === null || value[0] === null
    ? []
    : Object.keys(value).flatMap((name) => [
        ...(Array.isArray(value) ? [] : [[value, name]]),
        ...membersOf(value[name]),
      ]);

const MUTATIONS = [
  () => {},
  (object, name) => delete object[name],
  (object, name, value) => typeof object[name] !== "object" && (object[name] = value),
  (object, name, value) => typeof object[name] !== "object" && (object[name] = value),
  (object, name) => (object[`${name}x`] = 1),
  (object, name) => Array.isArray(object[name]) && object[name][0] !== null && object[name].push(object[name][0]),
  (object, name, _, [otherObject, otherName]) =>
    name !== otherName && (object[otherName] = structuredClone(otherObject[otherName])),
];

const routes = fc.sample(
  fc.tuple(objectsOf(ROUTE.content, ROUTE.keys), fc.array(fc.nat(), { minLength: 4, maxLength: 4 })),
  {
    seed: 7,
    numRuns: 700,
  },
);
const mutated = routes.map(([route, [kind, place, value, otherPlace]]) => {
  const copy = JSON.parse(JSON.stringify(route));
  const members = membersOf(copy);
  const [object, name] = members[place % members.length];
  MUTATIONS[kind % MUTATIONS.length](object, name, VALUES[value % VALUES.length], members[otherPlace % members.length]);
  return copy;
});

const inXml = (route) =>
  asXml({
    "mvpn-route": { "route-key": route["route-key"] ?? [], "path-id": route["path-id"] ?? [], ...route },
  }).replace(/<unrecognized-attributes>(.*?)<\/unrecognized-attributes>/g, (entry) =>
    entry.replace(/^(<[^>]*>)(.*?)(<type>[^<]*<\/type>)/, "$1$3$2"),
  );

test.each([
  ["json", JSON.stringify],
  ["xml", inXml],
])("we and yanglint give the same results on %s", (encoding, write) => {
  const { before, after } = LOC_RIB[encoding];
  const texts = mutated.map((route) => before + write(route) + after);
  const folder = scratch(Object.fromEntries(texts.map((text, index) => [`${index}.${encoding}`, text])));
  const fileOf = (index) => join(folder, `${index}.${encoding}`);
  // One interactive run, because loading the modules takes far longer than checking a route.
  const modules = odlRibArguments().filter((argument) => argument.endsWith(".yang"));
  const commands = [
    `add ${modules.join(" ")}`,
    ...texts.map((_, index) => `data -t data -e ${fileOf(index)}`),
    "exit\n",
  ];
  const { stderr } = yanglint([], commands.join("\n"));

  const ours = texts.map((text) => readPayload(model, text, { strict: true, type: "data" }));
  const disagreements = ours.flatMap(({ valid, diagnostics }, index) =>
    valid === stderr.includes(`"${fileOf(index)}"`) ? [{ route: write(mutated[index]), diagnostics }] : [],
  );
  expect(disagreements).toEqual([]);
  const validCount = ours.filter(({ valid }) => valid).length;
  expect(Math.min(validCount, texts.length - validCount)).toBeGreaterThan(150);
});
