// The PMSI Tunnel attribute (RFC 6514, section 5).
import { isBareOpaqueType, readFec, readOpaque, writeFec, writeOpaque } from "../fec.js";
import type { AnyTunnel, PmsiTunnel, TunnelBody } from "../model.js";
import { addressSize, IPV4_SIZE, isAddressSize, versionName } from "../octets/address.js";
import { Choice } from "../octets/choice.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { readLabel, writeLabel } from "./labels.js";

type PimTree = TunnelBody<"pim-ssm-tree">;
type P2mpLsp = TunnelBody<"mldp-p2mp-lsp">;

const LEAF_INFORMATION_REQUIRED = 0x01;

const TunnelType = {
  NONE: 0,
  RSVP_TE_P2MP: 1,
  MLDP_P2MP: 2,
  PIM_SSM: 3,
  PIM_SM: 4,
  BIDIR_PIM: 5,
  INGRESS_REPLICATION: 6,
  MLDP_MP2MP: 7,
  TRANSPORT: 8,
  BIER: 11,
} as const;

const NAMES: Readonly<Record<number, string>> = Object.fromEntries(
  Object.entries(TunnelType).map(([name, type]) => [type, name]),
);
/** Assigned or experimental (RFC 7385, RFC 8317), with an identifier that is kept as it is. */
const OTHER_TYPES = [10, 12, 13, 123, 124, 125, 126, 251, 252, 253, 254, 255];

export function readPmsiTunnel(reader: Reader): PmsiTunnel {
  const flags = reader.u8("tunnel flags");
  const required = (flags & LEAF_INFORMATION_REQUIRED) !== 0;
  if (required) reader.explain("leaf information required");
  const tunnel: AnyTunnel = {};
  tunnel["leaf-information-required"] = required;
  if (flags > LEAF_INFORMATION_REQUIRED) tunnel["yangcast-mvpn:other-flags"] = flags & ~LEAF_INFORMATION_REQUIRED;
  const type = reader.u8("tunnel type");
  reader.explain(NAMES[type]);
  if (NAMES[type] === undefined && !OTHER_TYPES.includes(type)) {
    reader.fail(`tunnel type ${type} is undefined`, reader.at - 1);
  }
  readLabel(reader, tunnel);
  if (type !== TunnelType.NONE) readIdentifier(reader, type, tunnel);
  return tunnel as PmsiTunnel;
}

function readIdentifier(reader: Reader, type: number, into: AnyTunnel): void {
  switch (type) {
    case TunnelType.RSVP_TE_P2MP:
      into["rsvp-te-p2mp-lsp"] = readRsvpLsp(reader);
      break;
    case TunnelType.MLDP_P2MP:
      into["mldp-p2mp-lsp"] = readP2mpLsp(reader);
      break;
    case TunnelType.PIM_SSM:
      into["pim-ssm-tree"] = readPimTree(reader);
      break;
    case TunnelType.PIM_SM:
      into["pim-sm-tree"] = readPimTree(reader);
      break;
    case TunnelType.BIDIR_PIM:
      into["bidir-pim-tree"] = readPimTree(reader);
      break;
    case TunnelType.INGRESS_REPLICATION:
      into["ingress-replication"] = { "receiving-endpoint-address": reader.address(reader.left, "tunnel endpoint") };
      break;
    case TunnelType.MLDP_MP2MP:
      readMp2mpLsp(reader, into);
      break;
    case TunnelType.TRANSPORT:
      into["yangcast-mvpn:transport-tunnel"] = {
        "source-pe": readFirstHalf(reader, "source PE"),
        "local-number": reader.hex(reader.left, "local number"),
      };
      break;
    case TunnelType.BIER:
      into["yangcast-mvpn:bier"] = {
        "sub-domain": reader.u8("BIER sub-domain"),
        "bfr-id": reader.u16("BFR-id"),
        "bfr-prefix": reader.address(reader.left, "BFR-prefix"),
      };
      break;
    default:
      into["yangcast-mvpn:other-tunnel"] = {
        "tunnel-type": type,
        identifier: reader.hex(reader.left, "tunnel identifier"),
      };
  }
}

function readRsvpLsp(reader: Reader): TunnelBody<"rsvp-te-p2mp-lsp"> {
  const id = reader.u32("P2MP ID");
  reader.skip(2, "reserved");
  return {
    "p2mp-id": id,
    "tunnel-id": reader.u16("tunnel ID"),
    "extended-tunnel-id": reader.address(reader.left, "extended tunnel ID"),
  };
}

function familyIdentity(address: string): P2mpLsp["address-family"] {
  return addressSize(address) === IPV4_SIZE ? "bgp-types:ipv4-address-family" : "bgp-types:ipv6-address-family";
}

function readP2mpLsp(reader: Reader): P2mpLsp {
  const start = reader.at;
  const { "fec-type": type, "root-node-address": root, "opaque-value": elements } = readFec(reader);
  if (type !== "p2mp") reader.fail(`a P2MP tunnel has a FEC element of type ${type}`, start);
  return { "address-family": familyIdentity(root), "root-node-address": root, "opaque-value": elements };
}

function readMp2mpLsp(reader: Reader, into: AnyTunnel): void {
  // OpenDaylight sends one opaque element in place of the FEC element.
  if (isBareOpaqueType(reader.peek()) && !reader.strict) {
    into["mldp-mp2mp-lsp"] = readOpaque(reader);
    return;
  }
  const start = reader.at;
  const fec = readFec(reader);
  if (fec["fec-type"] === "p2mp") reader.fail("an MP2MP tunnel has a FEC element of type p2mp", start);
  into["yangcast-mvpn:rooted-mldp-mp2mp-lsp"] = fec;
}

