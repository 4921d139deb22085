import { expect, it } from "vitest";
import { model } from "../../../generated/model.js";
import { readPayload } from "../../../runtime/yang/payloads.js";
import { route } from "../../bench/workload.js";
import { BGP, ODL, ROUTES, routeBody, SPEAKER, tableBody, testServer } from "../../support/server.js";

async function lab() {
  const server = await testServer();
  await server.send("PUT", ROUTES, tableBody(route(0), route(1), route(2)));
  const patch = async (path: string, edits: object[], headers = {}) => {
    const edit = edits.map((each, index) => ({ "edit-id": `e${index}`, ...each }));
    const body = { "ietf-yang-patch:yang-patch": { "patch-id": "p", edit } };
    const answer = await server.send("PATCH", path, body, {
      "content-type": "application/yang-patch+json",
      ...headers,
    });
    expect(readPayload(model, answer.text, { strict: true }).valid).toBe(true);
    return { status: answer.status, ...answer.json["ietf-yang-patch:yang-patch-status"] };
  };
  return { ...server, patch, table: server.store.applicationTable("10.1.1.1", "ipv4") };
}

const at = (index: number) => `/mvpn-route=r${index},0`;

it("creates, replaces, merges, deletes and removes, in order", async () => {
  const { patch, table } = await lab();
  const replacement = { ...route(9), "route-key": "r1" };
  const answer = await patch(ROUTES, [
    { operation: "create", target: at(3), value: routeBody(route(3)) },
    { operation: "replace", target: at(1), value: routeBody(replacement) },
    { operation: "merge", target: `${at(3)}/attributes`, value: { attributes: { "local-pref": { pref: 5 } } } },
    { operation: "delete", target: at(0) },
    { operation: "remove", target: at(2) },
    { operation: "remove", target: at(8) },
  ]);
  expect(answer).toEqual({ status: 200, "patch-id": "p", ok: [null] });
  const merged = { ...route(3), attributes: { ...route(3).attributes, "local-pref": { pref: 5 } } };
  expect(new Set(table)).toEqual(new Set([replacement, merged]));
});

it("validates only the result, so a later edit may complete an earlier one", async () => {
  const { patch, table } = await lab();
  const { "intra-as-i-pmsi-a-d": nlri, ...rest } = route(7);
  const answer = await patch(ROUTES, [
    { operation: "create", target: at(7), value: routeBody(rest) },
    { operation: "create", target: `${at(7)}/intra-as-i-pmsi-a-d`, value: { "intra-as-i-pmsi-a-d": nlri } },
  ]);
  expect(answer.status).toBe(200);
  expect(table.get("r7")).toEqual(route(7));
});

it("starts a table afresh after deleting it", async () => {
  const { patch, table } = await lab();
  await patch(ROUTES, [
    { operation: "delete", target: "/" },
    { operation: "create", target: at(1), value: routeBody(route(1)) },
  ]);
  expect([...table]).toEqual([route(1)]);
});

it("takes targets in either style under a draft URL", async () => {
  const { patch, table } = await lab();
  const draft = ROUTES.replace("/rests/data", "/restconf/config").replace(/[=,]/g, "/");
  const targets = ["/mvpn-route/r0/0", at(1), "mvpn-route/r2?/0"];
  expect(
    (
      await patch(
        draft,
        targets.map((target) => ({ operation: "remove", target })),
      )
    ).status,
  ).toBe(200);
  expect([...table]).toEqual([route(2)]);
});

it("inserts and moves", async () => {
  const { send, patch } = await lab();
  await send("PUT", BGP, SPEAKER);
  const policies = `${BGP}/global/apply-policy/config`;
  const insert = (name: string) => ({
    operation: "insert",
    target: `/import-policy=${name}`,
    value: { "import-policy": [name] },
  });
  const answer = await patch(policies, [
    insert("a"),
    { ...insert("b"), where: "first" },
    { ...insert("c"), where: "after", point: "/import-policy=b" },
    { operation: "move", target: "/import-policy=b", where: "before", point: "/import-policy=a" },
    { operation: "move", target: "/import-policy=a", where: "first" },
  ]);
  expect(answer.status).toBe(200);
  expect((await send("GET", policies)).json["bgp-openconfig-extensions:config"]["import-policy"]).toEqual([
    "a",
    "c",
    "b",
  ]);
});

it.each([
  [{ operation: "create", target: at(1), value: routeBody(route(1)) }, 409, "data-exists"],
  [{ operation: "delete", target: at(8) }, 404, "data-missing"],
  [{ operation: "create", target: at(8) }, 400, "missing-element"],
  [{ operation: "create", target: at(8), value: routeBody(route(9)) }, 400, "invalid-value"],
  [{ operation: "merge", target: "/nothing", value: {} }, 400, "unknown-element"],
  [{ operation: "move", target: at(1), where: "first" }, 400, "invalid-value"],
])("blames the edit %j, and keeps none of the others", async (edit, status, tag) => {
  const { patch, table } = await lab();
  const answer = await patch(ROUTES, [{ operation: "delete", target: at(0) }, edit]);
  expect(answer).toMatchObject({
    status,
    "edit-status": { edit: [{ "edit-id": "e1", errors: { error: [{ "error-tag": tag }] } }] },
  });
  expect(table.size).toBe(3);
});

