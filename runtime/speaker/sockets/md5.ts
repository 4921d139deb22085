// TCP MD5 signatures (RFC 2385). The kernel signs and checks; Node has no call that gives it a key, so koffi does.
import { createRequire } from "node:module";
import { isIPv4, type Server, Socket, type SocketConstructorOpts } from "node:net";
import { getSystemErrorName } from "node:util";
import { parseIpv6 } from "../../yang/text.js";

type Koffi = typeof import("koffi");

interface Libc {
  socket(domain: number, type: number, protocol: number): number;
  setsockopt(fd: number, level: number, name: number, value: Uint8Array, length: number): number;
  accept4(fd: number, address: null, length: null, flags: number): number;
  close(fd: number): number;
  errno(): number;
}

const AF_INET = 2;
const AF_INET6 = 10;
const SOCK_STREAM = 1;
const SOCK_CLOEXEC = 0o2000000;
const IPPROTO_TCP = 6;
const TCP_MD5SIG = 14;
const LONGEST_KEY = 80;
/** Offsets in Linux's `struct tcp_md5sig`, which starts with a `sockaddr_in` or a `sockaddr_in6`. */
const MD5SIG = { ipv4: 4, ipv6: 8, keyLength: 130, key: 136, size: 216 } as const;

/** The system's calls, or why it cannot sign. Loaded when the first key is met. */
let system: Libc | string | undefined;

export function whyKeyIsInvalid(key: string): string | undefined {
  const length = Buffer.byteLength(key);
  return length === 0 || length > LONGEST_KEY ? `a TCP MD5 key has 1 to ${LONGEST_KEY} bytes` : undefined;
}

export function whyMd5IsUnavailable(): string | undefined {
  system ??= load();
  return typeof system === "string" ? `${system}, and a session with a key never runs unsigned` : undefined;
}

/** A socket, not yet connected, that signs what it sends to `address` and accepts only what is signed. */
export function signedSocket(address: string, key: string): Socket {
  return socketOf(openWithKey(libc(), address, key));
}

/** Sets the key for incoming connections from `address`, or removes it. */
export function setListenerKey(server: Server, isIpv6: boolean, address: string, key: string | undefined): void {
  setKey(libc(), descriptorOf(server), isIpv6 && isIPv4(address) ? `::ffff:${address}` : address, key ?? "");
}

/** Takes the connections that the kernel has completed and Node has not yet accepted. */
export function* queuedConnections(server: Server): Generator<Socket> {
  for (;;) {
    const fd = libc().accept4(descriptorOf(server), null, null, SOCK_CLOEXEC);
    if (fd < 0) return;
    yield socketOf(fd);
  }
}

function libc(): Libc {
  system ??= load();
  if (typeof system === "string") throw new Error(system);
  return system;
}

function load(): Libc | string {
  if (process.platform !== "linux") return "TCP MD5 signatures need Linux";
  let calls: Libc;
  try {
    calls = bind(createRequire(import.meta.url)("koffi") as Koffi);
  } catch {
    return "TCP MD5 signatures need the optional package koffi, which could not be loaded";
  }
  try {
    calls.close(openWithKey(calls, "127.0.0.1", "probe"));
    return calls;
  } catch (error) {
    return `this system has no TCP MD5 signatures (${(error as Error).message})`;
  }
}

function bind(koffi: Koffi): Libc {
  // The process's own symbols, whichever C library it has.
  const library = koffi.load(null);
  return {
    socket: library.func("int socket(int, int, int)"),
    setsockopt: library.func("int setsockopt(int, int, int, const void *, uint32_t)"),
    accept4: library.func("int accept4(int, void *, void *, int)"),
    close: library.func("int close(int)"),
    errno: () => koffi.errno(),
  };
}

function openWithKey(calls: Libc, address: string, key: string): number {
  const fd = calls.socket(isIPv4(address) ? AF_INET : AF_INET6, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (fd < 0) throw systemError(calls, "socket");
  try {
    setKey(calls, fd, address, key);
    return fd;
  } catch (error) {
    calls.close(fd);
    throw error;
  }
}

/** An empty key removes the one that is set. */
function setKey(calls: Libc, fd: number, address: string, key: string): void {
  const option = new Uint8Array(MD5SIG.size);
  const inHostOrder = new Uint16Array(option.buffer);
  const ipv6 = parseIpv6(address.split("%")[0]!);
  const keyBytes = Buffer.from(key);
  inHostOrder[0] = ipv6 ? AF_INET6 : AF_INET;
  option.set(ipv6 ?? address.split(".").map(Number), ipv6 ? MD5SIG.ipv6 : MD5SIG.ipv4);
  inHostOrder[MD5SIG.keyLength / 2] = keyBytes.length;
  option.set(keyBytes, MD5SIG.key);
  if (calls.setsockopt(fd, IPPROTO_TCP, TCP_MD5SIG, option, option.length) < 0) throw systemError(calls, "TCP_MD5SIG");
}

function systemError(calls: Libc, call: string): Error {
  return new Error(`${call} ${getSystemErrorName(-calls.errno())}`);
}

function socketOf(fd: number): Socket {
  // Without `manualStart`, Node reads at once, which fails on a socket that is not connected.
  return new Socket({ fd, manualStart: true } as SocketConstructorOpts);
}

function descriptorOf(server: Server): number {
  return (server as Server & { _handle: { fd: number } })._handle.fd;
}
