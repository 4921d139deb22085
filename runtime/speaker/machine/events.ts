import type { Open } from "../../bgp/messages.js";
import type { Cause } from "./causes.js";
import type { Agreement } from "./negotiate.js";

export type SessionState = "IDLE" | "CONNECT" | "ACTIVE" | "OPENSENT" | "OPENCONFIRM" | "ESTABLISHED";

/** What the machine is told. A `Link` is whatever the caller uses to name one TCP connection. */
export type SessionEvent<Link> =
  | { readonly type: "start" }
  | { readonly type: "stop"; readonly cause: Cause }
  | { readonly type: "tick" }
  | { readonly type: "connect-failed"; readonly cause: Cause }
  | { readonly type: "connected"; readonly link: Link; readonly outbound: boolean }
  | { readonly type: "open"; readonly link: Link; readonly open: Open }
  | { readonly type: "keepalive"; readonly link: Link }
  /** An UPDATE or a ROUTE-REFRESH: the machine needs only know that one came. */
  | { readonly type: "routes"; readonly link: Link }
  /** TCP failed, a NOTIFICATION came, or one must be sent. */
  | { readonly type: "failed"; readonly link: Link; readonly cause: Cause };

/** What the caller must do, in order. */
export type SessionAction<Link> =
  | { readonly type: "connect" }
  | { readonly type: "cancel-connect" }
  | { readonly type: "send-open"; readonly link: Link; readonly open: Open }
  | { readonly type: "send-keepalive"; readonly link: Link }
  | { readonly type: "close"; readonly link: Link; readonly cause: Cause }
  | { readonly type: "report"; readonly cause: Cause }
  | { readonly type: "session-up"; readonly link: Link; readonly agreement: Agreement }
  | { readonly type: "session-down"; readonly cause: Cause };
