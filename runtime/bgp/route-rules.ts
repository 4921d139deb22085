import type { NodeRule, RuleFinding } from "../yang/payloads.js";
import type { SchemaNode } from "../yang/schema.js";
import type { AnyRoute, Family } from "./model.js";
import { writeNlri } from "./nlri/write.js";
import { Writer } from "./octets/writer.js";
import { findOdlWarnings } from "./odl-warnings.js";
import { EXTENDED_MAX_SIZE, STANDARD_MAX_SIZE } from "./options.js";
import { findWarnings, type Warn } from "./route-warnings.js";
import { writeAttributesOf } from "./route-writer.js";

type Report = (finding: RuleFinding) => void;

const FAMILIES: ReadonlyMap<string, Family> = new Map([
  ["bgp-mvpn-ipv4", "ipv4"],
  ["bgp-mvpn-ipv6", "ipv6"],
]);
/** The header, both length fields, and MP_REACH_NLRI's own header, family and reserved octet. */
const UPDATE_OVERHEAD = 30;

const scratch = new Writer();

/** Errors for a route that cannot be encoded, and warnings for one that routers will reject or misread. */
export const routeRules: NodeRule[] = [
  {
    appliesTo: isRouteList,
    check: (value, node, report) => checkRoute(value as AnyRoute, FAMILIES.get(node.module)!, report),
  },
];

/** The same for routes that are to be written in OpenDaylight's dialect. */
export const odlRouteRules: NodeRule[] = [
  ...routeRules,
  {
    appliesTo: isRouteList,
    check(value, _, report) {
      const warn = warnThrough(report);
      findOdlWarnings((value as AnyRoute).attributes ?? {}, (message, ...at) => warn(message, "attributes", ...at));
    },
  },
];

function isRouteList(node: SchemaNode): boolean {
  return node.name === "mvpn-route" && FAMILIES.has(node.module);
}

function warnThrough(report: Report): Warn {
  return (message, ...at) => report({ severity: "warning", tag: "interoperability", message, at });
}

function checkRoute(route: AnyRoute, family: Family, report: Report): void {
  const warn = warnThrough(report);
  writeNlri(scratch.reset(), route);
  writeAttributesOf(scratch, route);
  const size = UPDATE_OVERHEAD + scratch.at;
  if (size > EXTENDED_MAX_SIZE) {
    scratch.fail(`the route needs a message of ${size} octets; none has more than ${EXTENDED_MAX_SIZE}`, "attributes");
  } else if (size > STANDARD_MAX_SIZE) {
    warn(`the route needs a message of ${size} octets, so only peers with extended messages get it`, "attributes");
  }
  for (const { at, reason } of scratch.faults) {
    report({ severity: "error", tag: "invalid-value", message: reason, at });
  }
  findWarnings(route, family, warn);
}
