// Our compiled schema beside OpenDaylight's, node by node.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../generator/compile.js";
import type { CompiledNode, CompiledSchema } from "../../generator/schema.js";
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { accepts } from "../../runtime/yang/types.js";
import { ROOT } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";

const INSTANCE = "/openconfig-network-instance:network-instances/network-instance";
const BGP = `${INSTANCE}/protocols/protocol/bgp-openconfig-extensions:bgp`;

/** docs/model.md gives the same three lists in words. */
const LEFT_OUT = {
  "modules that MCAST-VPN does not need":
    /^\/(bgp-message|bgp-multiprotocol|bgp-peer-rpc|bmp-message|bmp-monitor|ietf-interfaces|odl-bgp-peer-acceptor-config|openconfig-(bgp|interfaces|local-routing)):[\w-]+$/,
  "unicast routes": /\/tables\/routes\/(bgp-inet:ipv[46]|bgp-labeled-unicast:labeled-unicast(-ipv6)?)-routes-case$/,
  "the rest of a network instance": new RegExp(
    `^${INSTANCE}/(inter-instance-policies|table-connections|tables|interfaces|connection-points|(config|state)/route-distinguisher|protocols/protocol/(static|aggregate))$`,
  ),
  "per-family containers, whose `when` is never true": /\/afi-safi\/(ipv[46]|l3vpn|l2vpn)-[\w-]+$/,
};
/** It goes with the unicast routes. */
const LABELLED_UNICAST = "bgp-labeled-unicast:labeled-unicast-subsequent-address-family";
const CHANGED = {
  "policy names are plain strings": { at: /\/apply-policy\/(config|state)\/(im|ex)port-policy$/, in: "type" },
  "peer-group refers to the speaker's own groups": { at: /\/neighbor\/config\/peer-group$/, in: "type" },
  "this state container is not configuration": { at: /\/use-multiple-paths\/state(\/enabled)?$/, in: "config" },
};
/** OpenDaylight's pattern for it starts with "^", which only its own engine reads as an anchor. */
const SET_MED = "/set-med";
const ADDED =
  /\/(yangcast-[\w-]+|ietf-(restconf|restconf-monitoring|yang-library|yang-patch)|network-topology):[\w-]+$/;

/** Every node by its schema path, choices and cases included. */
function flatten(nodes: readonly CompiledNode[], parent = "", module = "", found = new Map<string, CompiledNode>()) {
  for (const node of nodes) {
    const path = `${parent}/${node.module === module ? "" : `${node.module}:`}${node.name}`;
    found.set(path, node);
    if ("children" in node) flatten(node.children, path, node.module, found);
  }
  return found;
}

/** The tops of the subtrees that only `nodes` has. */
function only(nodes: Map<string, CompiledNode>, other: Map<string, CompiledNode>) {
  const isTop = (path: string) => path.lastIndexOf("/") === 0 || other.has(path.slice(0, path.lastIndexOf("/")));
  return [...nodes.keys()].filter((path) => !other.has(path) && isTop(path));
}

/** Patterns are only counted here: their behaviour has a test of its own. */
function typeFacts(type: TypeSpec): unknown {
  switch (type.kind) {
    case "union":
      return type.members.map(typeFacts);
    case "leafref":
      return { path: type.path.xpath, requireInstance: type.requireInstance, target: typeFacts(type.target) };
    case "identityref":
      return { bases: type.bases, identities: type.identities.filter((name) => name !== LABELLED_UNICAST).toSorted() };
    case "string":
      return { length: type.length, patterns: type.patterns?.length };
    default:
      return { ...type, typedefs: undefined };
  }
}

const PROSE = ["description", "reference", "position", "children"];

function facts(node: CompiledNode): Record<string, string | undefined> {
  const all = Object.entries({ ...node, type: "type" in node ? typeFacts(node.type) : undefined });
  return Object.fromEntries(
    all.filter(([name]) => !PROSE.includes(name)).map(([name, v]) => [name, JSON.stringify(v)]),
  );
}

function stringTypes(type: TypeSpec): (TypeSpec & { kind: "string" })[] {
  return type.kind === "union" ? type.members.flatMap(stringTypes) : type.kind === "string" ? [type] : [];
}

let ourSchema: CompiledSchema;
let theirSchema: CompiledSchema;
let ours: Map<string, CompiledNode>;
let theirs: Map<string, CompiledNode>;
let shared: string[];
let differences: { path: string; property: string }[];

