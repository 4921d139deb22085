import { AttributeCode } from "../attributes/codes.js";
import { beginAttribute, endAttribute, pendingGrowth } from "../attributes/frame.js";
import { writeVpnNextHop } from "../attributes/next-hop.js";
import { attributesStart } from "../attributes/packed.js";
import { EncodeError } from "../errors.js";
import { FAMILY } from "../families.js";
import { ATTRIBUTES_AT, beginMessage, endMessage, MessageType } from "../header.js";
import type { RouteFamily } from "../model.js";
import type { NlriCodec } from "../nlri/codec.js";
import { codecOf } from "../nlri/codecs.js";
import { Writer } from "../octets/writer.js";
import { type EncodeOptions, EXTENDED_MAX_SIZE, hasPathIds, isOdl, STANDARD_MAX_SIZE } from "../options.js";

/** How to write one kind of route: a typed one, or a key. */
export interface RouteForm<Route> {
  pathId(route: Route): number | undefined;
  write(codec: NlriCodec, writer: Writer, route: Route, withdrawn: boolean): void;
  dataPath(route: Route, family: RouteFamily): string;
}

const ATTRIBUTES_LENGTH_AT = ATTRIBUTES_AT - 2;

const writer = new Writer();

/** Fills UPDATEs of one family with routes, up to the size limit. */
export class UpdateWriter<Route> {
  readonly messages: Uint8Array[] = [];
  private readonly family: RouteFamily;
  private readonly codec: NlriCodec;
  private readonly form: RouteForm<Route>;
  private readonly pathIds: boolean;
  private readonly maxSize: number;

  constructor(family: RouteFamily, form: RouteForm<Route>, options: EncodeOptions) {
    this.family = family;
    this.codec = codecOf(family, isOdl(options));
    this.form = form;
    this.pathIds = hasPathIds(options, family);
    this.maxSize = Math.min(options.maxSize ?? STANDARD_MAX_SIZE, EXTENDED_MAX_SIZE);
  }

  /** Announces the routes with these packed attributes or, given none, withdraws them. */
  add(routes: readonly Route[], attributes?: string): this {
    if (routes.length === 0) return this;
    const { family, codec } = this;
    const trailer = attributes === undefined ? 0 : attributes.length - attributesStart(attributes);
    let routesStart = begin(family, codec, attributes);
    for (let index = 0; index < routes.length; index++) {
      const before = writer.at;
      this.writeRoute(routes[index]!, attributes === undefined);
      const size = writer.at + pendingGrowth(writer, ATTRIBUTES_AT) + trailer;
      if (size <= this.maxSize) continue;
      if (before === routesStart) {
        const reason = `the route needs a message of ${size} octets; the limit is ${this.maxSize}`;
        throw new EncodeError([], reason, this.form.dataPath(routes[index]!, family));
      }
      // The route that overflowed starts the next message.
      writer.at = before;
      this.messages.push(finish(attributes));
      routesStart = begin(family, codec, attributes);
      index--;
    }
    this.messages.push(finish(attributes));
    return this;
  }

  private writeRoute(route: Route, withdrawn: boolean): void {
    if (this.pathIds) writer.uint(this.form.pathId(route), 4, "path-id");
    this.form.write(this.codec, writer, route, withdrawn);
    if (writer.errors.length > 0) writer.check(this.form.dataPath(route, this.family));
  }
}

export function encodeEndOfRib(family: RouteFamily): Uint8Array {
  begin(family, codecOf(family), undefined);
  return finish(undefined);
}

/** The attribute with the routes goes first (RFC 7606, section 5.1). Returns the offset of its first route. */
function begin(family: RouteFamily, codec: NlriCodec, attributes: string | undefined): number {
  const { afi, safi, version } = FAMILY[family];
  beginMessage(writer, MessageType.UPDATE);
  writer.u16(0);
  writer.reserve(2);
  beginAttribute(writer, attributes === undefined ? AttributeCode.MP_UNREACH_NLRI : AttributeCode.MP_REACH_NLRI);
  writer.u16(afi);
  writer.u8(safi);
  if (attributes !== undefined) {
    if (codec.hasVpnNextHop) writeVpnNextHop(writer, attributes, version);
    else writer.appendText(attributes, 0, attributesStart(attributes));
    writer.u8(0);
  }
  return writer.at;
}

function finish(attributes: string | undefined): Uint8Array {
  const tail = attributes ?? "";
  const tailStart = attributes === undefined ? 0 : attributesStart(attributes);
  endAttribute(writer, ATTRIBUTES_AT, "routes");
  writer.setU16(ATTRIBUTES_LENGTH_AT, writer.at - ATTRIBUTES_AT + tail.length - tailStart);
  return endMessage(writer, tail, tailStart);
}
