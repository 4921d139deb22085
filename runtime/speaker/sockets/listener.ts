import { once } from "node:events";
import { type AddressInfo, createServer, isIPv6, type Socket } from "node:net";
import type { Warn } from "../common/throttled-log.js";
import { canonicalAddress } from "./addresses.js";
import { queuedConnections, setListenerKey } from "./md5.js";

/** `key` is the TCP MD5 key that the connection is signed with. */
type OnConnection = (socket: Socket, address: string, key: string | undefined) => void;

/** The listening socket, with a TCP MD5 key for each neighbor address that has one. */
export class Listener {
  private readonly server = createServer((socket) => this.accept(socket));
  /** By address, the keys that the kernel has. */
  private readonly keys = new Map<string, string>();

  constructor(
    private readonly onConnection: OnConnection,
    private readonly warn: Warn,
  ) {}

  async listen(host: string, port: number): Promise<AddressInfo> {
    await once(this.server.listen({ host, port }), "listening");
    this.server.on("error", (error) => this.warn({ reason: error.message }, "a connection could not be accepted"));
    return this.server.address() as AddressInfo;
  }

  /** Replaces all keys. It does nothing unless the socket is listening. */
  setKeys(keys: ReadonlyMap<string, string>): void {
    if (!this.server.listening) return;
    const isIpv6 = isIPv6((this.server.address() as AddressInfo).address);
    const changed = [...new Set([...this.keys.keys(), ...keys.keys()])].filter(
      (address) => keys.get(address) !== this.keys.get(address) && (isIpv6 || !isIPv6(address)),
    );
    if (changed.length === 0) return;
    for (const address of changed) this.setKey(isIpv6, address, keys.get(address));
    // A connection that waits to be accepted was made under the old key, or under none.
    for (const socket of queuedConnections(this.server)) {
      if (changed.includes(remoteAddress(socket))) socket.destroy();
      else this.accept(socket);
    }
  }

  close(): void {
    this.server.close();
  }

  private setKey(isIpv6: boolean, address: string, key: string | undefined): void {
    try {
      setListenerKey(this.server, isIpv6, address, key);
      if (key === undefined) this.keys.delete(address);
      else this.keys.set(address, key);
    } catch (error) {
      this.warn({ address, reason: (error as Error).message }, "a TCP MD5 key could not be set");
    }
  }

  private accept(socket: Socket): void {
    const address = remoteAddress(socket);
    this.onConnection(socket, address, this.keys.get(address));
  }
}

function remoteAddress(socket: Socket): string {
  return canonicalAddress(socket.remoteAddress ?? "");
}
