import {
  DecodeError,
  type DecodeOptions,
  decodeMessage,
  EncodeError,
  encodeAnnouncements,
} from "../../runtime/bgp/index.js";

export const bytes = (text: string) => new Uint8Array(Buffer.from(text.replaceAll(/\s/g, ""), "hex"));
export const hex = (data: Uint8Array) => Buffer.from(data).toString("hex");
export const squeeze = (text: string) => hex(bytes(text));
const number = (value: number, size: number) => value.toString(16).padStart(2 * size, "0");

/** `body` after its length, which has `size` octets. */
export const sized = (body: string, size = 1) => number(bytes(body).length, size) + squeeze(body);

export function message(type: number, body = "") {
  return bytes(`${"ff".repeat(16)} ${number(19 + bytes(body).length, 2)} ${number(type, 1)} ${body}`);
}

export const update = (...attributes: string[]) => message(2, `0000 ${sized(attributes.join(""), 2)}`);

export const RD = "0000 fc00 00000007";
export const INTRA_AS = `01 ${sized(`${RD} 0a000001`)}`;
export const ORIGIN = "40 01 01 00";
export const EMPTY_PATH = "40 02 00";

function multiprotocol(code: string, value: string) {
  return bytes(value).length > 255 ? `90 ${code} ${sized(value, 2)}` : `80 ${code} ${sized(value)}`;
}

export function reach(routes = INTRA_AS, nextHop = "0a000001", afi = 1) {
  return multiprotocol("0e", `${number(afi, 2)} 05 ${sized(nextHop)} 00 ${routes}`);
}

export const unreach = (routes = INTRA_AS, afi = 1) => multiprotocol("0f", `${number(afi, 2)} 05 ${routes}`);

/** An UPDATE of one plain route, with further attributes. */
export const announcing = (...attributes: string[]) => update(reach(), ORIGIN, EMPTY_PATH, ...attributes);

export const BASE_ATTRIBUTES = { "ipv4-next-hop": { global: "10.0.0.1" }, origin: { value: "igp" } };
export const INTRA_AS_NLRI = {
  "intra-as-i-pmsi-a-d": { "route-distinguisher": "0:64512:7", "orig-route-ip": "10.0.0.1" },
};

export function routeWith(attributes: object = {}, nlri: object = INTRA_AS_NLRI): any {
  return { "route-key": "r", "path-id": 0, ...nlri, attributes: { ...BASE_ATTRIBUTES, ...attributes } };
}

export function decodeUpdate(data: Uint8Array, options?: DecodeOptions) {
  const decoded = decodeMessage(data, options);
  if (decoded.type !== "update") throw new Error(`Expected an UPDATE, found ${decoded.type}.`);
  return decoded;
}

function thrown<Kind>(kind: new (...args: any[]) => Kind, work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  throw new Error(`Expected ${kind.name}.`);
}

export const decodeError = (data: Uint8Array, options?: DecodeOptions) =>
  thrown(DecodeError, () => decodeMessage(data, options));

export const encodeError = (route: any, options = {}) =>
  thrown(EncodeError, () => encodeAnnouncements("ipv4", [route], options));

/** The flags and value of each attribute of an UPDATE by code, in hex, found without the codec. */
export function attributesOf(data: Uint8Array) {
  const buffer = Buffer.from(data);
  const found: Record<number, string> = {};
  for (let at = 23; at < buffer.length; ) {
    const long = buffer[at] & 0x10;
    const start = at + (long ? 4 : 3);
    const end = start + (long ? buffer.readUInt16BE(at + 2) : buffer[at + 2]);
    found[buffer[at + 1]] = `${number(buffer[at] & 0xe0, 1)} ${buffer.toString("hex", start, end)}`;
    at = end;
  }
  return found;
}
