import type { Socket, TcpNetConnectOpts } from "node:net";

/** Starts a TCP connection, as `net.connect` does. */
export type Connect = (options: TcpNetConnectOpts) => Socket;

/** Opens one outgoing connection at a time. */
export class Connector {
  private pending: Socket | undefined;

  constructor(
    private readonly open: Connect,
    private readonly onConnect: (socket: Socket) => void,
    private readonly onFailure: (error: Error) => void,
  ) {}

  connect(options: TcpNetConnectOpts): void {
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

  cancel(): void {
    this.pending?.destroy();
    this.pending = undefined;
  }
}
