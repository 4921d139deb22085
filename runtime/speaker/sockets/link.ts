import type { Socket } from "node:net";
import { encodeMessage } from "../../bgp/encode.js";
import { Framer } from "../../bgp/framer.js";
import type { Cause } from "../machine/causes.js";
import { canonicalAddress } from "./addresses.js";

export interface LinkHandlers {
  /** One whole message. */
  message(link: Link, bytes: Uint8Array): void;
  /** What the framer or `message` threw. Reading goes on unless this closes the link. */
  error(link: Link, error: unknown): void;
  lost(link: Link, cause: Cause): void;
  /** A link that was congested can take more. */
  drained(link: Link): void;
}

/** How long a peer has to read the NOTIFICATION, in milliseconds. */
const LINGER = 1000;

/** One TCP connection, as a stream of BGP messages. */
export class Link {
  readonly localAddress: string;
  readonly localPort: number | undefined;
  readonly remotePort: number | undefined;
  private readonly framer = new Framer();
  private isClosed = false;

  constructor(
    private readonly socket: Socket,
    readonly outbound: boolean,
    private readonly handlers: LinkHandlers,
  ) {
    this.localAddress = canonicalAddress(socket.localAddress ?? "");
    this.localPort = socket.localPort;
    this.remotePort = socket.remotePort;
    socket.setNoDelay(true);
    socket.on("data", (chunk: Uint8Array) => this.read(chunk));
    socket.on("drain", () => handlers.drained(this));
    socket.on("error", (error) => handlers.lost(this, { message: `the connection failed: ${error.message}` }));
    socket.on("close", () => handlers.lost(this, { message: "the peer closed the connection" }));
  }

  /** The peer has yet to read what was written. */
  get isCongested(): boolean {
    return this.socket.writableNeedDrain;
  }

  acceptUpTo(maxSize: number): void {
    this.framer.maxSize = maxSize;
  }

  send(bytes: Uint8Array): void {
    if (this.socket.writable) this.socket.write(bytes);
  }

  close(cause: Cause): void {
    this.isClosed = true;
    closeSocket(this.socket, cause);
  }

  private read(chunk: Uint8Array): void {
    if (this.isClosed) return;
    // One chunk for each turn of the event loop, so that a fast peer starves nobody.
    this.socket.pause();
    setImmediate(() => this.socket.resume());
    this.framer.push(chunk);
    while (!this.isClosed) {
      try {
        const bytes = this.framer.next();
        if (!bytes) return;
        this.handlers.message(this, bytes);
      } catch (error) {
        this.handlers.error(this, error);
      }
    }
  }
}

/** Sends the cause's NOTIFICATION, if it has one to send, and closes. */
export function closeSocket(socket: Socket, { notification }: Cause): void {
  if (notification?.direction !== "sent" || !socket.writable) {
    socket.destroy();
    return;
  }
  const { code, subcode, data = new Uint8Array() } = notification;
  const linger = setTimeout(() => socket.destroy(), LINGER);
  socket.once("close", () => clearTimeout(linger));
  // Input left unread would turn our close into a reset, which can overtake the NOTIFICATION.
  socket.resume();
  socket.end(encodeMessage({ type: "notification", code, subcode, data }));
}
