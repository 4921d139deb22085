import { MVPN_FAMILIES, routeFamily } from "./families.js";
import type { Capability, Open } from "./messages.js";
import type { Family, RouteFamily } from "./model.js";
import { EXTENDED_MAX_SIZE, type SessionOptions, STANDARD_MAX_SIZE } from "./options.js";

/** The AS of the speaker that sent `open`, in full. */
export function speakerAs(open: Open): number {
  return open.capabilities.find((capability) => capability.type === "four-octet-as")?.as ?? open.myAs;
}

interface Agreed<Of extends RouteFamily> extends Required<SessionOptions> {
  readonly addPath: boolean | readonly Of[];
}

/** How the messages from `sender` to `receiver` are encoded, given the OPEN that each sent. */
export function negotiate<Of extends RouteFamily>(sender: Open, receiver: Open, families: readonly Of[]): Agreed<Of>;
export function negotiate(sender: Open, receiver: Open): Agreed<Family>;
export function negotiate(
  sender: Open,
  receiver: Open,
  families: readonly RouteFamily[] = MVPN_FAMILIES,
): Agreed<RouteFamily> {
  return {
    addPath: addPathFamilies(sender, "send", addPathFamilies(receiver, "receive", families)),
    fourOctetAs: has(sender, "four-octet-as") && has(receiver, "four-octet-as"),
    maxSize: has(receiver, "extended-message") ? EXTENDED_MAX_SIZE : STANDARD_MAX_SIZE,
    external: speakerAs(sender) !== speakerAs(receiver),
  };
}

function has(open: Open, type: Capability["type"]): boolean {
  return open.capabilities.some((capability) => capability.type === type);
}

/** Those of `families` for which `open` offers path identifiers in this direction. */
export function addPathFamilies<Of extends RouteFamily>(
  open: Open,
  direction: "send" | "receive",
  families: readonly Of[],
): Of[] {
  return open.capabilities
    .flatMap((capability) => (capability.type === "add-path" ? capability.families : []))
    .flatMap((entry) => (entry[direction] ? families.filter((family) => family === routeFamily(entry)) : []));
}
