import type { RouteFamily } from "./model.js";

/** `odl` writes what OpenDaylight reads where that differs from the RFCs. */
export type Dialect = "rfc" | "odl";

export const STANDARD_MAX_SIZE = 4096;
export const EXTENDED_MAX_SIZE = 65535;

/** What two speakers agreed for one direction of their session. */
export interface SessionOptions {
  /** The families whose routes carry a path identifier; `true` means all. */
  readonly addPath?: boolean | readonly RouteFamily[];
  /** Left out, the encoder writes four octets and the decoder takes the size that fits. */
  readonly fourOctetAs?: boolean;
  /** The largest message. Left out, it is 4096 when encoding and 65535 when decoding. */
  readonly maxSize?: number;
  /** The peer is in another AS, so attributes that are for internal use are discarded. */
  readonly external?: boolean;
}

export interface EncodeOptions extends SessionOptions {
  readonly dialect?: Dialect;
}

export interface DecodeOptions extends SessionOptions {
  /** With `odl`, routes may lack the path identifiers that were agreed, as OpenDaylight's do. */
  readonly dialect?: Dialect;
  /** Reads only the RFC forms. By default OpenDaylight's forms and zero-padded wildcards are read too. */
  readonly strict?: boolean;
  /** Receives each field that was read, in order of offset, even when decoding then fails. */
  readonly fields?: Field[];
}

/** Asks for the routes of these families in place of MCAST-VPN's. */
export interface FamilyOption<Of extends RouteFamily> {
  readonly families: readonly Of[];
}

/** One field of a message, explained. */
export interface Field {
  readonly offset: number;
  readonly length: number;
  /** 0 in the message, 1 in an attribute or capability, 2 in a route. */
  readonly depth: number;
  readonly label: string;
  readonly value: string;
}

export function hasPathIds({ addPath = false }: SessionOptions, family: RouteFamily): boolean {
  return typeof addPath === "boolean" ? addPath : addPath.includes(family);
}

/** Throws for a dialect that is neither, which only a caller without types can give. */
export function isOdl(options: EncodeOptions | DecodeOptions): boolean {
  const dialect = options.dialect ?? "rfc";
  if (dialect !== "rfc" && dialect !== "odl") throw new RangeError('The dialect must be "rfc" or "odl"');
  return dialect === "odl";
}
