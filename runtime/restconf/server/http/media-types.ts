import { RestconfError } from "../errors.js";
import type { HttpRequest } from "./messages.js";

export const ENCODINGS = ["json", "xml"] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface MediaType {
  readonly name: string;
  readonly encoding: Encoding;
}

/** What a request's Content-Type says of its body. */
export interface BodyType extends MediaType {
  readonly isYangPatch: boolean;
  readonly charset: string | undefined;
}

interface MediaRange {
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

function inBothEncodings(...stems: string[]): MediaType[] {
  return stems.flatMap((stem) => ENCODINGS.map((encoding) => ({ name: stem + encoding, encoding })));
}

// The names with a dot are those of the RESTCONF draft, which older OpenDaylight clients send.
const DATA_TYPES: readonly MediaType[] = [
  ...inBothEncodings("application/yang-data+", "application/", "application/yang.data+"),
  { name: "text/xml", encoding: "xml" },
];
const PATCH_TYPES = inBothEncodings("application/yang-patch+", "application/yang.patch+");
const ANSWER_TYPES = [...DATA_TYPES, ...inBothEncodings("application/yang.api+", "application/yang.patch-status+")];

export const ACCEPT_PATCH = inBothEncodings("application/yang-data+", "application/yang-patch+")
  .map(({ name }) => name)
  .join(", ");

export function standardType(encoding: Encoding): MediaType {
  return { name: `application/yang-data+${encoding}`, encoding };
}

export function bodyType(request: Pick<HttpRequest, "method" | "header">): BodyType {
  const { name, parameters } = parseRange(request.header("content-type") ?? "");
  const isPatch = request.method === "PATCH";
  const type = [...DATA_TYPES, ...(isPatch ? PATCH_TYPES : [])].find((known) => known.name === name);
  if (type) return { ...type, isYangPatch: PATCH_TYPES.includes(type), charset: parameters.get("charset") };
  const reason = name === "" ? "the request has no Content-Type" : `${request.method} does not take ${name}`;
  const advice = "send application/yang-data+json, application/yang-data+xml, application/json or application/xml";
  throw RestconfError.of(415, "invalid-value", `${reason}; ${advice}`, {
    headers: isPatch ? { "accept-patch": ACCEPT_PATCH } : {},
  });
}

/** The type to answer in, if the client takes any. Left a choice, it is that of the request's body, or `usual`. */
export function answerType(request: HttpRequest, usual: Encoding): MediaType | undefined {
  const sent = /[/+](json|xml)$/.exec(parseRange(request.header("content-type") ?? "").name)?.[1] ?? usual;
  const offers = ANSWER_TYPES.toSorted((a, b) => Number(b.encoding === sent) - Number(a.encoding === sent));
  return negotiate(request, offers);
}

export function notAcceptable(offered: string): RestconfError {
  return RestconfError.of(406, "invalid-value", `the Accept header rules out what this resource comes as: ${offered}`);
}

/** The offer that Accept weighs highest. Among equals, one that it names beats a wildcard, and then the first wins. */
export function negotiate<Offer extends { readonly name: string }>(
  request: HttpRequest,
  offers: readonly Offer[],
): Offer | undefined {
  const ranges = (request.header("accept") || "*/*").split(",").map(parseRange);
  let best: { offer?: Offer; quality: number; vagueness: number } = { quality: 0, vagueness: -1 };
  for (const offer of offers) {
    const { quality, vagueness } = weigh(offer.name, ranges);
    if (quality > best.quality || (quality === best.quality && vagueness < best.vagueness)) {
      best = { offer, quality, vagueness };
    }
  }
  return best.offer;
}

function weigh(name: string, ranges: readonly MediaRange[]): { quality: number; vagueness: number } {
  for (const [vagueness, pattern] of [name, `${name.slice(0, name.indexOf("/"))}/*`, "*/*"].entries()) {
    const range = ranges.find((candidate) => candidate.name === pattern);
    if (range) return { quality: Number(range.parameters.get("q") ?? 1), vagueness };
  }
  return { quality: 0, vagueness: 0 };
}

function parseRange(text: string): MediaRange {
  const [name = "", ...parameters] = text.toLowerCase().split(";");
  const pairs = parameters.map((parameter): [string, string] => {
    const [key = "", value = ""] = parameter.split("=");
    return [key.trim(), value.trim().replaceAll('"', "")];
  });
  return { name: name.trim(), parameters: new Map(pairs) };
}
