// Reflects a table from one peer to another through `yangcast serve`. Prints one JSON line: the milliseconds for the
// whole table (`ours`) and for a tenth of it (`peer`), and the server's peak memory. Usage: speaker.ts [routes]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { encodeAnnouncements, encodeMessage } from "../../runtime/bgp/encode.js";
import { Framer } from "../../runtime/bgp/framer.js";
import type { MvpnRoute } from "../../runtime/bgp/model.js";
import { CLIENT, configOf, NETWORKS, passive } from "../speaker/support/config.js";
import { openOf } from "../speaker/support/messages.js";
import { CLI } from "../support/cli.js";
import { route } from "./workload.js";

const [SENDER, RECEIVER] = ["127.0.0.2", "127.0.0.3"];
const KEEPALIVE = encodeMessage({ type: "keepalive" });
/** The shortest there is, so that any starving of keepalives loses the session. */
const HOLD_TIME = 3;
const ROUTES_PER_WRITE = 500;

/** Each route has an UPDATE of its own, which is the hardest case and the same at every size. */
function encodeTable(count: number) {
  return Array.from({ length: Math.ceil(count / ROUTES_PER_WRITE) }, (_, chunk) => {
    const first = chunk * ROUTES_PER_WRITE;
    const routes = Array.from({ length: Math.min(ROUTES_PER_WRITE, count - first) }, (_, at) => route(first + at));
    return Buffer.concat(routes.flatMap((each) => encodeAnnouncements("ipv4", [each as MvpnRoute])));
  });
}

async function serve() {
  const flags = ["--memory", "--port", "0", "--bgp-port", "0", "--log-level", "error"];
  const env = { ...process.env, YANGCAST_USER: "", YANGCAST_PASSWORD: "" };
  const child = spawn(process.execPath, [CLI, "serve", ...flags], { env, stdio: ["ignore", "pipe", "inherit"] });
  process.once("exit", () => child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const lastWord = async () =>
    String((await lines.next()).value)
      .split(" ")
      .at(-1)!;
  const [url, port] = [await lastWord(), Number(await lastWord())];
  const response = await fetch(`${url}/rests/data/${NETWORKS}`, {
    method: "PUT",
    headers: { "content-type": "application/yang-data+json" },
    body: JSON.stringify(configOf([passive(SENDER, CLIENT), passive(RECEIVER, CLIENT)])),
  });
  if (!response.ok) throw new Error(await response.text());
  return { child, url, port };
}

/** Resolves at End-of-RIB. Losing the session, or hearing nothing for the hold time, ends the process. */
function openSession(port: number, from: string, onRoutes: (count: number) => void) {
  const socket = connect({ host: "127.0.0.1", port, localAddress: from });
  const framer = new Framer();
  const lose = (why: string) => {
    throw new Error(`The session of ${from} was lost: ${why}`);
  };
  const keepalives = setInterval(() => socket.write(KEEPALIVE), 1000);
  const hold = setTimeout(() => lose("the server fell silent"), HOLD_TIME * 1000);
  socket.on("end", () => lose("the server closed it"));
  socket.on("close", () => [keepalives, hold].forEach(clearTimeout));
  socket.write(encodeMessage(openOf({ routerId: from, holdTime: HOLD_TIME, families: ["ipv4"] })));
  socket.write(KEEPALIVE);
  return new Promise<Socket>((resolve) => {
    socket.on("data", (chunk) => {
      hold.refresh();
      framer.push(chunk);
      for (let bytes = framer.next(); bytes; bytes = framer.next()) {
        const message = splitMessage(bytes, { fourOctetAs: true });
        if (message.type === "notification") lose(`NOTIFICATION ${message.code}/${message.subcode}`);
        if (message.type !== "update") continue;
        if (message.endOfRib) resolve(socket);
        onRoutes(message.announce.length);
      }
    });
  });
}

async function slowestAnswer(url: string, isOver: () => boolean) {
  let slowest = 0;
  for (; !isOver(); await sleep(100)) {
    const start = performance.now();
    await (await fetch(`${url}/rests/data/${NETWORKS}`)).text();
    slowest = Math.max(slowest, performance.now() - start);
  }
  return slowest;
}

async function reflect(count: number) {
  const table = encodeTable(count);
  const { child, url, port } = await serve();
  let received = 0;
  let end = 0;
  const receiver = await openSession(port, RECEIVER, (routes) => {
    received += routes;
    if (received === count) end = performance.now();
  });
  const sender = await openSession(port, SENDER, () => undefined);
  const start = performance.now();
  const probing = slowestAnswer(url, () => end > 0);
  for (const chunk of table) if (!sender.write(chunk)) await once(sender, "drain");
  console.error(`${count} routes: the slowest HTTP answer took ${Math.round(await probing)} ms`);
  const peakKib = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))![1];
  for (const socket of [sender, receiver]) socket.destroy();
  child.kill("SIGKILL");
  await once(child, "exit");
  return { ms: end - start, peakBytes: Number(peakKib) * 1024 };
}

const count = Number(process.argv[2] ?? 1_000_000);
const tenth = await reflect(count / 10);
const whole = await reflect(count);
const row = `${count.toLocaleString("en")} routes from a BGP peer to another`;
console.log(JSON.stringify({ row, ours: whole.ms, peer: tenth.ms, peakBytes: whole.peakBytes }));
