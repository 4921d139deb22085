import { connect, Socket, type TcpNetConnectOpts } from "node:net";
import { signedSocket } from "./md5.js";
import type { TurnLimit } from "./turn-limit.js";

export interface ConnectOptions extends TcpNetConnectOpts {
  readonly host: string;
  readonly md5Key?: string;
}

/** Starts a TCP connection. A failure is an "error" event of the socket, as with `net.connect`. */
export type Connect = (options: ConnectOptions) => Socket;

export function openConnection({ md5Key, ...options }: ConnectOptions): Socket {
  if (md5Key === undefined) return connect(options);
  try {
    return signedSocket(options.host, md5Key).connect(options);
  } catch (error) {
    return new Socket().destroy(error as Error);
  }
}

/** Opens one outgoing connection at a time. */
export class Connector {
  private attempt: (() => void) | undefined;
  private pending: Socket | undefined;

  constructor(
    private readonly open: Connect,
    private readonly limit: TurnLimit,
    private readonly onConnect: (socket: Socket) => void,
    private readonly onFailure: (error: Error) => void,
  ) {}

  connect(options: ConnectOptions): void {
    this.attempt = () => this.start(options);
    this.limit.run(this.attempt);
  }

  cancel(): void {
    if (this.attempt) this.limit.cancel(this.attempt);
    this.pending?.destroy();
    this.pending = undefined;
  }

  private start(options: ConnectOptions): void {
    const socket = this.open(options);
    const settle = (report: () => void): void => {
      if (this.pending !== socket) return;
      this.pending = undefined;
      report();
    };
    this.pending = socket;
    socket.on("error", (error) => settle(() => this.onFailure(error)));
    socket.once("connect", () => settle(() => this.onConnect(socket)));
  }
}
