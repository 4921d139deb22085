import type { Socket, TcpNetConnectOpts } from "node:net";

/** Starts a TCP connection, as `net.connect` does. */
export type Connect = (options: TcpNetConnectOpts) => Socket;

/** Makes one call at a time. */
export class Dialler {
  private pending: Socket | undefined;

  constructor(
    private readonly connect: Connect,
    private readonly onAnswer: (socket: Socket) => void,
    private readonly onFailure: (error: Error) => void,
  ) {}

  dial(options: TcpNetConnectOpts): void {
    const socket = this.connect(options);
    const settle = (report: () => void): void => {
      if (this.pending !== socket) return;
      this.pending = undefined;
      report();
    };
    this.pending = socket;
    socket.on("error", (error) => settle(() => this.onFailure(error)));
    socket.once("connect", () => settle(() => this.onAnswer(socket)));
  }

  cancel(): void {
    this.pending?.destroy();
    this.pending = undefined;
  }
}
