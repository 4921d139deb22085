import type { HttpHandler } from "./messages.js";

const EXPOSED_HEADERS = "Accept-Patch, Allow, ETag, Location, Retry-After, Yangcast-Warnings";

const PREFLIGHT_HEADERS = {
  "access-control-allow-methods": "GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE",
  "access-control-allow-headers": "Accept, Authorization, Content-Type, If-Match, If-None-Match",
  "access-control-allow-private-network": "true",
  "access-control-max-age": "600",
};

/** Lets the pages of one origin use a handler. A preflight carries no credentials, so it is answered here. */
export function allowingOrigin(origin: string, handler: HttpHandler): HttpHandler {
  const granted = {
    "access-control-allow-origin": origin,
    "access-control-allow-credentials": "true",
    "access-control-expose-headers": EXPOSED_HEADERS,
    vary: "Origin",
  };
  return async (request) => {
    const isAllowed = request.header("origin") === origin;
    if (isAllowed && request.method === "OPTIONS" && request.header("access-control-request-method") !== undefined) {
      return { status: 204, headers: { ...granted, ...PREFLIGHT_HEADERS } };
    }
    const response = await handler(request);
    return { ...response, headers: { ...response.headers, ...(isAllowed ? granted : { vary: granted.vary }) } };
  };
}
