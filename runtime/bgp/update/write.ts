import { AttributeCode } from "../attributes/codes.js";
import { beginAttribute, endAttribute, pendingGrowth } from "../attributes/frame.js";
import { attributesStart } from "../attributes/packed.js";
import { EncodeError } from "../errors.js";
import { afiOf, knownFamily, MCAST_VPN_SAFI } from "../families.js";
import { ATTRIBUTES_AT, beginMessage, endMessage, MessageType } from "../header.js";
import type { Family } from "../model.js";
import { Writer } from "../octets/writer.js";
import { EXTENDED_MAX_SIZE, hasPathIds, type SessionOptions, STANDARD_MAX_SIZE } from "../options.js";

/** How to write one kind of route: a typed one, or a key. */
export interface RouteForm<Route> {
  pathId(route: Route): number;
  write(writer: Writer, route: Route): void;
  dataPath(route: Route): string;
}

const ATTRIBUTES_LENGTH_AT = ATTRIBUTES_AT - 2;

const writer = new Writer();

/** Fills UPDATEs of one family with routes, up to the size limit. */
export class UpdateWriter<Route> {
  readonly messages: Uint8Array[] = [];
  private readonly family: Family;
  private readonly form: RouteForm<Route>;
  private readonly pathIds: boolean;
  private readonly maxSize: number;

  constructor(family: Family, form: RouteForm<Route>, options: SessionOptions) {
    this.family = knownFamily(family);
    this.form = form;
    this.pathIds = hasPathIds(options, family);
    this.maxSize = Math.min(options.maxSize ?? STANDARD_MAX_SIZE, EXTENDED_MAX_SIZE);
  }

  /** Announces the routes with these packed attributes or, given none, withdraws them. */
  add(routes: readonly Route[], attributes?: string): this {
    if (routes.length === 0) return this;
    const trailer = attributes === undefined ? 0 : attributes.length - attributesStart(attributes);
    let routesStart = begin(this.family, attributes);
    for (let index = 0; index < routes.length; index++) {
      const before = writer.at;
      this.writeRoute(routes[index]!);
      const size = writer.at + pendingGrowth(writer, ATTRIBUTES_AT) + trailer;
      if (size <= this.maxSize) continue;
      if (before === routesStart) {
        const reason = `the route needs a message of ${size} octets; the limit is ${this.maxSize}`;
        throw new EncodeError([], reason, this.form.dataPath(routes[index]!));
      }
      // The route that overflowed starts the next message.
      writer.at = before;
      this.messages.push(finish(attributes));
      routesStart = begin(this.family, attributes);
      index--;
    }
    this.messages.push(finish(attributes));
    return this;
  }

  private writeRoute(route: Route): void {
    if (this.pathIds) writer.uint(this.form.pathId(route), 4, "path-id");
    this.form.write(writer, route);
    if (writer.faults.length > 0) writer.check(this.form.dataPath(route));
  }
}

export function encodeEndOfRib(family: Family): Uint8Array {
  begin(knownFamily(family), undefined);
  return finish(undefined);
}

/** The attribute with the routes goes first (RFC 7606, section 5.1). Returns the offset of its first route. */
function begin(family: Family, attributes: string | undefined): number {
  beginMessage(writer, MessageType.UPDATE);
  writer.u16(0);
  writer.reserve(2);
  beginAttribute(writer, attributes === undefined ? AttributeCode.MP_UNREACH_NLRI : AttributeCode.MP_REACH_NLRI);
  writer.u16(afiOf(family));
  writer.u8(MCAST_VPN_SAFI);
  if (attributes !== undefined) {
    writer.appendText(attributes, 0, attributesStart(attributes));
    writer.u8(0);
  }
  return writer.at;
}

function finish(attributes: string | undefined): Uint8Array {
  endAttribute(writer, ATTRIBUTES_AT, "mvpn-route");
  if (attributes !== undefined) writer.appendText(attributes, attributesStart(attributes));
  writer.setU16(ATTRIBUTES_LENGTH_AT, writer.at - ATTRIBUTES_AT);
  return endMessage(writer);
}