function readPimTree(reader: Reader): PimTree {
  return {
    "p-address": readFirstHalf(reader, "provider address"),
    "p-multicast-group": reader.flowAddress(reader.left, "provider group"),
  };
}

function readFirstHalf(reader: Reader, label: string): string {
  if (!isAddressSize(reader.left / 2)) reader.fail(`the tunnel identifier has ${reader.left} octets, not 8 or 32`);
  return reader.address(reader.left / 2, label);
}

const TUNNELS = new Choice<AnyTunnel>()
  .add("rsvp-te-p2mp-lsp", TunnelType.RSVP_TE_P2MP, (writer, lsp) => {
    writer.uint(lsp["p2mp-id"], 4, "p2mp-id");
    writer.u16(0);
    writer.uint(lsp["tunnel-id"], 2, "tunnel-id");
    writer.address(lsp["extended-tunnel-id"], "extended-tunnel-id");
  })
  .add("mldp-p2mp-lsp", TunnelType.MLDP_P2MP, writeP2mpLsp)
  .add("pim-ssm-tree", TunnelType.PIM_SSM, writePimTree)
  .add("pim-sm-tree", TunnelType.PIM_SM, writePimTree)
  .add("bidir-pim-tree", TunnelType.BIDIR_PIM, writePimTree)
  .add("ingress-replication", TunnelType.INGRESS_REPLICATION, (writer, tunnel) => {
    writer.address(tunnel["receiving-endpoint-address"], "receiving-endpoint-address");
  })
  .add("mldp-mp2mp-lsp", TunnelType.MLDP_MP2MP, (writer, element) => {
    const type = element["opaque-type"];
    // Without a root before it, any other type would be taken for the start of a FEC element.
    if (!isBareOpaqueType(type)) writer.fail(`without a root, the type must be 1 or 255, not ${type}`, "opaque-type");
    writeOpaque(writer, element);
  })
  .add("yangcast-mvpn:rooted-mldp-mp2mp-lsp", TunnelType.MLDP_MP2MP, (writer, fec) => {
    if (fec["fec-type"] === "p2mp") writer.fail("an MP2MP tunnel needs an mp2mp FEC type", "fec-type");
    writeFec(writer, fec);
  })
  .add("yangcast-mvpn:transport-tunnel", TunnelType.TRANSPORT, (writer, tunnel) => {
    const size = writer.address(tunnel["source-pe"], "source-pe");
    if (size !== 0) writer.hex(tunnel["local-number"], "local-number", size);
  })
  .add("yangcast-mvpn:bier", TunnelType.BIER, (writer, tunnel) => {
    writer.uint(tunnel["sub-domain"], 1, "sub-domain");
    writer.uint(tunnel["bfr-id"], 2, "bfr-id");
    writer.address(tunnel["bfr-prefix"], "bfr-prefix");
  })
  .add("yangcast-mvpn:other-tunnel", TunnelType.NONE, (writer, tunnel) => {
    const type = tunnel["tunnel-type"];
    if (!OTHER_TYPES.includes(type)) writer.fail(`${type} is undefined or has a case of its own`, "tunnel-type");
    writer.hex(tunnel.identifier, "identifier");
  });

export function writePmsiTunnel(writer: Writer, tunnel: AnyTunnel): void {
  const chosen = TUNNELS.find(writer, tunnel);
  const otherFlags = writer.bounded(tunnel["yangcast-mvpn:other-flags"] ?? 0, 0xff, "yangcast-mvpn:other-flags");
  if (otherFlags & LEAF_INFORMATION_REQUIRED) {
    writer.fail("the lowest flag is set through leaf-information-required", "yangcast-mvpn:other-flags");
  }
  writer.u8(tunnel["leaf-information-required"] ? otherFlags | LEAF_INFORMATION_REQUIRED : otherFlags);
  writer.u8(tunnel["yangcast-mvpn:other-tunnel"]?.["tunnel-type"] ?? chosen?.code ?? TunnelType.NONE);
  writeLabel(writer, tunnel);
  chosen?.write(writer, tunnel);
}

function writeP2mpLsp(writer: Writer, lsp: P2mpLsp): void {
  const { "root-node-address": root, "opaque-value": elements = [] } = lsp;
  if (lsp["address-family"] !== familyIdentity(root)) {
    writer.fail(`must be ${familyIdentity(root)}, the family of root-node-address`, "address-family");
  }
  writeFec(writer, { "fec-type": "p2mp", "root-node-address": root, "opaque-value": elements });
}

function writePimTree(writer: Writer, tree: PimTree): void {
  const size = writer.address(tree["p-address"], "p-address");
  const groupSize = writer.address(tree["p-multicast-group"], "p-multicast-group");
  if (size !== groupSize && size !== 0 && groupSize !== 0) {
    writer.fail(`must be ${versionName(size)}, as p-address is`, "p-multicast-group");
  }
}

/** The address in the identifier that must have the next hop's family (RFC 6515, section 4.2). */
export function tunnelAddress(tunnel: AnyTunnel): string | undefined {
  return (
    (tunnel["pim-ssm-tree"] ?? tunnel["pim-sm-tree"] ?? tunnel["bidir-pim-tree"])?.["p-address"] ??
    (tunnel["mldp-p2mp-lsp"] ?? tunnel["yangcast-mvpn:rooted-mldp-mp2mp-lsp"])?.["root-node-address"] ??
    tunnel["ingress-replication"]?.["receiving-endpoint-address"] ??
    tunnel["rsvp-te-p2mp-lsp"]?.["extended-tunnel-id"] ??
    tunnel["yangcast-mvpn:transport-tunnel"]?.["source-pe"]
  );
}
