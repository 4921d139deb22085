// What OpenDaylight's model can hold or its dialect can carry, but does not reach it whole.
import { odlTunnel } from "./attributes/adapt.js";
import { isBareOpaqueType } from "./fec.js";
import type { AnyAttributes, AnyRoute, AnyTunnel } from "./model.js";
import { addressSize, IPV6_SIZE } from "./octets/address.js";
import type { Warn } from "./route-warnings.js";

const ROOTED_MP2MP = "yangcast-mvpn:rooted-mldp-mp2mp-lsp";
const PE_LABELS = "pe-distinguisher-labels-attribute";
/** OpenDaylight takes PE labels for IPv4 whenever their length is a multiple of this. */
const IPV4_PE_LABEL_SIZE = 7;

export function findOdlWarnings({ attributes, prefix, "label-stack": labels }: AnyRoute, warn: Warn): void {
  if (attributes) checkAttributes(attributes, (message, ...at) => warn(message, "attributes", ...at));
  const bits = Number(prefix?.split("/")[1] ?? 0);
  if (labels !== undefined && bits % 8 !== 0) {
    warn(
      `OpenDaylight counts a prefix in whole octets, so it passes this one on as a /${8 * Math.ceil(bits / 8)}`,
      "prefix",
    );
  }
}

function checkAttributes(attributes: AnyAttributes, warn: Warn): void {
  const tunnel = attributes["pmsi-tunnel"];
  if (tunnel) checkTunnel(tunnel, (message, ...at) => warn(message, "pmsi-tunnel", ...at));
  const labels = attributes[PE_LABELS]?.["pe-distinguisher-label-attribute"] ?? [];
  if (labels[0] && addressSize(labels[0]["pe-address"]) === IPV6_SIZE && labels.length % IPV4_PE_LABEL_SIZE === 0) {
    warn(`OpenDaylight reads ${labels.length} IPv6 labels as IPv4 ones, since their length fits both`, PE_LABELS);
  }
}

function checkTunnel(tunnel: AnyTunnel, warn: Warn): void {
  if (tunnel[ROOTED_MP2MP]) {
    const loss = odlTunnel(tunnel) ? "the root is left out" : "it will take this one for no tunnel";
    warn(`OpenDaylight reads an MP2MP tunnel as one opaque value of type 1 or 255, so ${loss}`, ROOTED_MP2MP);
  }
  tunnel["mldp-p2mp-lsp"]?.["opaque-value"]?.forEach(({ "opaque-type": type }, index) => {
    if (isBareOpaqueType(type)) return;
    warn(`OpenDaylight drops an opaque value of type ${type}`, "mldp-p2mp-lsp", "opaque-value", index);
  });
}
