// A network has few routers and VPNs, and they recur in route after route. Their text is made once and shared, which
// saves the memory too. Each cache has a fixed size, and a newer value takes the place of an older one.
import { encodeBase64, formatIpv6 } from "../../yang/text.js";
import { formatAddress, IPV4_SIZE } from "./address.js";

const CACHE_BITS = 12;
const CACHE_SIZE = 1 << CACHE_BITS;

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

function slotOf(word: number): number {
  return Math.imul(word, 0x9e3779b1) >>> (32 - CACHE_BITS);
}

/** The text of values of four octets. */
class WordTexts {
  private readonly words = new Int32Array(CACHE_SIZE);
  private readonly texts: string[];

  constructor(private readonly format: (bytes: Uint8Array, at: number) => string) {
    this.texts = Array<string>(CACHE_SIZE).fill(format(new Uint8Array(4), 0));
  }

  at(bytes: Uint8Array, at: number): string {
    const word = wordAt(bytes, at);
    const slot = slotOf(word);
    if (this.words[slot] !== word) {
      this.words[slot] = word;
      this.texts[slot] = this.format(bytes, at);
    }
    return this.texts[slot]!;
  }
}

const ipv4Texts = new WordTexts((bytes, at) => formatAddress(bytes, at, IPV4_SIZE));
const base64Texts = new WordTexts((bytes, at) => encodeBase64(bytes, at, at + 4));
const ipv6Words = new Int32Array(4 * CACHE_SIZE);
const ipv6Texts = Array<string>(CACHE_SIZE).fill("::");

/** As `formatAddress`, for a router's address. */
export function formatRouter(bytes: Uint8Array, at: number, size: number): string {
  return size === IPV4_SIZE ? ipv4Texts.at(bytes, at) : formatIpv6Router(bytes, at);
}

function formatIpv6Router(bytes: Uint8Array, at: number): string {
  const slot = slotOf(wordAt(bytes, at + 4) ^ wordAt(bytes, at + 12));
  let isCached = true;
  for (let index = 0; index < 4; index++) {
    const word = wordAt(bytes, at + 4 * index);
    if (ipv6Words[4 * slot + index] === word) continue;
    ipv6Words[4 * slot + index] = word;
    isCached = false;
  }
  if (!isCached) ipv6Texts[slot] = formatIpv6(bytes, at);
  return ipv6Texts[slot]!;
}

/** Base64 of a community's value. */
export function formatBinary(bytes: Uint8Array, at: number, size: number): string {
  return size === 4 ? base64Texts.at(bytes, at) : encodeBase64(bytes, at, at + size);
}
