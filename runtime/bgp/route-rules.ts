import type { NodeRule, RuleDiagnostic } from "../yang/payloads.js";
import type { SchemaNode } from "../yang/schema.js";
import { FAMILY, familyOfContainer } from "./families.js";
import type { AnyRoute, RouteFamily } from "./model.js";
import { codecOf } from "./nlri/codecs.js";
import { RD_SIZE } from "./nlri/route-distinguisher.js";
import { MOST_ERRORS, Writer } from "./octets/writer.js";
import { findOdlWarnings } from "./odl-warnings.js";
import { EXTENDED_MAX_SIZE, STANDARD_MAX_SIZE } from "./options.js";
import { findWarnings, type Warn } from "./route-warnings.js";
import { writeAttributesOf } from "./route-writer.js";

type Report = (diagnostic: RuleDiagnostic) => void;

/** The header, both length fields, and MP_REACH_NLRI's own header, family and reserved octet. */
const UPDATE_OVERHEAD = 30;

const scratch = new Writer();

/** Errors for a route that cannot be encoded, and warnings for one that routers will reject or misread. */
export const routeRules: NodeRule[] = [
  {
    appliesTo: isRouteList,
    mostEntries: EXTENDED_MAX_SIZE,
    check: (value, node, report) => checkRoute(value as AnyRoute, familyOfList(node)!, report),
  },
];

/** The same for routes that are to be written in OpenDaylight's dialect. */
export const odlRouteRules: NodeRule[] = [
  ...routeRules,
  {
    appliesTo: isRouteList,
    check(value, _, report) {
      findOdlWarnings(value as AnyRoute, warnThrough(report));
    },
  },
];

function isRouteList(node: SchemaNode): boolean {
  return familyOfList(node) !== undefined;
}

function familyOfList(node: SchemaNode): RouteFamily | undefined {
  const family = familyOfContainer(node.parent?.qualifiedName);
  return family && node.name === FAMILY[family].list ? family : undefined;
}

function warnThrough(report: Report): Warn {
  let count = 0;
  return (message, ...at) => {
    if (count++ < MOST_ERRORS) report({ severity: "warning", tag: "interoperability", message, at });
  };
}

function checkRoute(route: AnyRoute, family: RouteFamily, report: Report): void {
  const warn = warnThrough(report);
  const codec = codecOf(family);
  codec.writeRoute(scratch.reset(), route, false);
  writeAttributesOf(scratch, route, family);
  const size = UPDATE_OVERHEAD + (codec.hasVpnNextHop ? RD_SIZE : 0) + scratch.at;
  if (size > EXTENDED_MAX_SIZE) {
    scratch.fail(`the route needs a message of ${size} octets; none has more than ${EXTENDED_MAX_SIZE}`, "attributes");
  } else if (size > STANDARD_MAX_SIZE) {
    warn(`the route needs a message of ${size} octets, so only peers with extended messages get it`, "attributes");
  }
  for (const { at, reason } of scratch.errors) {
    report({ severity: "error", tag: "invalid-value", message: reason, at });
  }
  findWarnings(route, family, warn);
}
