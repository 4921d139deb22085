// The steps that every route builder shares.
import { DecodeError, EncodeError } from "../../bgp/errors.js";
import { ROUTE_FAMILIES } from "../../bgp/families.js";
import type { AnyNlri, MvpnRoute, Route } from "../../bgp/model.js";
import { decodeRouteKey, packRoute } from "../../bgp/packed.js";
import { ADDRESS, Arguments, TEXT } from "./arguments.js";
import { buildAttributes, type PathDefaults, UINT32 } from "./attributes.js";
import { AS_NUMBER } from "./communities.js";
import { familyOf } from "./family.js";
import { parseAssigned } from "./notation.js";
import { summarize } from "./summarize.js";
import type { RouteType } from "./summary.js";

interface Parts extends PathDefaults {
  readonly nlri: AnyNlri;
}

/** What a reflector or a listing adds to a summary. */
const NOT_BUILT = ["originatorId", "rib", "table", "peer", "family", "route", "rejected"];

export function buildRoute<Built extends Route = MvpnRoute>(
  caller: string,
  types: readonly RouteType[],
  given: object,
  partsOf: (options: Arguments) => Parts,
): Built {
  return new Arguments(caller, given).read((options) => {
    options.ignore(...NOT_BUILT);
    const type = options.raw("type");
    if (type !== undefined && !types.includes(type as RouteType)) {
      options.fail("type", `must be ${types[0]}, or be left out`);
    }
    const { nlri, ...defaults } = partsOf(options);
    const nextHop = options.optional("originator", ADDRESS) ?? defaults.nextHop;
    const attributes = buildAttributes(options, { ...defaults, nextHop });
    const route = { "route-key": "", "path-id": options.optional("pathId", UINT32) ?? 0, ...nlri, attributes } as Built;
    try {
      const { key } = packRoute(route, familyOf(summarize(nlri)));
      const chosen = options.optional("key", TEXT);
      // A summary's derived key names the route that it came from, which a changed copy must not replace.
      const isKept = chosen !== undefined && !(type !== undefined && isDerivedKey(chosen));
      return { ...route, "route-key": isKept ? chosen : key };
    } catch (error) {
      throw error instanceof EncodeError ? new RangeError(`${caller}: ${error.message}`) : error;
    }
  });
}

function isDerivedKey(key: string): boolean {
  return ROUTE_FAMILIES.some((family) => {
    try {
      return decodeRouteKey(key, family) !== undefined;
    } catch (error) {
      if (error instanceof DecodeError) return false;
      throw error;
    }
  });
}

export function sourceAsCommunity(options: Arguments): PathDefaults {
  return { sourceAsCommunity: options.optional("sourceAs", AS_NUMBER) };
}

/** The address in a route distinguisher of type 1. */
export function addressIn(rd: string): string | undefined {
  const value = parseAssigned(rd);
  return value?.kind === "ipv4" ? value.administrator : undefined;
}
