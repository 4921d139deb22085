import { readSafi } from "./family-names.js";
import type { AddressFamily, Capability } from "./messages.js";
import type { Reader } from "./octets/reader.js";
import type { Writer } from "./octets/writer.js";

const CODES = {
  multiprotocol: 1,
  "route-refresh": 2,
  "extended-message": 6,
  "graceful-restart": 64,
  "four-octet-as": 65,
  "add-path": 69,
} as const satisfies Record<Exclude<Capability["type"], "unknown">, number>;

const NAMES = new Map<number, string>(Object.entries(CODES).map(([name, code]) => [code, name]));

const RECEIVE = 1;
const SEND = 2;
const ADD_PATH_MODES = [undefined, "receive", "send", "send and receive"];
const RESTARTING = 0x8000;
const NOTIFICATION = 0x4000;
const RESTART_TIME = 0x0fff;
const FORWARDING = 0x80;
const FAMILY_ENTRY_SIZE = 4;

export function readCapability(reader: Reader): Capability {
  const code = reader.u8("capability");
  reader.explain(NAMES.get(code) ?? "unknown");
  reader.depth++;
  const outerEnd = reader.narrow(reader.u8("capability length"), `capability ${code}`);
  const capability = readKnown(reader, code) ?? { type: "unknown", code, value: reader.copy(reader.left, "value") };
  reader.widen(outerEnd, `capability ${code}`);
  reader.depth--;
  return capability;
}

function readKnown(reader: Reader, code: number): Capability | undefined {
  switch (code) {
    case CODES.multiprotocol: {
      const afi = reader.u16("AFI");
      reader.skip(1, "reserved");
      return { type: "multiprotocol", ...readSafi(reader, afi) };
    }
    case CODES["route-refresh"]:
      return { type: "route-refresh" };
    case CODES["extended-message"]:
      return { type: "extended-message" };
    case CODES["four-octet-as"]:
      return { type: "four-octet-as", as: reader.u32("AS number") };
    case CODES["add-path"]:
      return readAddPath(reader);
    case CODES["graceful-restart"]:
      return readGracefulRestart(reader);
    default:
      return undefined;
  }
}

function readFamilies<Detail>(reader: Reader, readDetail: () => Detail): (AddressFamily & Detail)[] {
  const families: (AddressFamily & Detail)[] = [];
  while (reader.left > 0) families.push({ ...readSafi(reader, reader.u16("AFI")), ...readDetail() });
  return families;
}

function readAddPath(reader: Reader): Capability | undefined {
  // With an undefined mode, the capability counts as not understood (RFC 7911, section 4).
  for (let ahead = FAMILY_ENTRY_SIZE - 1; ahead < reader.left; ahead += FAMILY_ENTRY_SIZE) {
    if (ADD_PATH_MODES[reader.peek(ahead)] === undefined) return undefined;
  }
  const families = readFamilies(reader, () => {
    const mode = reader.u8("mode");
    reader.explain(ADD_PATH_MODES[mode]);
    return { send: (mode & SEND) !== 0, receive: (mode & RECEIVE) !== 0 };
  });
  return { type: "add-path", families };
}

function readGracefulRestart(reader: Reader): Capability {
  const field = reader.u16("restart flags and time");
  const restarting = (field & RESTARTING) !== 0;
  const restartTime = field & RESTART_TIME;
  reader.explain(`${restartTime} s${restarting ? ", restarting" : ""}`);
  const families = readFamilies(reader, () => ({ forwarding: (reader.u8("family flags") & FORWARDING) !== 0 }));
  return { type: "graceful-restart", restarting, notification: (field & NOTIFICATION) !== 0, restartTime, families };
}

export function writeCapability(writer: Writer, capability: Capability): void {
  writer.uint(capability.type === "unknown" ? capability.code : CODES[capability.type], 1, "code");
  const length = writer.reserve(1);
  writeValue(writer, capability);
  writer.setLength(length, 1, "the capability", capability.type === "unknown" ? "value" : "families");
}

function writeValue(writer: Writer, capability: Capability): void {
  switch (capability.type) {
    case "multiprotocol":
      writer.uint(capability.afi, 2, "afi");
      writer.u8(0);
      return writer.uint(capability.safi, 1, "safi");
    case "four-octet-as":
      return writer.uint(capability.as, 4, "as");
    case "add-path":
      return writer.each("families", capability.families, (_, family) => {
        if (!family.send && !family.receive) writer.missing("send or receive");
        writeFamily(writer, family, (family.send ? SEND : 0) | (family.receive ? RECEIVE : 0));
      });
    case "graceful-restart": {
      const flags = (capability.restarting ? RESTARTING : 0) | (capability.notification ? NOTIFICATION : 0);
      writer.u16(flags | writer.bounded(capability.restartTime, RESTART_TIME, "restartTime"));
      return writer.each("families", capability.families, (_, family) => {
        writeFamily(writer, family, family.forwarding ? FORWARDING : 0);
      });
    }
    case "unknown":
      return writer.append(capability.value);
    case "route-refresh":
    case "extended-message":
      return;
  }
}

function writeFamily(writer: Writer, { afi, safi }: AddressFamily, detail: number): void {
  writer.uint(afi, 2, "afi");
  writer.uint(safi, 1, "safi");
  writer.u8(detail);
}
