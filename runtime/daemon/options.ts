import type { Logger } from "pino";
import type { Credentials } from "../restconf/server/http/guards.js";
import type { TlsIdentity } from "../restconf/server/http/socket-transport.js";
import type { StandInModel } from "./stand-in/served-model.js";

export interface ServerOptions {
  /** The HTTP port; 0 takes a free one. Left out, nothing listens and `fetch` is the only way in. */
  readonly port?: number | undefined;
  /** The HTTP address, 127.0.0.1 if left out. One that is not loopback needs `credentials`. */
  readonly host?: string | undefined;
  /** The BGP port; 0 takes a free one. Left out, the speaker opens no socket and its neighbors stay idle. */
  readonly bgpPort?: number | undefined;
  /** The address that the speaker listens on and connects from, 127.0.0.1 if left out. */
  readonly bgpHost?: string | undefined;
  /** The folder for configuration and application routes. Left out, they are kept in memory only. */
  readonly data?: string | undefined;
  /** Left out, any request is served, whatever credentials it carries. */
  readonly credentials?: Credentials | undefined;
  /** Serves HTTPS. */
  readonly tls?: TlsIdentity | undefined;
  /** The largest request body, 64 MiB if left out. */
  readonly maxBodyBytes?: number | undefined;
  /** The largest configuration without its routes, as JSON: 2 MiB if left out. It does not apply with `model`. */
  readonly maxConfigBytes?: number | undefined;
  /** How long a client may take to send a request or to accept more of an answer, 60 s if left out. */
  readonly requestTimeoutMs?: number | undefined;
  /** The origin whose web pages may use the server, such as "http://localhost:5173". Left out, none may. */
  readonly allowOrigin?: string | undefined;
  /** Serves this model in place of the bundled one, as a validating RESTCONF stand-in with no BGP. */
  readonly model?: StandInModel | undefined;
  /** With `model`, refuses bodies in OpenDaylight's dialect. */
  readonly strict?: boolean | undefined;
  /** Left out, nothing is logged. */
  readonly logger?: Logger | undefined;
}

export const DEFAULT_DATA_FOLDER = ".yangcast";
export const DEFAULT_HOST = "127.0.0.1";
export const DEFAULT_MAX_BODY_BYTES = 64 * 2 ** 20;
export const DEFAULT_MAX_CONFIG_BYTES = 2 * 2 ** 20;
export const DEFAULT_REQUEST_TIMEOUT_MS = 60_000;
export const LONGEST_REQUEST_TIMEOUT_MS = 86_400_000;
