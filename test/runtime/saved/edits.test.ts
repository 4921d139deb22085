import { describe, expect, test } from "vitest";
import { readPayload } from "../../../runtime/yang/payloads.js";
import {
  check,
  expectResult,
  expectRoundTrip,
  item,
  jsonShop,
  model,
  NETCONF,
  rpc,
  said,
  shop,
  toJson,
  toXml,
} from "./shop.js";

const PREFIXES = `xmlns:nc="${NETCONF}" xmlns:y="urn:ietf:params:xml:ns:yang:1"`;
const bare = (content) => `<config xmlns="${NETCONF}" ${PREFIXES}>${shop(content)}</config>`;
const inRpc = (content, more = "") =>
  rpc(`<edit-config><target><running/></target>${more}${bare(content)}</edit-config>`);
const alone = (content) => shop(content).replace(">", ` ${PREFIXES}>`);
const op = (name) => ` nc:operation="${name}"`;

describe.each([
  ["in its wrapper", bare],
  ["in its RPC", inRpc],
  ["with no wrapper", alone],
])("an edit %s", (_, wrap) => {
  test.each([
    [item("", op("delete")), undefined],
    [`<item${op("delete")}/>`, /key "name" is missing/],
    [item("<price>7</price><shelf>9</shelf>", op("merge")), undefined],
    [item("<price>100</price>", op("merge")), /1 to 99/],
    [item(undefined, op("create")), undefined],
    [item("", op("create")), /mandatory leaf "size"/],
    [item("", op("replace")), /mandatory leaf "size"/],
    [item(`<price${op("remove")}/><size${op("delete")}/><sold${op("delete")}/>`), undefined],
    [item(`<price${op("merge")}/>`), /"" is not valid/],
    [item("<price/>", op("remove")), undefined],
    [item("", op("delet")), /did you mean "delete"/],
    [item(`<paper${op("delete")}/><foil>1</foil>`), undefined],
    [item(`<paper${op("merge")}>1</paper><foil>1</foil>`), /different cases/],
    [item("", op("delete")) + item(undefined, op("create")), undefined],
    [item("<stock/>", op("merge")), /state data/],
    [item("", ` y:insert="after" y:key="[name='a']"`) + '<queue y:insert="before" y:value="2">1</queue>', undefined],
    [item("", ' y:insert="after"'), /needs the attribute "key"/],
    [item("", ` y:insert="first" y:key="[name='a']"`), /needs insert="before"/],
    [item("", ` y:insert="after" y:key="[id='a']"`), /expected \[name='...'\]/],
    [item("", ' y:insert="after" y:value="a"'), /placed by the attribute "key"/],
    ['<queue y:insert="before" y:value="x">1</queue>', /"x" is not valid/],
    ['<shelf y:insert="first"><id>1</id></shelf>', /ordered by the user/],
    [item(undefined, ' operation="delete"'), /no namespace.*netconf:base:1.0/],
    [
      item(undefined, ' xmlns:x="urn:netconf" x:operation="delete"'),
      /in the namespace "urn:netconf".*netconf:base:1.0/,
    ],
    [item(undefined, ' nc:operaton="delete"'), /did you mean "ietf-netconf:operation"/],
  ])("%s", (content, cause) => {
    expectResult(wrap(content), cause);
    expectResult(wrap(content), cause, { strict: true });
  });
});

test("a merge needs no mandatory nodes; outside its RPC a warning says that it was taken for one", () => {
  expect(check(inRpc(item(""))).diagnostics).toEqual([]);
  expect(check(shop(item("")), { type: "edit" }).diagnostics).toEqual([]);
  expect(check(bare(item("")))).toMatchObject({ valid: true, diagnostics: [{ tag: "assumed-type" }] });
  expect(check(`<config>${shop(item(""))}</config>`)).toMatchObject({
    valid: true,
    diagnostics: [{ tag: "assumed-type" }],
  });
  for (const wrap of [bare, inRpc]) expectResult(wrap(item("")), /mandatory leaf/, { type: "config" });
  expectResult(shop(item("")), /mandatory leaf/);
});

test("a default operation of replace, and copy-config, give whole data", () => {
  expectResult(inRpc(item(""), "<default-operation>replace</default-operation>"), /mandatory leaf/);
  const copy = (content) =>
    rpc(`<copy-config><target><startup/></target><source>${bare(content)}</source></copy-config>`);
  expectResult(copy(item()));
  expectResult(copy(item("<size>small</size><shelf>1</shelf>")), /refers to nothing/);
});

test("the RPC's own parameters are checked, and a vendor's are counted as unchecked", () => {
  expectResult(inRpc(item(), "<default-operation>merg</default-operation>"), /did you mean "merge"/);
  expectResult(inRpc(item()).replace("running", "runing"), /did you mean "running"/);
  expectResult(inRpc(item()).replace("<running/>", ""), /config-target/);
  expect(check(inRpc(item(), '<with-inactive xmlns="urn:vendor"/>'))).toMatchObject({ valid: true, unchecked: 1 });
});

test("edit-data, and an RPC that has no namespace", () => {
  const editData = (content) =>
    rpc(`<edit-data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda">
    <datastore xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores">ds:running</datastore><config>${shop(content)}</config></edit-data>`);
  const plain = (content) =>
    `<rpc><edit-config><target><candidate/></target><config>${shop(content)}</config></edit-config></rpc>`;
  for (const wrap of [editData, plain]) {
    expectResult(wrap(item("")));
    expectResult(wrap(item("<price>0</price>")), /1 to 99/);
  }
});

test("an error inside the RPC has its place", () => {
  expect(check(inRpc(item("\n  <price>0</price>"))).diagnostics).toMatchObject([
    { line: 2, column: 3, path: "/ietf-netconf:edit-config/input/config/m:shop/item[name='12']/price" },
  ]);
});

test("an edit converts with its attributes, and its RPC with its parameters", () => {
  const content = item(`<size${op("remove")}/>`, ` xmlns:p="urn:m" y:insert="after" y:key="[p:name='a']"`);
  const entry = {
    name: "12",
    size: "",
    "@size": { "ietf-netconf:operation": "remove" },
    "@": { "yang:insert": "after", "yang:key": "[name='a']" },
  };
  const data = { "m:shop": { item: [entry] } };
  expectRoundTrip(bare(content), data);
  expect(toXml(data)).toContain(`yang:key="[m:name='a']"`);
  expectRoundTrip(inRpc(content), { "ietf-netconf:edit-config": { target: { running: [null] }, config: data } });
});

test("a long list is an edit too", () => {
  const entries = Array.from({ length: 600 }, (_, index) => `<item${op("delete")}><name>${index}</name></item>`);
  expect(toJson(bare(entries.join("")))["m:shop"].item).toHaveLength(600);
});

test("edit attributes are refused in a RESTCONF body, in configuration, and in what a server reads", () => {
  const body = jsonShop({ "@": { "ietf-netconf:operation": "delete" } });
  expect(said("error", body)).toEqual([]);
  expectResult(body, /belongs in a NETCONF edit/, { url: "/restconf/data/m:shop", method: "PUT" });
  expectResult(body, /belongs in a NETCONF edit/, { type: "config" });
  expect(readPayload(model, JSON.stringify(body)).valid).toBe(false);
});