/** The MCAST-VPN set, and the VPN-IP modules from the whole release. */
function compileOdl() {
  const folder = mkdtempSync(join(tmpdir(), "odl-l3vpn-"));
  try {
    const archive = conformancePath("models/shipped/odl-bgpcep-2.0.1.tar.gz");
    const wanted = ["*/l3vpn/src/main/yang/*.yang", "*/bgp-labeled-unicast.yang", "*/o*-bgp-policy.yang"];
    execFileSync("tar", ["-xzf", archive, "-C", folder, "--transform", "s|.*/||", "--wildcards", ...wanted]);
    return compile({ sources: [conformancePath("models/odl-2.0.1"), folder] });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

beforeAll(() => {
  ourSchema = compile({ sources: [join(ROOT, "yang")] });
  theirSchema = compileOdl();
  ours = flatten(ourSchema.children);
  theirs = flatten(theirSchema.children);
  shared = [...ours.keys()].filter((path) => theirs.has(path));
  differences = shared.flatMap((path) => {
    const [left, right] = [facts(ours.get(path)!), facts(theirs.get(path)!)];
    const properties = Object.keys({ ...left, ...right });
    return properties.filter((property) => left[property] !== right[property]).map((property) => ({ path, property }));
  });
});

describe.each([
  ["mvpn-route", "/bgp-mvpn-ipv"],
  ["vpn-route", "/bgp-vpn-ipv"],
  ["l3vpn-mcast-route", "/bgp-l3vpn-mcast:"],
])("the tables of %s", (list, module) => {
  const inTable = (path: string) => path.startsWith("/bgp-rib:") && path.includes(module);

  test("are in all five RIBs for both families", () => {
    expect(shared.filter((path) => path.endsWith(`/${list}`))).toHaveLength(10);
  });

  test("have every one of OpenDaylight's nodes, with the same properties", () => {
    expect(only(theirs, ours).filter(inTable)).toEqual([]);
    expect(differences.filter(({ path }) => inTable(path))).toEqual([]);
  });
});

describe("the whole model", () => {
  test("leaves out just what is listed", () => {
    const missing = only(theirs, ours);
    const rules = Object.values(LEFT_OUT);
    expect(missing.filter((path) => !rules.some((rule) => rule.test(path)))).toEqual([]);
    expect(rules.filter((rule) => !missing.some((path) => rule.test(path)))).toEqual([]);
  });

  test("changes just what is listed", () => {
    const rules = Object.values(CHANGED);
    const fits = (rule: (typeof rules)[number], { path, property }: (typeof differences)[number]) =>
      path.startsWith(BGP) && rule.at.test(path) && rule.in === property;
    expect(differences.filter((difference) => !rules.some((rule) => fits(rule, difference)))).toEqual([]);
    expect(rules.filter((rule) => !differences.some((difference) => fits(rule, difference)))).toEqual([]);
  });

  test("adds nodes only in modules that OpenDaylight's set does not have", () => {
    expect(only(ours, theirs).filter((path) => !ADDED.test(path))).toEqual([]);
  });

  test("has the same namespaces, prefixes and revisions", () => {
    const heading = ({ name, namespace, prefix, revision }: CompiledSchema["modules"][number]) =>
      `${name} ${namespace} ${prefix} ${revision}`;
    const common = ourSchema.modules.filter(({ name }) => theirSchema.modules.some((other) => other.name === name));
    expect(common.length).toBeGreaterThanOrEqual(18);
    expect(theirSchema.modules.map(heading)).toEqual(expect.arrayContaining(common.map(heading)));
  });
});

describe("patterns that are spelled differently", () => {
  // A pattern for a range has one branch for each leading part of its limit, so the samples stay close to the limits.
  const nearLimit = (limit: string) =>
    fc
      .tuple(fc.nat(limit.length), fc.stringMatching(/^[0-9]{11}$/), fc.constantFrom(0, 0, 0, 0, -1, 1))
      .map(([kept, tail, extra]) => (limit.slice(0, kept) + tail).slice(0, limit.length + extra));
  const small = fc.oneof(fc.nat(30).map(String), fc.stringMatching(/^[0-9]{0,9}$/));
  const number = fc.oneof(nearLimit("65535"), nearLimit("4294967295"), small);
  const octet = fc.oneof({ weight: 4, arbitrary: fc.nat(255).map(String) }, nearLimit("255"));
  const address = fc.oneof(
    { weight: 8, arbitrary: fc.array(octet, { minLength: 4, maxLength: 4 }) },
    fc.array(octet, { maxLength: 5 }),
  );
  const administrator = fc.oneof(
    number,
    address.map((octets) => octets.join(".")),
    fc.tuple(fc.constantFrom("0", "0", "0", "1", "2"), number).map((parts) => parts.join(":")),
  );
  const samples = fc.sample(
    fc.tuple(administrator, number).map((parts) => parts.join(":")),
    { seed: 4364, numRuns: 30_000 },
  );

  test("are those of the route distinguisher, and accept the same values", () => {
    const spelling = (type: TypeSpec & { kind: "string" }) => JSON.stringify(type.patterns?.map(({ xsd }) => xsd));
    const pairs = new Map<string, [TypeSpec, TypeSpec]>();
    for (const path of shared) {
      const [left, right] = [ours.get(path)!, theirs.get(path)!];
      if (!("type" in left && "type" in right)) continue;
      stringTypes(right.type).forEach((their, index) => {
        const our = stringTypes(left.type)[index]!;
        if (spelling(our) !== spelling(their) && !path.endsWith(SET_MED)) pairs.set(our.typedefs![0]!, [our, their]);
      });
    }
    expect([...pairs.keys()]).toEqual(["bgp-types:rd-two-octet-as", "bgp-types:rd-ipv4", "bgp-types:rd-as"]);
    for (const [our, their] of pairs.values()) {
      expect(samples.filter((sample) => accepts(our, sample) !== accepts(their, sample))).toEqual([]);
      expect(samples.filter((sample) => accepts(our, sample)).length).toBeGreaterThan(1000);
    }
  });
});
