// The output of `decode`, in JSON or XML, as parts to encode.
import { routeFamily } from "../../bgp/families.js";
import { isObject, isPresent, type JsonObject } from "../../yang/data.js";
import { XmlScanner } from "../../yang/syntax.js";
import { positionsAt, utf8Slice } from "../../yang/text.js";
import { VPN_IP } from "../message-record.js";
import { unknownMember } from "./members.js";
import type { Part } from "./part.js";

/** Inside the root and a message. */
const MEMBER_DEPTH = 3;

export function isDecodedMessage(value: JsonObject): boolean {
  return typeof value.type === "string" || "announce" in value || "withdraw" in value || VPN_IP in value;
}

/** The routes of a VPN-IP family are in the message's record, although it is among its other families too. */
function isSkippedFamily(other: unknown): boolean {
  return !isObject(other) || routeFamily({ afi: Number(other.afi), safi: Number(other.safi) }) === undefined;
}

export function decodedJsonParts(record: JsonObject, line: number): Part[] {
  const vpnIp = record[VPN_IP];
  const others = [record["other-families"] ?? []].flat();
  const isIncomplete = isPresent(record.errors) || others.some((other) => !vpnIp || isSkippedFamily(other));
  const parts = [...routeParts(record, line, "ipv4"), ...(isObject(vpnIp) ? routeParts(vpnIp, line, "vpn-ipv4") : [])];
  if (isPresent(vpnIp) && !isObject(vpnIp)) {
    parts.push({ kind: "unknown-member", line, severity: "error", message: `${VPN_IP} must be an object` });
  }
  return isIncomplete ? [{ kind: "incomplete", line }, ...parts] : parts;
}

function routeParts(record: JsonObject, line: number, likelyFamily: "ipv4" | "vpn-ipv4"): Part[] {
  const parts: Part[] = Object.keys(record).flatMap((name) => unknownMember(name, line));
  const addRoutes = (routes: unknown, family: unknown, withdraw: boolean): void => {
    if (!isPresent(routes)) return;
    parts.push({ kind: "routes", payload: { entries: routes }, withdraw, likelyFamily, family, line });
  };
  addRoutes(record.withdraw, record["withdraw-family"] ?? record.family, true);
  addRoutes(record.announce, record.family, false);
  if (record["end-of-rib"] === true) parts.push({ kind: "end-of-rib", family: record.family, line });
  return parts;
}

/** A member of a message or of its VPN-IP part, with the offsets of its content. */
interface XmlMember {
  readonly name: string;
  readonly start: number;
  end: number;
  /** The elements directly in it. */
  readonly children: XmlMember[];
}

export function decodedXmlParts(bytes: Uint8Array): Part[] {
  const members = messageMembers(bytes).flatMap((member) => (member.name === VPN_IP ? member.children : member));
  const positions = positionsAt(
    bytes,
    members.map(({ start }) => start),
  );
  const textOf = ({ start, end }: XmlMember): string => utf8Slice(bytes, start, end).trim();
  let family: string | undefined;
  return members.flatMap((member): Part | Part[] => {
    const { name, start, end, children } = member;
    const { line } = positions.get(start)!;
    if (name === "family") family = textOf(member);
    if (name === "end-of-rib" && textOf(member) === "true") return { kind: "end-of-rib", family, line };
    if (name === "errors") return { kind: "incomplete", line };
    if (name === "other-families") {
      const other = Object.fromEntries(children.map((child) => [child.name, textOf(child)]));
      return isSkippedFamily(other) ? { kind: "incomplete", line } : [];
    }
    if (name !== "announce" && name !== "withdraw") return unknownMember(name, line);
    if (textOf(member) === "") return [];
    return { kind: "routes", payload: bytes.subarray(start, end), withdraw: name === "withdraw", line };
  });
}

function messageMembers(bytes: Uint8Array): XmlMember[] {
  const scanner = new XmlScanner(bytes);
  const members: XmlMember[] = [];
  let depth = 0;
  const listAtDepth = (): XmlMember[] | undefined =>
    depth === MEMBER_DEPTH ? members : depth === MEMBER_DEPTH + 1 ? members.at(-1)!.children : undefined;
  scanner.run({
    open(name) {
      depth++;
      listAtDepth()?.push({ name, start: scanner.end, end: scanner.end, children: [] });
    },
    text: () => undefined,
    close() {
      const member = listAtDepth()?.at(-1);
      if (member) member.end = scanner.start;
      depth--;
    },
  });
  return members;
}
