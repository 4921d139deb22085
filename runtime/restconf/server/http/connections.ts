import { readFileSync } from "node:fs";
import type { Socket } from "node:net";

const MOST_CONNECTIONS = 1024;
/** Assumed where the system does not say. */
const USUAL_DESCRIPTOR_LIMIT = 1024;
/** Node's own, the store's and the worker thread's. */
const DESCRIPTORS_IN_USE = 32;

/** Half of the file descriptors that the process has to spare, so that BGP always has the other half. */
export function connectionLimit(): number {
  return Math.max(1, Math.min(MOST_CONNECTIONS, Math.floor((descriptorLimit() - DESCRIPTORS_IN_USE) / 2)));
}

function descriptorLimit(): number {
  try {
    return Number(/^Max open files +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1] ?? Infinity);
  } catch {
    return USUAL_DESCRIPTOR_LIMIT;
  }
}

interface Connection {
  readonly socket: Socket;
  /** How many are under way. */
  requests: number;
}

/** The open connections of a server, including those in their TLS handshake, of which the server itself knows nothing. */
export class Connections {
  /** The one that was used longest ago comes first. */
  private readonly open = new Map<string, Connection>();

  constructor(private readonly limit: number) {}

  get sockets(): Socket[] {
    return Array.from(this.open.values(), ({ socket }) => socket);
  }

  /** Past the limit, closes the connection that has been idle longest. If all others are busy, that is the new one. */
  add(socket: Socket): void {
    const key = keyOf(socket);
    this.open.set(key, { socket, requests: 0 });
    socket.once("close", () => this.open.get(key)?.socket === socket && this.open.delete(key));
    if (this.open.size <= this.limit) return;
    for (const [oldKey, connection] of this.open) {
      if (connection.requests > 0) continue;
      this.open.delete(oldKey);
      return void connection.socket.destroy();
    }
  }

  /** Marks a connection as busy, until the function returned is called. */
  use(socket: Socket): () => void {
    const key = keyOf(socket);
    const connection = this.open.get(key);
    if (!connection) return () => {};
    this.open.delete(key);
    this.open.set(key, connection);
    connection.requests++;
    return () => {
      connection.requests--;
    };
  }
}

/** A TLS socket is another object than the TCP socket under it, but has the same ends. */
function keyOf({ remoteAddress, remotePort, localAddress }: Socket): string {
  return `${remoteAddress} ${remotePort} ${localAddress}`;
}
