import { describe, expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { convert, Ipv4Route, ValidationError, validate } from "../../runtime/index.js";
import { peerGroupPath } from "../../runtime/odl/dialect.js";
import { formatPath, formatUrlPath, parseUrl } from "../../runtime/yang/paths.js";
import { route } from "../bench/workload.js";

const TABLE = "bgp-types:ipv4-address-family/bgp-mvpn:mcast-vpn-subsequent-address-family";
const ROUTES = `/restconf/config/bgp-rib:application-rib/10.0.0.1/tables/${TABLE}/bgp-mvpn-ipv4:mvpn-routes-ipv4`;
const ROUTES_8040 = `/restconf/data/bgp-rib:application-rib=10.0.0.1/tables=${TABLE.replace("/", ",")}/bgp-mvpn-ipv4:mvpn-routes-ipv4`;
const ROOT = "bgp-mvpn-ipv4:mvpn-route";
const NEIGHBOR = "bgp-openconfig-extensions:neighbor";
const payload = (changes = {}) => ({ [ROOT]: [{ ...route(0), ...changes }] });
const attributes = (more) => payload({ attributes: { ...route(0).attributes, ...more } });
const neighbor = (more) => ({ [NEIGHBOR]: [{ "neighbor-address": "192.0.2.1", ...more }] });
const community = (base64) => ({
  "extended-communities": [
    { "route-target-extended-community": { "global-administrator": 1, "local-administrator": base64 } },
  ],
});
const family = "bgp-openconfig-extensions:IPV4-MCAST-VPN";
const xml = Ipv4Route.toXml(route(0), { indent: 0 });

describe("OpenDaylight's dialect", () => {
  test.each([
    [
      "keys out of place",
      xml.replace("<route-key>r0</route-key>", "").replace("</mvpn-route>", "<route-key>r0</route-key>$&"),
      payload(),
      0,
    ],
    ["no namespace", xml.replace(/ xmlns="[^"]*"/, ""), payload(), 1],
    ["white space around a boolean", xml.replace(">false<", "> false\n<"), payload(), 0],
    ["no module name", { "mvpn-route": [route(0)] }, payload(), 1],
    ["an object for a list", { [ROOT]: route(0) }, payload(), 1],
    ["a quoted number", payload({ "path-id": "0" }), payload(), 1],
    ["stray base64 bits", attributes(community("AAAAAR==")), attributes(community("AAAAAQ==")), 1],
    ["an AS twice in a path", attributes({ "as-path": { segments: [{ "as-sequence": [1, 1] }] } }), undefined, 0],
    ["mvpn-routes", { "bgp-mvpn-ipv4:mvpn-routes": {} }, { "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} }, 1],
  ])("%s is normalised, and refused when strict", (_, given, standard = given, warnings) => {
    expect(JSON.parse(convert(given, "json"))).toEqual(standard);
    expect(validate(given).diagnostics.filter(({ tag }) => tag === "dialect")).toHaveLength(warnings);
    expect(validate(given, { strict: true }).valid).toBe(false);
  });

  test("a key needs no config leaf, and a conversion adds none", () => {
    const given = neighbor({ "afi-safis": { "afi-safi": [{ "afi-safi-name": family }] } });
    expect(JSON.parse(convert(given, "json"))).toEqual(given);
    expect([validate(given).diagnostics, validate(given, { strict: true }).valid]).toEqual([[], false]);
  });

  test.each([
    [100, "AAAAZA=="],
    ["1000", "AAAD6A=="],
  ])("the number %j in a local-administrator is told its base64", (number, suggestion) => {
    expect(validate(attributes(community(number))).diagnostics).toMatchObject([{ severity: "error", suggestion }]);
  });

  test("a peer group is named plainly or by its path, and only application-peers needs no definition", () => {
    const speaker = (group) => {
      const bgp = {
        neighbors: { neighbor: [{ "neighbor-address": "192.0.2.1", config: { "peer-group": group } }] },
        "peer-groups": { "peer-group": [{ "peer-group-name": "pes" }] },
      };
      return {
        "openconfig-network-instance:protocol": [
          { identifier: "openconfig-policy-types:BGP", name: "a", "bgp-openconfig-extensions:bgp": bgp },
        ],
      };
    };
    const long = '/bgp/neighbors/neighbor/bgp/peer-groups/peer-group[peer-group-name="pes"]';
    for (const group of [long, "pes"])
      expect(JSON.parse(convert(convert(speaker(group), "xml"), "json"))).toEqual(speaker(group));
    const messages = (group) => validate(speaker(group)).diagnostics.map(({ message }) => message);
    const advice = [`OpenDaylight finds a peer-group only by its path; write ${long}`];
    expect([long, "application-peers", "pes", long.replaceAll('"', "'")].map(messages)).toEqual([
      [],
      [],
      advice,
      advice,
    ]);
    expect(validate(speaker(long.replace("pes", "others"))).valid).toBe(false);
    expect(["application-peers", "others"].map((group) => validate(speaker(group)).valid)).toEqual([true, false]);
    expect(validate(speaker("application-peers"), { strict: true }).valid).toBe(false);
  });
});

describe("URLs", () => {
  const pathOf = (url, options?) => formatPath(parseUrl(model, url, options).path);

  test.each([
    ROUTES,
    `http://localhost:8181${ROUTES}/?depth=1`,
    ROUTES.replace("-ipv4:mvpn-routes-ipv4", "-ipv4:mvpn-routes"),
    ROUTES.replace("bgp-rib:", "").replace("/tables", "/bgp-rib:tables"),
    ROUTES.replace("ipv4-address", "ipv6-address"),
    ROUTES_8040.replace("/restconf", "/rests").replace("types:", "types%3A"),
  ])("form %# is the standard one, unless strict", (url) => {
    expect(pathOf(url)).toBe(pathOf(ROUTES_8040, { strict: true }));
    expect(() => pathOf(url, { strict: true })).toThrow(ValidationError);
  });

  test.each(["rfc8040", "draft"] as const)("keys with reserved characters survive the %s style", (style) => {
    const { path } = parseUrl(model, `${ROUTES_8040}/mvpn-route=a%2Fb+c%3D%2C,00`);
    expect(path.at(-1)?.keys).toEqual(["a/b+c=,", 0]);
    expect(
      parseUrl(model, `/restconf/${style === "draft" ? "config" : "data"}${formatUrlPath(path, style)}`).path,
    ).toEqual(path);
  });

  test.each([
    [`${ROUTES_8040}/mvpn-rout`, /did you mean "mvpn-route"/],
    [`${ROUTES_8040}/mvpn-route=a`, /takes the keys route-key, path-id/],
    [`${ROUTES_8040}/mvpn-route=a,x`, /"path-id" in the URL/],
    [`${ROUTES_8040}/mvpn-route/attributes`, /needs its keys/],
    [`${ROUTES_8040}/mvpn-route=%zz,0`, /percent-encoded/],
    ["/api/routes", /no RESTCONF URL/],
  ])("bad URL %# is refused", (url, cause) => expect(() => pathOf(url)).toThrow(cause));

  test.each([
    ["POST", ROUTES, payload(), undefined],
    ["PUT", `${ROUTES}/mvpn-route/r0/0`, payload(), undefined],
    ["PATCH", `${ROUTES}/mvpn-route/r0/0`, { [ROOT]: [{ "route-key": "r0", "path-id": 0 }] }, undefined],
    ["PUT", ROUTES, payload(), /not its child/],
    ["POST", `${ROUTES}/mvpn-route/r0/0`, payload(), /use PUT/],
    ["POST", ROUTES, { [ROOT]: [route(0), route(1)] }, /one entry/],
    ["POST", ROUTES, { "bgp-mvpn-ipv6:mvpn-route": [route(0)] }, /is not in "bgp-mvpn-ipv6"/],
    ["PUT", `${ROUTES}/mvpn-route/r1/0`, payload(), /"r0" in the body but "r1" in the URL/],
    ["PUT", `${ROUTES}/mvpn-route/r0/0/path-id`, { "bgp-mvpn-ipv4:path-id": 1 }, /in the body but/],
    ["PUT", "/restconf/data/bgp-rib:bgp-rib/rib=a", { "bgp-rib:rib": [{ id: "a" }] }, /state data/],
  ] as const)("request %#: a %s is held to its URL", (method, url, body, cause) => {
    const errors = validate(body, { url, method }).diagnostics.filter(({ severity }) => severity === "error");
    expect(errors.map(({ message }) => message)).toEqual(cause ? [expect.stringMatching(cause)] : []);
  });
});

test("a root that is checked differently in different places asks for a URL", () => {
  const { diagnostics } = validate({ "bgp-openconfig-extensions:config": { "peer-as": 1 } });
  expect(diagnostics).toMatchObject([
    { tag: "ambiguous-root", message: expect.stringMatching(/--url.*neighbor\/config \(valid there\)/) },
  ]);
});

describe("a binding", () => {
  test("round-trips a value through both encodings", () => {
    expect(Ipv4Route.fromXml(Ipv4Route.toXml(route(3)))).toEqual(route(3));
    expect(Ipv4Route.fromJson(Ipv4Route.toJson(route(3)))).toEqual(route(3));
  });

  test("refuses to read or write what is not valid", () => {
    expect(() => Ipv4Route.toXml({ ...route(0), "path-id": -1 })).toThrow(/path-id: -1 is not valid/);
    expect(() => Ipv4Route.fromJson({ [ROOT]: [route(0), route(1)] })).toThrow(/one entry/);
    expect(() => Ipv4Route.fromJson(neighbor({}))).toThrow(ValidationError);
    expect(() => Ipv4Route.fromJson({ "route-key": "a" })).toThrow(`wrap it in "${ROOT}"`);
    for (const value of [undefined, null, [], "route"]) expect(Ipv4Route.validate(value).valid).toBe(false);
  });

  test("warns of a route that has no BGP encoding", () => {
    const unencodable = { ...route(0), attributes: { ...route(0).attributes, "extended-communities": [{}] } };
    const errors = validate({ [ROOT]: [unencodable] }).diagnostics.filter(({ severity }) => severity === "error");
    expect(errors).not.toEqual([]);
    expect(Ipv4Route.validate(unencodable)).toMatchObject({
      valid: true,
      diagnostics: errors.map((error) => ({ ...error, severity: "warning" })),
    });
    expect(Ipv4Route.validate(route(0)).diagnostics).toEqual([]);
  });

  test("hands over warnings", () => {
    const warnings = [];
    Ipv4Route.fromJson(payload({ "path-id": "0" }), { onWarning: (warning) => warnings.push(warning.tag) });
    expect(warnings).toEqual(["dialect"]);
  });
});

describe("finding a payload's place", () => {
  const messages = (given, options = {}) => validate(given, options).diagnostics.map(({ message }) => message);

  test("a root that holds nodes is not taken for a leaf of the same name", () => {
    const group = { "bgp-openconfig-extensions:peer-group": [{ "peer-group-name": "pes" }] };
    expect(messages(group)).toEqual([]);
    expect(messages(convert(group, "xml"))).toEqual([]);
  });

  test.each([[`<config>${xml}</config>`], [`<data>${xml}</data>`], [{ data: payload() }]])(
    "a wrapper with no namespace is taken off a fragment",
    (given) => expect(JSON.parse(convert(given, "json"))).toEqual(payload()),
  );

  test("a root with no module is looked for in routing policy last", () => {
    expect(validate({ neighbor: [{ "neighbor-address": "192.0.2.1" }] }).valid).toBe(true);
  });

  test("a config container is no wrapper", () => {
    expect(messages({ config: { "bgp-openconfig-extensions:peer-group": "pes" } })).toEqual([
      expect.stringMatching(/^"config" has different rules/),
    ]);
  });

  test("what follows an empty wrapper is not ignored", () => {
    const reply = '<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><data/><rpc-error/></rpc-reply>';
    expect(messages(reply)).toEqual([`"rpc-error" stands outside the payload's wrapper`]);
  });

  test("when strict, an old name is refused with the right ones", () => {
    expect(messages({ "bgp-mvpn-ipv4:mvpn-routes": {} }, { strict: true })).toEqual([
      'the model has no node "mvpn-routes"; write mvpn-routes-ipv4 or mvpn-routes-ipv6',
    ]);
  });

  test("zero bytes are not an empty payload", () => {
    expect(messages(new Uint8Array(8))).toEqual([expect.stringContaining("neither XML")]);
  });
});

test.each([[{}], [{ [ROOT]: [] }]])("%j, which holds no data, is still a document in XML", (given) => {
  expect(JSON.parse(convert(convert(given, "xml"), "json"))).toEqual({});
});

test("long lists in XML are kept for conversion and for their references", () => {
  const entry = (index) => ({
    "neighbor-address": `10.0.${index >> 8}.${index & 255}`,
    config: { "peer-group": peerGroupPath("pes") },
  });
  const neighbors = { neighbor: Array.from({ length: 600 }, (_, index) => entry(index)) };
  const bgp = {
    "bgp-openconfig-extensions:bgp": { neighbors, "peer-groups": { "peer-group": [{ "peer-group-name": "pes" }] } },
  };
  const text = convert(bgp, "xml");
  expect(JSON.parse(convert(text, "json"))).toEqual(JSON.parse(convert(bgp, "json")));
  const { diagnostics } = validate(text.replace('"pes"', '"other"'));
  expect(diagnostics).toMatchObject([{ tag: "data-missing", value: peerGroupPath("other") }]);
});

test("an option's value counts in either case, and an unknown one is refused", () => {
  const state = { "bgp-rib:bgp-rib": { rib: [{ id: "a" }] } };
  const isValid = (options) => validate(state, options).valid;
  expect([{}, { type: "Config" }, { url: "/rests/data", method: "put" }].map(isValid)).toEqual([true, false, false]);
  expect(convert(state, "JSON" as any)).toBe(convert(state, "json"));
  expect(() => isValid({ type: "cfg" })).toThrow("The type must be config, data, edit or partial");
  expect(() => isValid({ url: "/rests/data", method: "PUTT" })).toThrow(RangeError);
  expect(() => convert(state, "yaml" as any)).toThrow("The encoding must be json or xml");
  expect(() => Ipv4Route.validate(route(0), { type: "cfg" as any })).toThrow(RangeError);
});

test.each(["json", "xml"] as const)("a route with a long list is checked for its encoding in %s", (encoding) => {
  const communities = Array.from({ length: 2500 }, (_, semantics) => ({ "as-number": 64500, semantics }));
  const { diagnostics } = validate(convert(attributes({ communities }), encoding));
  expect(diagnostics.map(({ message }) => message)).toContainEqual(expect.stringContaining("extended messages"));
});

test("a route that may be partial is counted as not checked for its encoding", () => {
  expect([validate(payload()).unchecked, validate(payload(), { type: "partial" }).unchecked]).toEqual([0, 1]);
});
