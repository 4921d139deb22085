import { expect } from "vitest";
import { convert, validate } from "../../../runtime/payloads.js";
import { modelOf } from "../../support/model.js";

export const NETCONF = "urn:ietf:params:xml:ns:netconf:base:1.0";

export const model = modelOf(
  `identity size; identity small { base size; }
  container shop {
    leaf-list queue { type uint8; ordered-by user; }
    list shelf { key id; leaf id { type uint8; } }
    list item {
      key name; ordered-by user;
      leaf name { type string; }
      leaf size { type identityref { base size; } mandatory true; }
      leaf price { type uint8 { range 1..99; } default 5; }
      leaf sold { type empty; }
      leaf shelf { type leafref { path /shop/shelf/id; } }
      choice wrap { leaf paper { type uint8; } leaf foil { type uint8; } }
      container stock { config false; leaf count { type uint8; mandatory true; } leaf note { type string; } }
      action order { input { leaf count { type uint8; mandatory true; } } }
      notification gone { leaf days { type uint8; } }
    }
  }
  rpc close { input { leaf hour { type uint8; } } }`,
  {
    mall: `module mall { yang-version 1.1; namespace "urn:mall"; prefix mall; import ietf-yang-schema-mount { prefix mnt; }
      container mall { anydata parcel; anyxml letter; list unit { key id; leaf id { type string; } container root { mnt:mount-point "unit"; } } } }`,
    "ietf-yang-schema-mount": `module ietf-yang-schema-mount { yang-version 1.1; prefix mnt;
      namespace "urn:ietf:params:xml:ns:yang:ietf-yang-schema-mount"; extension mount-point { argument label; } }`,
  },
);

export const shop = (content) => `<shop xmlns="urn:m">${content}</shop>`;
export const item = (content = "<size>small</size>", attributes = "") =>
  `<item${attributes}><name>12</name>${content}</item>`;
export const jsonShop = (more = {}) => ({ "m:shop": { item: [{ name: "12", size: "m:small", ...more }] } });
export const reply = (content) => `<rpc-reply xmlns="${NETCONF}" message-id="1">${content}</rpc-reply>`;
export const rpc = (content) => `<rpc xmlns="${NETCONF}" message-id="1">${content}</rpc>`;

const asText = (payload) =>
  typeof payload === "string" || payload instanceof Uint8Array ? payload : JSON.stringify(payload, null, 1);
export const check = (payload, options = {}) => validate(asText(payload), { model, ...options });
export const toJson = (payload, options = {}) => JSON.parse(convert(asText(payload), "json", { model, ...options }));
export const toXml = (payload, options = {}) => convert(asText(payload), "xml", { model, ...options });

/** The messages of one severity. */
export const said = (severity, payload, options = {}) =>
  check(payload, options)
    .diagnostics.filter((each) => each.severity === severity)
    .map(({ message }) => message);

/** With no cause the payload is valid; with one, that is its only error. */
export function expectResult(payload, cause?: RegExp, options = {}) {
  expect(said("error", payload, options)).toEqual(cause ? [expect.stringMatching(cause)] : []);
}

export function expectRoundTrip(payload, json, options = {}) {
  expect(toJson(payload, options)).toEqual(json);
  expect(toJson(toXml(json, options), options)).toEqual(json);
}
