// Finds the configuration that the speaker would store without acting on it, or cannot accept.
import { isIP } from "node:net";
import { model } from "../../../generated/model.js";
import { FAMILY } from "../../bgp/families.js";
import { isApplicationPeer } from "../../rib/settings.js";
import { isObject, type JsonObject } from "../../yang/data.js";
import { type DataPath, formatPath, keysOf } from "../../yang/paths.js";
import type { SchemaNode } from "../../yang/schema.js";
import { isLegalHoldTime } from "../machine/negotiate.js";
import { whyKeyIsInvalid, whyMd5IsUnavailable } from "../sockets/md5.js";
import { protocolsOf } from "./tree.js";

export interface ConfigDiagnostic {
  readonly path: string;
  readonly message: string;
  /** The error-tag with which to refuse the write. Without one, the setting is stored and has no effect. */
  readonly refusal?: "operation-not-supported" | "invalid-value";
}

type Problem = Omit<ConfigDiagnostic, "path">;

const FAMILY_LEAVES = ["config/afi-safi-name", "config/enabled", "receive", "send-max"].map(
  (leaf) => `afi-safis/afi-safi/${leaf}`,
);
const SHARED_LEAVES = [
  ...FAMILY_LEAVES,
  ...leavesOf("graceful-restart", "enabled", "stale-routes-time", "helper-only"),
];
const GLOBAL_LEAVES = new Set([...SHARED_LEAVES, ...leavesOf("", "as", "router-id", "route-reflector-cluster-id")]);
const APPLICATION_PEER_LEAVES = new Set(leavesOf("", "peer-group", "description"));
const PEER_LEAVES = new Set([
  ...SHARED_LEAVES,
  ...APPLICATION_PEER_LEAVES,
  ...leavesOf("", "peer-as", "local-as", "peer-type", "auth-password", "dialect", "prefix-limit", "next-hop-unchanged"),
  ...leavesOf("timers", "connect-retry", "hold-time", "keepalive-interval"),
  ...leavesOf("transport", "passive-mode", "local-address", "remote-port"),
  ...leavesOf("route-reflector", "route-reflector-client", "route-reflector-cluster-id"),
  ...leavesOf("as-path-options", "allow-own-as", "replace-peer-as"),
  ...leavesOf("add-paths", "receive", "send-max"),
]);
/** The leaves outside any speaker that only repeat a list key. */
const NAMING_LEAVES = new Set(["config/name", "config/identifier"]);
const NO_EFFECT = "stored, but the speaker does not act on it";

function leavesOf(section: string, ...leaves: string[]): string[] {
  return leaves.map((leaf) => `${section && `${section}/`}config/${leaf}`);
}

/** The leaves that are acted on below some node, by their path from it. */
interface Scope {
  readonly leaves: ReadonlySet<string>;
  readonly depth: number;
}

export function reviewConfig(config: JsonObject): ConfigDiagnostic[] {
  const member = "openconfig-network-instance:network-instances";
  const diagnostics = [
    ...reviewMembers(model.root, { [member]: config[member] }, [], { leaves: NAMING_LEAVES, depth: 0 }),
  ];
  const names = protocolsOf(config).map(({ name }) => name);
  for (const name of new Set(names.filter((each, index) => names.indexOf(each) < index))) {
    const message = `two BGP speakers are named ${JSON.stringify(name)}, but the name is the id of the speaker's RIB`;
    diagnostics.push({ path: `/${member}`, message, refusal: "invalid-value" });
  }
  return diagnostics;
}

function* reviewMembers(
  parent: SchemaNode,
  members: JsonObject,
  at: DataPath,
  scope: Scope,
): Generator<ConfigDiagnostic> {
  for (const [member, value] of Object.entries(members)) {
    const node = parent.child(member);
    if (!node || value === undefined || parent.keys.includes(node)) continue;
    const objects = [value].flat().filter(isObject);
    for (const object of objects) {
      yield* reviewObject(
        node,
        object,
        [...at, { node, keys: node.kind === "list" ? keysOf(node, object) : undefined }],
        scope,
      );
    }
    if (objects.length > 0 || node.kind === "list") continue;
    const path = [...at, { node }];
    const names = path.slice(scope.depth).map((step) => step.node.name);
    const isActedOn = scope.leaves.has(names.join("/"));
    const problem = checkLeaf(node.name, value, members) ?? (isActedOn ? undefined : { message: NO_EFFECT });
    if (problem) yield { path: formatPath(path), ...problem };
  }
}

function* reviewObject(
  node: SchemaNode,
  object: JsonObject,
  path: DataPath,
  scope: Scope,
): Generator<ConfigDiagnostic> {
  const families: unknown[] = Object.values(FAMILY).map(({ afiSafiName }) => afiSafiName);
  if (node.name === "afi-safi" && !families.includes(object["afi-safi-name"])) {
    yield { path: formatPath(path), message: "stored, but the speaker has only the MCAST-VPN and VPN-IP families" };
    return;
  }
  const leaves = leavesActedOn(node, object);
  yield* reviewMembers(node, object, path, leaves ? { leaves, depth: path.length } : scope);
}

function leavesActedOn(node: SchemaNode, object: JsonObject): ReadonlySet<string> | undefined {
  if (node.name === "network-instance" || node.name === "protocol") return NAMING_LEAVES;
  if (node.name === "global") return GLOBAL_LEAVES;
  if (node.name === "neighbor" && isApplicationPeer(object)) return APPLICATION_PEER_LEAVES;
  return node.name === "neighbor" || node.name === "peer-group" ? PEER_LEAVES : undefined;
}

/** For the leaves whose value matters. */
function checkLeaf(name: string, value: unknown, siblings: JsonObject): Problem | undefined {
  switch (name) {
    case "auth-password":
      return checkKey(String(value));
    case "hold-time":
      return isLegalHoldTime(Number(value)) ? undefined : invalid("a hold time is 0, or from 3 to 65535 seconds");
    case "connect-retry":
      return Number(value) > 0 ? undefined : invalid("the time between connection attempts must be more than 0");
    case "keepalive-interval":
    case "stale-routes-time":
      return Number(value) >= 0 ? undefined : invalid("a time cannot be negative");
    case "remote-port":
      return value === 0 ? invalid("no connection can be made to port 0") : undefined;
    case "local-address":
      return isIP(String(value)) === 0
        ? { message: "stored, but only an address is acted on, not an interface" }
        : undefined;
    case "helper-only":
      return value ? undefined : { message: "stored, but the speaker only helps others to restart" };
    case "peer-type":
      return siblings["peer-as"] === undefined ? undefined : { message: "stored, but peer-as decides the type" };
    default:
      return undefined;
  }
}

function checkKey(key: string): Problem | undefined {
  const unavailable = whyMd5IsUnavailable();
  if (unavailable) return { message: unavailable, refusal: "operation-not-supported" };
  const reason = whyKeyIsInvalid(key);
  return reason === undefined ? undefined : invalid(reason);
}

function invalid(message: string): Problem {
  return { message, refusal: "invalid-value" };
}
