import { TunnelType } from "../attributes/pmsi-tunnel.js";
import type { PmsiTunnel } from "../model.js";
import { formatAddress, formatRouter } from "../octets/address.js";
import { u32At } from "../octets/reader.js";

/** After the flags, the type and the label. */
const IDENTIFIER_AT = 5;

/** A PIM-SSM or ingress replication tunnel whose addresses have `size` octets, as the next hop does. */
export function readPlainTunnel(bytes: Uint8Array, at: number, end: number, size: number): PmsiTunnel | undefined {
  const identifier = at + IDENTIFIER_AT;
  if (identifier >= end) return undefined;
  const flags = bytes[at]!;
  const type = bytes[at + 1]!;
  const labelField = u32At(bytes, at + 1) & 0xffffff;
  if (flags > 1 || (labelField & 0xf) !== 0) return undefined;
  const required = flags === 1;
  const label = labelField >> 4;
  if (type === TunnelType.PIM_SSM && end - identifier === 2 * size) {
    const group = formatAddress(bytes, identifier + size, size);
    const tree = { "p-address": formatRouter(bytes, identifier, size), "p-multicast-group": group };
    if (label === 0) return { "leaf-information-required": required, "pim-ssm-tree": tree };
    return { "leaf-information-required": required, "mpls-label": label, "pim-ssm-tree": tree };
  }
  if (type === TunnelType.INGRESS_REPLICATION && end - identifier === size && label !== 0) {
    const endpoint = { "receiving-endpoint-address": formatRouter(bytes, identifier, size) };
    return { "leaf-information-required": required, "mpls-label": label, "ingress-replication": endpoint };
  }
  return undefined;
}
