import { quote } from "../yang/text.js";
import { peFamilyConflict } from "./attributes/conflicts.js";
import { writeRouteAttributes } from "./attributes/write.js";
import type { AnyRoute } from "./model.js";
import type { Writer } from "./octets/writer.js";

/** Writes the next hop and attributes of `route`, in their packed form. */
export function writeAttributesOf(writer: Writer, route: AnyRoute): void {
  writer.within("attributes", route.attributes, writeRouteAttributes);
  const conflict = route.attributes && peFamilyConflict(route, route.attributes);
  if (conflict) writer.fail(conflict.reason, "attributes", ...conflict.at);
}

/** Throws the first fault found in `route`, if there is one. */
export function checkWritten(writer: Writer, route: AnyRoute): void {
  if (writer.faults.length > 0) writer.check(routePath(route));
}

export function routePath({ "route-key": key, "path-id": pathId = 0 }: AnyRoute): string {
  return key === undefined ? "/mvpn-route" : `/mvpn-route[route-key=${quote(key)}][path-id="${pathId}"]`;
}
