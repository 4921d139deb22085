import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { typeErrors, writeSdk } from "../support/sdk.js";

/** Submodules, structures, annotations, actions, deep choices and long lists of identities. */
const IETF_SAMPLE = [
  "iana-if-type",
  "ietf-access-control-list",
  "ietf-alarms",
  "ietf-ip",
  "ietf-netconf",
  "ietf-origin",
  "ietf-ospf",
  "ietf-snmp",
  "ietf-subscribed-notifications",
  "ietf-yang-patch",
];

/** The bindings of the nodes that the guide's payloads have as roots. */
function bindingFor(sdk: any, xml: string) {
  const root = /<([\w-]+)/.exec(xml)![1]!;
  const family = xml.includes("bgp:mvpn:ipv6") ? "6" : "4";
  const mvpn = sdk[`bgpMvpnIpv${family}`];
  return {
    protocol: sdk.openconfigNetworkInstance.NetworkInstances_NetworkInstance_Protocols_Protocol,
    neighbor: sdk.bgpOpenconfigExtensions.Bgp_Neighbors_Neighbor,
    "mvpn-routes": mvpn[`MvpnRoutesIpv${family}`],
    "mvpn-route": mvpn[`MvpnRoutesIpv${family}_MvpnRoute`],
  }[root];
}

test.each(["odl-2.0.1", "odl-fluorine"])(
  "the SDK of %s compiles, and round-trips the guide's payloads",
  async (models) => {
    const folder = scratch();
    writeSdk(folder, [conformancePath("models", models)]);
    expect(typeErrors(folder)).toBe("");

    const sdk = await import(join(folder, "index.ts"));
    const names = readdirSync(conformancePath("guide/payloads"));
    expect(names).toHaveLength(30);
    for (const name of names) {
      const xml = readFileSync(conformancePath("guide/payloads", name), "utf8");
      const binding = bindingFor(sdk, xml);
      if (name.startsWith("bad-")) {
        expect(() => binding.fromXml(xml), name).toThrow(/opaque/);
        continue;
      }
      const value = binding.fromXml(xml);
      const written = binding.toXml(binding.fromJson(binding.toJson(value)));
      expect(binding.fromXml(written), name).toEqual(value);
      const leafCount = (text: string) => text.match(/>\s*[^<\s][^<]*<\//g)!.length;
      expect(leafCount(written), name).toBeGreaterThanOrEqual(leafCount(xml));
    }
  },
);

test("every valid model of the YANG cases gives an SDK that compiles", () => {
  const folder = scratch();
  const cases = readdirSync(conformancePath("yang-cases")).filter((name) => !name.startsWith("broken-"));
  expect(cases).toHaveLength(55);
  for (const name of cases) writeSdk(join(folder, name), [conformancePath("yang-cases", name)]);
  expect(typeErrors(folder)).toBe("");
});

test("a sample of IETF modules give SDKs that compile", () => {
  const folder = scratch();
  const models = conformancePath("models/ietf");
  const files = readdirSync(models).sort();
  for (const name of IETF_SAMPLE) {
    writeSdk(join(folder, name), [join(models, files.findLast((file) => file.startsWith(`${name}@`))!)]);
  }
  expect(typeErrors(folder)).toBe("");
});
