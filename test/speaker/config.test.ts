import { describe, expect, test } from "vitest";
import { reviewConfig } from "../../runtime/speaker/config/review.js";
import { readNeighbors } from "../../runtime/speaker/config/settings.js";
import { canonicalAddress, sourceAddress, whyOutOfReach } from "../../runtime/speaker/sockets/addresses.js";
import { bgpOf, CLIENT, configOf, families, IPV4, IPV6, NETWORKS, passive } from "./support/config.js";

const A = "127.0.0.2";
const settingsOf = (neighbor: object, tree = {}) =>
  readNeighbors(bgpOf(configOf([{ "neighbor-address": A, ...neighbor }], tree)));

describe("settings", () => {
  test("a bare neighbor is internal, active, and has the speaker's families; an application peer is none", () => {
    expect(settingsOf({})).toMatchObject([
      {
        expectedAs: 65000,
        passive: false,
        remotePort: 179,
        retry: { first: 1, longest: 30 },
        open: { holdTime: 90 },
        policy: {
          role: "ibgp",
          dialect: "rfc",
          clusterId: "10.0.0.1",
          families: [{ family: "ipv4" }, { family: "ipv6" }],
        },
      },
    ]);
  });

  test("each leaf comes from the neighbor, else from its group", () => {
    const group = {
      "peer-group-name": "pes",
      config: { "yangcast-speaker:dialect": "odl" },
      timers: { config: { "hold-time": "9", "connect-retry": "5" } },
      transport: { config: { "passive-mode": true, "remote-port": 1790 } },
      ...CLIENT,
      ...families([IPV4, { receive: true, "send-max": 3 }]),
    };
    const neighbor = {
      config: { "peer-group": "pes" },
      timers: { config: { "hold-time": "12" } },
      transport: { config: { "passive-mode": false } },
      ...families([IPV4, { "send-max": 0 }]),
    };
    expect(settingsOf(neighbor, { groups: [group] })[0]).toMatchObject({
      passive: false,
      remotePort: 1790,
      retry: { first: 5, longest: 5 },
      open: { holdTime: 12 },
      policy: {
        role: "rr-client",
        dialect: "odl",
        families: [{ family: "ipv4", receivesPaths: true, sendMax: Infinity }],
      },
    });
  });

  test.each([
    [families(IPV6), ["ipv6"]],
    [families([IPV4, { config: { enabled: false } }], IPV6), ["ipv6"]],
    [families("openconfig-bgp-types:IPV4-UNICAST"), []],
  ])("%j gives the families %j", (neighbor, expected) => {
    expect(settingsOf(neighbor)[0].policy.families.map(({ family }) => family)).toEqual(expected);
  });

  test("a speaker without a router id can have no session", () => {
    expect(settingsOf({}, { global: { "router-id": undefined } })[0].defect).toMatch(/set global\/config\/router-id/);
  });
});

describe("review", () => {
  const review = (neighbor: object) =>
    reviewConfig(configOf([passive(A, neighbor)])).map(({ path, refusal }) => [path.split(`'${A}']/`)[1], refusal]);

  test("what is acted on is not mentioned", () => {
    const config = { "peer-as": 1, description: "", "yangcast-speaker:prefix-limit": 1 };
    expect(review({ config, ...CLIENT, ...families([IPV4, { receive: true }]) })).toEqual([]);
  });

  test.each([
    [{ timers: { config: { "hold-time": "2" } } }, "timers/config/hold-time", "invalid-value"],
    [{ timers: { config: { "hold-time": "65536" } } }, "timers/config/hold-time", "invalid-value"],
    [{ timers: { config: { "connect-retry": "0" } } }, "timers/config/connect-retry", "invalid-value"],
    [{ transport: { config: { "local-address": "eth0" } } }, "transport/config/local-address", undefined],
    [{ "ebgp-multihop": { config: { enabled: true } } }, "ebgp-multihop/config/enabled", undefined],
    [{ "apply-policy": { config: { "import-policy": ["a", "b"] } } }, "apply-policy/config/import-policy", undefined],
    [
      families("openconfig-bgp-types:IPV4-UNICAST"),
      "afi-safis/afi-safi[afi-safi-name='openconfig-bgp-types:IPV4-UNICAST']",
      undefined,
    ],
  ])("%j is reported at %s", (neighbor, path, refusal) => {
    expect(review(neighbor)).toEqual([[path, refusal]]);
  });

  test("two speakers cannot share a name", () => {
    const config: any = configOf([]);
    const networks = config[NETWORKS]["network-instance"];
    networks.push({ ...networks[0], name: "other" });
    expect(reviewConfig(config)).toMatchObject([{ refusal: "invalid-value" }]);
  });
});

describe("addresses", () => {
  test("each has one spelling", () => {
    const spellings = ["::ffff:127.0.0.2", "0:0:0:0:0:0:0:1", "FE80::0:1%eth0", "10.0.0.1"];
    expect(spellings.map(canonicalAddress)).toEqual(["127.0.0.2", "::1", "fe80::1%eth0", "10.0.0.1"]);
  });

  test("a speaker that is not bound to loopback connects to any address of its family", () => {
    const [v4, v6] = ["192.0.2.1", "2001:db8::1"].map((address) => ({ address, passive: false }));
    expect([whyOutOfReach("0.0.0.0", v4), sourceAddress("0.0.0.0", v4)]).toEqual([undefined, undefined]);
    expect([whyOutOfReach("192.0.2.2", v4), sourceAddress("192.0.2.2", v4)]).toEqual([undefined, "192.0.2.2"]);
    expect(whyOutOfReach("192.0.2.2", v6)).toBe("2001:db8::1 cannot be reached from 192.0.2.2");
  });
});