it("reports an invalid result and a failed condition for the patch as a whole", async () => {
  const { patch, table } = await lab();
  const removal = { operation: "delete", target: at(1) };
  const incomplete = await patch(ROUTES, [removal, { operation: "delete", target: `${at(0)}/intra-as-i-pmsi-a-d` }]);
  expect(incomplete).toMatchObject({
    status: 400,
    errors: { error: [{ "error-path": expect.stringContaining("r0") }] },
  });
  expect(await patch(ROUTES, [removal], { "if-match": '"old"' })).toMatchObject({ status: 412, errors: {} });
  expect(table.size).toBe(3);
});

it("edits several trees from the datastore, but no state", async () => {
  const { patch, store } = await lab();
  const relative = (path: string) => path.slice("/rests/data".length);
  const edits = [
    { operation: "create", target: relative(BGP), value: SPEAKER },
    { operation: "delete", target: relative(ROUTES) + at(0) },
  ];
  expect((await patch("/rests/data", edits)).status).toBe(200);
  expect(store.instance("pe")!.locRib("ipv4").size).toBe(2);
  expect((await patch("/rests/data", [{ operation: "remove", target: "/bgp-rib:bgp-rib/rib=pe" }])).status).toBe(400);
});

it("works in XML, with prefixes declared outside the value", async () => {
  const { send, table } = await lab();
  const body = `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch" xmlns:t="${ODL}bgp-types">
    <patch-id>x</patch-id>
    <edit><edit-id>1</edit-id><operation>merge</operation><target>${at(0)}/attributes/pmsi-tunnel</target><value>
      <pmsi-tunnel xmlns="${ODL}bgp:mvpn:ipv4"><mldp-p2mp-lsp>
        <address-family>t:ipv4-address-family</address-family><root-node-address>10.0.0.7</root-node-address>
        <opaque-value><opaque-type>1</opaque-type><opaque>00:00:00:07</opaque></opaque-value>
      </mldp-p2mp-lsp></pmsi-tunnel>
    </value></edit></yang-patch>`;
  expect(await send("PATCH", ROUTES, body, { "content-type": "application/yang-patch+xml" })).toMatchObject({
    status: 200,
    text: '<yang-patch-status xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>x</patch-id><ok/></yang-patch-status>',
  });
  expect(table.get("r0")!.attributes!["pmsi-tunnel"]).toHaveProperty(
    "mldp-p2mp-lsp.address-family",
    "bgp-types:ipv4-address-family",
  );
});

it("refuses a body that is no patch", async () => {
  const { send } = await lab();
  const headers = { "content-type": "application/yang-patch+json" };
  expect(await send("PATCH", ROUTES, tableBody(route(5)), headers)).toMatchObject({
    status: 400,
    tag: "malformed-message",
  });
  expect((await send("PATCH", ROUTES, { "ietf-yang-patch:yang-patch": {} }, headers)).status).toBe(400);
  expect((await send("PUT", ROUTES, tableBody(), headers)).status).toBe(415);
});

it("does not create the entry that its URL names", async () => {
  const { patch, table } = await lab();
  const answer = await patch(ROUTES + at(8), [{ operation: "merge", target: "/", value: routeBody(route(8)) }]);
  expect([answer.status, answer.errors.error[0]["error-tag"], table.size]).toEqual([404, "data-missing", 3]);
});

it("takes an entry's keys from its target where the value leaves them out", async () => {
  const { patch, table } = await lab();
  const { "route-key": _key, "path-id": _id, ...keyless } = route(7);
  expect((await patch(ROUTES, [{ operation: "create", target: at(7), value: routeBody(keyless) }])).status).toBe(200);
  expect(table.get("r7")).toEqual(route(7));
});

it("names the media type when a YANG Patch comes under another", async () => {
  const { send } = await lab();
  const { status, error } = await send("PATCH", ROUTES, { "ietf-yang-patch:yang-patch": { "patch-id": "p" } });
  expect([status, error["error-message"]]).toEqual([400, expect.stringContaining("application/yang-patch+json")]);
});

it("logs the route warnings of a write that took effect, up to ten", async () => {
  const { send, patch, logs } = await lab();
  const trap = (index) => ({
    ...route(0),
    "route-key": `r${index}`,
    "intra-as-i-pmsi-a-d": { "route-distinguisher": `64500:${index}`, "orig-route-ip": "10.0.0.1" },
  });
  const warnings = () => logs.splice(0).filter(({ level }) => level === 40);
  const warning = { path: expect.stringMatching(/r7.*route-distinguisher$/), msg: expect.stringContaining("type 2") };
  expect(warnings()).toEqual([]);
  await send("POST", ROUTES, routeBody(trap(7)));
  expect(warnings()).toMatchObject([warning]);
  await patch(ROUTES, [{ operation: "create", target: at(7), value: routeBody(trap(7)) }]);
  expect(warnings()).toEqual([]);
  await patch(ROUTES, [{ operation: "replace", target: at(7), value: routeBody(trap(7)) }]);
  expect(warnings()).toMatchObject([warning]);
  await send("PUT", ROUTES, tableBody(...Array.from({ length: 30 }, (_, index) => trap(index))));
  expect(warnings()).toHaveLength(11);
  // A body this large is checked ahead of its transaction.
  await send(
    "PUT",
    ROUTES,
    tableBody(...Array.from({ length: 600 }, (_, index) => (index === 7 ? trap : route)(index))),
  );
  expect(warnings()).toMatchObject([warning]);
});
