import { createHash, timingSafeEqual } from "node:crypto";
import { isLoopback } from "../../../net/loopback.js";
import { RestconfError } from "../errors.js";
import type { HttpRequest } from "./messages.js";

/** The one account that may use the server, by HTTP Basic authentication. */
export interface Credentials {
  readonly user: string;
  readonly password: string;
}

/** Throws if the request may not go on. */
export type Guard = (request: HttpRequest) => void;

const AUTHORITY = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i;

/**
 * Keeps web pages out. A foreign Origin is a page of another site. On loopback, where `loopbackName` is the name that
 * the server was bound by, a foreign Host is a page whose own name was made to resolve to this machine.
 */
export function sameSiteGuard(loopbackName: string | undefined, allowedOrigin?: string): Guard {
  const isLocal = (name: string): boolean =>
    loopbackName !== undefined && (name === loopbackName.toLowerCase() || name === "localhost" || isLoopback(name));
  return (request) => {
    const own = parseOrigin(request.origin);
    if (!own) throw RestconfError.of(400, "malformed-message", "the Host header is no host and port");
    if (loopbackName !== undefined && !isLocal(own.name)) {
      throw RestconfError.of(403, "access-denied", `this server answers only to loopback names, not to ${own.name}`);
    }
    const origin = request.header("origin");
    if (origin === undefined || origin === allowedOrigin) return;
    const page = parseOrigin(origin);
    if (!page || page.port !== own.port || !(page.name === own.name || isLocal(page.name))) {
      throw RestconfError.of(
        403,
        "access-denied",
        `requests from pages of ${origin} are not allowed; see --allow-origin`,
      );
    }
  };
}

function parseOrigin(origin: string): { name: string; port: string | undefined } | undefined {
  const [, address, name = address, port] = AUTHORITY.exec(origin.replace(/^https?:\/\//, "")) ?? [];
  return name === undefined ? undefined : { name: name.toLowerCase(), port };
}

export function basicAuthGuard({ user, password }: Credentials): Guard {
  // Digests have one length, so that the time of a comparison tells nothing about the secret.
  const expected = digest(Buffer.from(`${user}:${password}`));
  return (request) => {
    const [, token = ""] = /^basic +(\S+)$/i.exec(request.header("authorization") ?? "") ?? [];
    if (timingSafeEqual(digest(Buffer.from(token, "base64")), expected)) return;
    const message = token === "" ? "this server needs a user name and a password" : "wrong user name or password";
    const headers = { "www-authenticate": 'Basic realm="yangcast", charset="UTF-8"' };
    throw RestconfError.of(401, "access-denied", message, { headers });
  };
}

function digest(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}
