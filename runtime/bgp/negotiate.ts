import { mvpnFamily } from "./families.js";
import type { Capability, Open } from "./messages.js";
import type { Family } from "./model.js";
import { EXTENDED_MAX_SIZE, type SessionOptions, STANDARD_MAX_SIZE } from "./options.js";

/** The AS of the speaker that sent `open`, in full. */
export function speakerAs(open: Open): number {
  return open.capabilities.find((capability) => capability.type === "four-octet-as")?.as ?? open.myAs;
}

/** How the messages from `sender` to `receiver` are encoded, given the OPEN that each sent. */
export function negotiate(sender: Open, receiver: Open): Required<SessionOptions> {
  const receivable = addPathFamilies(receiver, "receive");
  return {
    addPath: addPathFamilies(sender, "send").filter((family) => receivable.includes(family)),
    fourOctetAs: has(sender, "four-octet-as") && has(receiver, "four-octet-as"),
    maxSize: has(receiver, "extended-message") ? EXTENDED_MAX_SIZE : STANDARD_MAX_SIZE,
    external: speakerAs(sender) !== speakerAs(receiver),
  };
}

function has(open: Open, type: Capability["type"]): boolean {
  return open.capabilities.some((capability) => capability.type === type);
}

export function addPathFamilies(open: Open, direction: "send" | "receive"): Family[] {
  return open.capabilities
    .flatMap((capability) => (capability.type === "add-path" ? capability.families : []))
    .flatMap((entry) => (entry[direction] ? (mvpnFamily(entry) ?? []) : []));
}
