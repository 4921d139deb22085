// A route as XML and as the bytes of an UPDATE.
import { model } from "../../generated/model.js";
import { decodeMessage } from "../../runtime/bgp/decode.js";
import { encodeAnnouncements } from "../../runtime/bgp/encode.js";
import { FAMILY, ROUTE_FAMILIES } from "../../runtime/bgp/families.js";
import { toHex } from "../../runtime/bgp/hex.js";
import type { Field } from "../../runtime/bgp/options.js";
import type { SeenRoute } from "../../runtime/mvpn/analysis/seen-routes.js";
import { writeXml } from "../../runtime/yang/payloads.js";

export function xmlOf({ family, route }: SeenRoute): string {
  const { container, list } = FAMILY[family];
  const node = model.node(`/bgp-rib:application-rib/tables/${container}`);
  return [...writeXml(node, { [list]: [route] }, { indent: 2 })].join("");
}

export function fieldsOf({ family, route }: SeenRoute): (Field & { readonly hex: string })[] {
  const [bytes] = encodeAnnouncements(family, [route]) as [Uint8Array];
  const fields: Field[] = [];
  decodeMessage(bytes, { fields, families: ROUTE_FAMILIES });
  return fields.map((field) => ({
    ...field,
    hex: toHex(bytes, field.offset, field.offset + field.length).replace(/.{8}(?!$)/g, "$& "),
  }));
}
