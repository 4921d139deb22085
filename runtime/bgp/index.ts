export { decodeMessage } from "./decode.js";
export {
  encodeAnnouncements,
  encodeEndOfRib,
  encodeMessage,
  encodeWithdrawals,
} from "./encode.js";
export { DecodeError, EncodeError, type ErrorAction } from "./errors.js";
export type { DecodeOptions, EncodeOptions, SessionOptions } from "./exported-options.js";
export { ROUTE_FAMILIES } from "./families.js";
export { Framer } from "./framer.js";
export type {
  AddressFamily,
  Capability,
  ControlMessage,
  Keepalive,
  Message,
  Notification,
  Open,
  OtherFamily,
  RouteRefresh,
  Update,
} from "./messages.js";
export type { Attributes, Family, MvpnRoute, Nlri, RouteFamily, VpnFamily, VpnRoute, Withdrawal } from "./model.js";
export { negotiate, speakerAs } from "./negotiate.js";
export { describeNotification } from "./notification.js";
export type { Dialect, Field } from "./options.js";
export { decodeRouteKey, routeKey } from "./packed.js";
