// Routes of RFC 6514's seven types whose source and group are addresses of one family.
import { encodeBase64 } from "../../yang/text.js";
import type { Attributes, MvpnRoute, NlriBody } from "../model.js";
import { formatRouteDistinguisher, hasKnownType, RD_SIZE } from "../nlri/route-distinguisher.js";
import { RouteType } from "../nlri/route-types.js";
import { formatAddress, formatRouter, isAddressSize, isSourceSpecific } from "../octets/address.js";
import { u32At } from "../octets/reader.js";

/** A route's type and length. */
const ROUTE_HEADER = 2;
const AS_SIZE = 4;
const PATH_ID_SIZE = 4;

export function readPlainRoutes(
  bytes: Uint8Array,
  start: number,
  end: number,
  pathIds: boolean,
  attributes: Attributes,
): MvpnRoute[] | undefined {
  let routes: MvpnRoute[] | undefined;
  for (let at = start; at < end; ) {
    const routeAt = pathIds ? at + PATH_ID_SIZE : at;
    if (routeAt + ROUTE_HEADER > end || routeEnd(bytes, routeAt) > end) return undefined;
    const route = readRoute(bytes, routeAt, pathIds ? u32At(bytes, at) : 0, attributes);
    if (route === undefined) return undefined;
    // A push onto an empty list would reserve room for 17.
    if (routes === undefined) routes = [route];
    else routes.push(route);
    at = routeEnd(bytes, routeAt);
  }
  return routes;
}

function routeEnd(bytes: Uint8Array, start: number): number {
  return start + ROUTE_HEADER + bytes[start + 1]!;
}

function readRoute(bytes: Uint8Array, start: number, pathId: number, attributes: Attributes): MvpnRoute | undefined {
  const type = bytes[start];
  const at = start + ROUTE_HEADER;
  const end = routeEnd(bytes, start);
  if (end - at < RD_SIZE || !hasKnownType(bytes, type === RouteType.LEAF ? at + ROUTE_HEADER : at)) return undefined;
  const key = encodeBase64(bytes, start, end);
  switch (type) {
    case RouteType.INTRA_AS: {
      const body = readIntraAs(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "intra-as-i-pmsi-a-d": body, attributes };
    }
    case RouteType.INTER_AS: {
      const body = readInterAs(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "inter-as-i-pmsi-a-d": body, attributes };
    }
    case RouteType.SELECTIVE: {
      const body = readSelective(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "s-pmsi-a-d": body, attributes };
    }
    case RouteType.LEAF: {
      const body = readLeaf(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "leaf-a-d": body, attributes };
    }
    case RouteType.SOURCE_ACTIVE: {
      const body = readSourceActive(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "source-active-a-d": body, attributes };
    }
    case RouteType.SHARED_JOIN: {
      const body = readJoin(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "shared-tree-join": body, attributes };
    }
    case RouteType.SOURCE_JOIN: {
      const body = readJoin(bytes, at, end);
      return body && { "route-key": key, "path-id": pathId, "source-tree-join": body, attributes };
    }
    default:
      return undefined;
  }
}

function readIntraAs(bytes: Uint8Array, at: number, end: number): NlriBody<"intra-as-i-pmsi-a-d"> | undefined {
  const originatorAt = at + RD_SIZE;
  if (!isAddressSize(end - originatorAt)) return undefined;
  return {
    "route-distinguisher": formatRouteDistinguisher(bytes, at),
    "orig-route-ip": formatRouter(bytes, originatorAt, end - originatorAt),
  };
}

function readInterAs(bytes: Uint8Array, at: number, end: number): NlriBody<"inter-as-i-pmsi-a-d"> | undefined {
  if (at + RD_SIZE + AS_SIZE !== end) return undefined;
  return { "route-distinguisher": formatRouteDistinguisher(bytes, at), "source-as": u32At(bytes, at + RD_SIZE) };
}

function readSelective(bytes: Uint8Array, at: number, end: number): NlriBody<"s-pmsi-a-d"> | undefined {
  const flowAt = at + RD_SIZE;
  const size = flowAddressSize(bytes, flowAt, end);
  const originatorAt = flowEnd(flowAt, size);
  if (size === 0 || !isAddressSize(end - originatorAt)) return undefined;
  return {
    "route-distinguisher": formatRouteDistinguisher(bytes, at),
    "multicast-source": formatAddress(bytes, flowAt + 1, size),
    "c-g-address": formatAddress(bytes, originatorAt - size, size),
    "orig-route-ip": formatRouter(bytes, originatorAt, end - originatorAt),
  };
}

function readLeaf(bytes: Uint8Array, at: number, end: number): NlriBody<"leaf-a-d"> | undefined {
  const keyEnd = routeEnd(bytes, at);
  if (!isAddressSize(end - keyEnd)) return undefined;
  const originator = formatRouter(bytes, keyEnd, end - keyEnd);
  if (bytes[at] === RouteType.SELECTIVE) {
    const key = readSelective(bytes, at + ROUTE_HEADER, keyEnd);
    return key && { "s-pmsi-a-d": key, "orig-route-ip": originator };
  }
  const key = bytes[at] === RouteType.INTER_AS ? readInterAs(bytes, at + ROUTE_HEADER, keyEnd) : undefined;
  return key && { "inter-as-i-pmsi-a-d": key, "orig-route-ip": originator };
}

function readSourceActive(bytes: Uint8Array, at: number, end: number): NlriBody<"source-active-a-d"> | undefined {
  const flowAt = at + RD_SIZE;
  const size = flowAddressSize(bytes, flowAt, end);
  if (size === 0 || flowEnd(flowAt, size) !== end) return undefined;
  const group = formatAddress(bytes, end - size, size);
  if (isSourceSpecific(group)) return undefined;
  return {
    "route-distinguisher": formatRouteDistinguisher(bytes, at),
    "multicast-source": formatAddress(bytes, flowAt + 1, size),
    "multicast-group": group,
  };
}

function readJoin(bytes: Uint8Array, at: number, end: number): NlriBody<"source-tree-join"> | undefined {
  const flowAt = at + RD_SIZE + AS_SIZE;
  const size = flowAddressSize(bytes, flowAt, end);
  if (size === 0 || flowEnd(flowAt, size) !== end) return undefined;
  const flow = {
    "route-distinguisher": formatRouteDistinguisher(bytes, at),
    "multicast-source": formatAddress(bytes, flowAt + 1, size),
    "source-as": u32At(bytes, at + RD_SIZE),
    "c-g-address": formatAddress(bytes, end - size, size),
  };
  return { "c-multicast": flow };
}

/** A flow is a source and a group, each after its length in bits. 0 unless they are addresses of one size. */
function flowAddressSize(bytes: Uint8Array, at: number, end: number): number {
  const bits = at < end ? bytes[at]! : 0;
  const size = bits >> 3;
  return (bits === 32 || bits === 128) && flowEnd(at, size) <= end && bytes[at + 1 + size] === bits ? size : 0;
}

function flowEnd(at: number, addressSize: number): number {
  return at + 2 * (1 + addressSize);
}
