// MCAST-VPN routes (RFC 6514, section 4) as the NLRI of an UPDATE.
import { encodeBase64 } from "../../yang/text.js";
import type { AnyNlri, AnyRoute } from "../model.js";
import { isSourceSpecific } from "../octets/address.js";
import { Reader } from "../octets/reader.js";
import { Writer } from "../octets/writer.js";
import type { NlriCodec, Objection } from "./codec.js";
import { readNlri } from "./read.js";
import { RouteType } from "./route-types.js";
import { writeNlri } from "./write.js";

const scratch = new Writer();

export const mvpnCodec: NlriCodec = {
  hasVpnNextHop: false,
  readRoute,
  readId(reader, pathId, withdrawn) {
    reader.skipsText = reader.fields === undefined && !isCheckedByText(reader);
    const route = readRoute(reader, pathId, withdrawn);
    reader.skipsText = false;
    return typeof route === "string" ? route : { key: route["route-key"]!, pathId, labels: undefined };
  },
  writeRoute: writeNlri,
  writeId(writer, { key }) {
    const start = writer.at;
    writer.base64(key, "route-key");
    if (writer.at - start !== 2 + writer.bytes[start + 1]!) writer.refuse(key, "one whole route", "route-key");
  },
  readKey: (reader, into) => void readNlri(reader, into),
  writeKey: writeNlri,
  packLabels: () => undefined,
};

/** Why a route may be neither sent nor accepted (RFC 6514, section 4.5). */
export function forbiddenRoute(route: AnyNlri): string | undefined {
  const group = route["source-active-a-d"]?.["multicast-group"];
  if (group === undefined || !isSourceSpecific(group)) return undefined;
  return `a Source Active route may not have the source-specific group ${group}`;
}

/** A Source Active route's group is, and the route distinguisher of a leaf in the global table. */
function isCheckedByText(reader: Reader): boolean {
  const type = reader.peek();
  return type === RouteType.SOURCE_ACTIVE || (type === RouteType.LEAF && reader.peek(2) !== RouteType.SELECTIVE);
}

function readRoute(reader: Reader, pathId: number, withdrawn: boolean): AnyRoute | Objection {
  const { at: start, tolerated } = reader;
  const type = reader.peek();
  // An empty literal has room for exactly the four members of a route.
  const route: AnyRoute = {};
  route["route-key"] = "";
  route["path-id"] = pathId;
  if (!readNlri(reader, route)) return `route type ${type} is unknown`;
  if (reader.tolerated !== tolerated) return readRoute(inRfcForm(reader, start), pathId, withdrawn);
  route["route-key"] = encodeBase64(reader.bytes, start, reader.at);
  return (withdrawn || type !== RouteType.SOURCE_ACTIVE ? undefined : forbiddenRoute(route)) ?? route;
}

/** The route just read, without padding: it has one key however a peer writes it, and is passed on in that form. */
function inRfcForm(reader: Reader, start: number): Reader {
  const again = reader.fork();
  const route: AnyNlri = {};
  again.at = start;
  readNlri(again, route, false);
  writeNlri(scratch.reset(), route);
  return new Reader(scratch.bytes, scratch.at, reader.handling, { strict: true });
}
