import { codeList, textOfCodes } from "../../yang/text.js";
import { toHex } from "../hex.js";
import { ipv4Length, parseIpv4, putIpv4 } from "../octets/address.js";
import { type Reader, u16At, u32At } from "../octets/reader.js";
import { COLON, digitCount, putDigits, ZERO } from "../octets/text.js";
import type { Writer } from "../octets/writer.js";

export const RD_SIZE = 8;
const MEMBER = "route-distinguisher";
const TWO_OCTET_AS = 0;
const IPV4 = 1;
const FOUR_OCTET_AS = 2;
const TYPE_NAMES = ["type 0", "type 1", "type 2"];
const RAW_PREFIX = "raw:";
const RAW = /^raw:[0-9a-fA-F]{16}$/;

export const ALL_ZEROS = "0:0:0";
export const ALL_ONES = "raw:ffffffffffffffff";

export function readRouteDistinguisher(reader: Reader): string {
  const at = reader.take(RD_SIZE, "route distinguisher");
  if (reader.skipsText) return "";
  const text = reader.note(at, "route distinguisher", formatRouteDistinguisher(reader.bytes, at));
  reader.explain(TYPE_NAMES[u16At(reader.bytes, at)]);
  return text;
}

/** Whether OpenDaylight has a text for the route distinguisher at `at`. */
export function hasKnownType(bytes: Uint8Array, at: number): boolean {
  return u16At(bytes, at) <= FOUR_OCTET_AS;
}

export function formatRouteDistinguisher(bytes: Uint8Array, at: number): string {
  switch (u16At(bytes, at)) {
    case TWO_OCTET_AS:
      return formatNumbers("0:", u16At(bytes, at + 2), u32At(bytes, at + 4));
    case IPV4:
      return formatAddressAndNumber(bytes, at + 2, u16At(bytes, at + 6));
    case FOUR_OCTET_AS:
      return formatNumbers("", u32At(bytes, at + 2), u16At(bytes, at + 6));
    default:
      return RAW_PREFIX + toHex(bytes, at, at + RD_SIZE);
  }
}

function formatNumbers(prefix: string, as: number, number: number): string {
  const colonAt = prefix.length + digitCount(as);
  const codes = codeList(colonAt + 1 + digitCount(number));
  for (let at = 0; at < prefix.length; at++) codes[at] = prefix.charCodeAt(at);
  putDigits(codes, colonAt, as);
  codes[colonAt] = COLON;
  putDigits(codes, codes.length, number);
  return textOfCodes(codes);
}

function formatAddressAndNumber(bytes: Uint8Array, at: number, number: number): string {
  const colonAt = ipv4Length(bytes, at);
  const codes = codeList(colonAt + 1 + digitCount(number));
  putIpv4(codes, bytes, at);
  codes[colonAt] = COLON;
  putDigits(codes, codes.length, number);
  return textOfCodes(codes);
}

export function writeRouteDistinguisher(writer: Writer, text: string | undefined): void {
  if (text !== undefined && (writeKnownType(writer, text) || writeRaw(writer, text))) return;
  writer.refuse(text, "a route distinguisher: 0:AS:number, address:number or AS:number", MEMBER);
}

function writeKnownType(writer: Writer, text: string): boolean {
  const first = colonFrom(text, 0);
  const second = colonFrom(text, first + 1);
  if (second >= 0) {
    const as = decimal(text, first + 1, second, 0xffff);
    const number = decimal(text, second + 1, text.length, 0xffffffff);
    if (first !== 1 || text.charCodeAt(0) !== ZERO || as < 0 || number < 0) return false;
    writer.u16(TWO_OCTET_AS);
    writer.u16(as);
    writer.u32(number);
    return true;
  }
  const address = parseIpv4(text, first);
  const administrator = address < 0 ? decimal(text, 0, first, 0xffffffff) : address;
  const number = decimal(text, first + 1, text.length, 0xffff);
  if (administrator < 0 || number < 0) return false;
  writer.u16(address < 0 ? FOUR_OCTET_AS : IPV4);
  writer.u32(administrator);
  writer.u16(number);
  return true;
}

/** As `indexOf`, whose call costs more than this loop on text so short. */
function colonFrom(text: string, start: number): number {
  for (let at = start; at < text.length; at++) if (text.charCodeAt(at) === COLON) return at;
  return -1;
}

function writeRaw(writer: Writer, text: string): boolean {
  if (!RAW.test(text)) return false;
  writer.u32(Number.parseInt(text.slice(-16, -8), 16));
  writer.u32(Number.parseInt(text.slice(-8), 16));
  return true;
}

/** Whether this is `AS:number` with a two-octet AS, which most routers take for type 0. */
export function looksLikeTypeZero(text: string): boolean {
  const colon = text.indexOf(":");
  return decimal(text, 0, colon, 0xffff) >= 0 && !text.includes(":", colon + 1);
}

/** The number in `text[start..end)`, or -1 when there is none or it is above `largest`. */
function decimal(text: string, start: number, end: number, largest: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return start < end && value <= largest ? value : -1;
}
