// Builds mLDP FEC elements, for provider tunnels and for customers' LSPs.
import { LSP_IDENTIFIER } from "../../bgp/fec.js";
import { toHex } from "../../bgp/hex.js";
import type { Fec, OpaqueElement } from "../../bgp/model.js";
import { bigEndian } from "./addresses.js";
import { ADDRESS, type Arguments, HEX, integerUpTo, OBJECT, textKind } from "./arguments.js";
import { MAX_UINT8, MAX_UINT16, MAX_UINT32 } from "./notation.js";
import type { FecType } from "./summary.js";

const FEC_TYPES: readonly FecType[] = ["p2mp", "mp2mp-upstream", "mp2mp-downstream"];
const FEC_TYPE = textKind("p2mp, mp2mp-upstream or mp2mp-downstream", (text) =>
  FEC_TYPES.find((type) => type === text),
);
const EXTENDED_TYPE = 0xff;

export function buildFec(options: Arguments, defaultType: FecType): Fec {
  return {
    "fec-type": options.optional("fecType", FEC_TYPE) ?? defaultType,
    "root-node-address": options.required("root", ADDRESS),
    "opaque-value": buildOpaqueValue(options),
  };
}

export function buildOpaqueValue(options: Arguments): OpaqueElement[] {
  const lspId = options.optional("lspId", integerUpTo(MAX_UINT32));
  const elements = options.list("opaque", OBJECT);
  if (lspId !== undefined) {
    if (elements) options.fail("lspId", "and opaque are two ways to give one value; give one of them");
    return [{ "opaque-type": LSP_IDENTIFIER, opaque: toHex(bigEndian(lspId, 4), 0, 4, ":") }];
  }
  if (!elements?.length) options.missing("lspId", "a number, or the elements of another value as opaque");
  return elements.map((element, index) => options.within(`opaque[${index}]`, element, buildOpaqueElement));
}

export function buildOpaqueElement(options: Arguments): OpaqueElement {
  const type = options.required("type", integerUpTo(MAX_UINT8));
  const opaque = options.required("value", HEX);
  if (type === EXTENDED_TYPE) {
    const extendedType = options.required("extendedType", integerUpTo(MAX_UINT16));
    return { "opaque-type": type, "opaque-extended-type": extendedType, opaque };
  }
  if (options.has("extendedType")) options.fail("extendedType", `goes only with the type ${EXTENDED_TYPE}`);
  return { "opaque-type": type, opaque };
}
