// Two clients of a reflector: one sends a table, and the other counts what arrives.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { encodeMessage } from "../../../runtime/bgp/encode.js";
import { isMvpnFamily } from "../../../runtime/bgp/families.js";
import { Framer } from "../../../runtime/bgp/framer.js";
import { MessageType } from "../../../runtime/bgp/header.js";
import type { RouteFamily } from "../../../runtime/bgp/model.js";
import { openOf } from "../../speaker/support/messages.js";
import { AS, CLIENTS, HOST, type Reflector } from "./reflectors.js";

const KEEPALIVE = encodeMessage({ type: "keepalive" });
/** Often, because BIRD sends the end of a table only when something next wakes it. */
const KEEPALIVE_MS = 50;
const STALL_MS = 15_000;
const MP_REACH_NLRI = 14;

/** The routes that an UPDATE announces, by their lengths alone: this client must not be the slow side. */
function countRoutes(bytes: Uint8Array, family: RouteFamily) {
  for (let at = 23; at < bytes.length; ) {
    const start = at + (bytes[at] & 0x10 ? 4 : 3);
    const end = start + (bytes[at] & 0x10 ? bytes[at + 2] << 8 : 0) + bytes[start - 1];
    if (bytes[at + 1] === MP_REACH_NLRI) {
      let count = 0;
      for (at = start + 5 + bytes[start + 3]; at < end; count++) {
        at += isMvpnFamily(family) ? 2 + bytes[at + 1] : 1 + Math.ceil(bytes[at] / 8);
      }
      return count;
    }
    at = end;
  }
  return 0;
}

/** A reflector that has only just started may refuse the connection, or close it. */
async function connectWhenReady(port: number, localAddress: string) {
  for (let attempt = 0; attempt < 300; attempt++, await sleep(100)) {
    const socket = connect({ host: HOST, port, localAddress });
    const isReady = await once(socket, "readable").then(
      () => socket.readableLength > 0,
      () => false,
    );
    if (isReady) return socket;
    socket.destroy();
  }
  throw new Error(`The reflector accepts no connection from ${localAddress}`);
}

/** Losing the session, or hearing nothing for the hold time, ends the process. */
async function openSession(
  { port, holdTime }: Reflector,
  from: string,
  family: RouteFamily,
  onRoutes: (count: number) => void,
) {
  const socket = await connectWhenReady(port, from);
  const framer = new Framer();
  const lose = (why: string) => {
    throw new Error(`The session of ${from} was lost: ${why}`);
  };
  socket.write(encodeMessage(openOf({ as: AS, routerId: from, holdTime, families: [family] })));
  socket.write(KEEPALIVE);
  const keepalives = setInterval(() => socket.write(KEEPALIVE), KEEPALIVE_MS);
  const hold = setTimeout(() => lose("the reflector fell silent"), holdTime * 1000);
  socket.on("end", () => lose("the reflector closed it"));
  socket.on("close", () => [keepalives, hold].forEach(clearTimeout));
  return new Promise<Socket>((resolve) => {
    socket.on("data", (chunk) => {
      hold.refresh();
      framer.push(chunk);
      for (let bytes = framer.next(); bytes; bytes = framer.next()) {
        if (bytes[18] === MessageType.UPDATE) onRoutes(countRoutes(bytes, family));
        else if (bytes[18] === MessageType.KEEPALIVE) resolve(socket);
        else if (bytes[18] === MessageType.NOTIFICATION) lose(`NOTIFICATION ${bytes[19]}/${bytes[20]}`);
      }
    });
  });
}

/** The time from the first octet sent to the last route received, and the reflector's peak memory. It is then ended. */
export async function reflect(reflector: Reflector, family: RouteFamily, table: Uint8Array[], routes: number) {
  const { child } = reflector;
  let received = 0;
  let finish: (time: number) => void;
  const finished = new Promise<number>((resolve) => (finish = resolve));
  const receiver = await openSession(reflector, CLIENTS[1], family, (count) => {
    received += count;
    if (received === routes) finish(performance.now());
  });
  const sender = await openSession(reflector, CLIENTS[0], family, () => undefined);
  await sleep(500);
  let seen = -1;
  const progress = setInterval(() => {
    if (received === seen) throw new Error(`The reflector passed on ${received} of ${routes} routes, and no more`);
    seen = received;
  }, STALL_MS);
  const start = performance.now();
  for (const chunk of table) if (!sender.write(chunk)) await once(sender, "drain");
  const ms = (await finished) - start;
  clearInterval(progress);
  const peakKib = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))![1];
  const [user, system] = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(" ").slice(13, 15).map(Number);
  for (const socket of [sender, receiver]) socket.destroy();
  child.kill("SIGKILL");
  await once(child, "exit");
  return { ms, peakBytes: Number(peakKib) * 1024, cpuMs: (user + system) * 10 };
}
