import { quote } from "../yang/text.js";
import { peFamilyConflict } from "./attributes/conflicts.js";
import { writeRouteAttributes } from "./attributes/write.js";
import { FAMILY, isMvpnFamily } from "./families.js";
import type { AnyAttributes, AnyRoute, RouteFamily } from "./model.js";
import type { Writer } from "./octets/writer.js";

/** Writes the next hop and attributes of `route`, in their packed form. */
export function writeAttributesOf(writer: Writer, route: AnyRoute, family: RouteFamily): void {
  writer.within("attributes", route.attributes, isMvpnFamily(family) ? writeRouteAttributes : writeVpnIpAttributes);
  const conflict = route.attributes && peFamilyConflict(route, route.attributes);
  if (conflict) writer.fail(conflict.reason, "attributes", ...conflict.at);
}

function writeVpnIpAttributes(writer: Writer, attributes: AnyAttributes): void {
  writeRouteAttributes(writer, attributes, true);
}

/** Throws the first error found in `route`, if there is one. */
export function checkWritten(writer: Writer, route: AnyRoute, family: RouteFamily): void {
  if (writer.errors.length > 0) writer.check(routePath(route, family));
}

export function routePath({ "route-key": key, "path-id": pathId = 0 }: AnyRoute, family: RouteFamily = "ipv4"): string {
  const list = `/${FAMILY[family].list}`;
  return key === undefined ? list : `${list}[route-key=${quote(key)}][path-id="${pathId}"]`;
}
