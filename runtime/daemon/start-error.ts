type StartErrorCode = "invalid-option" | "credentials-needed" | "port-in-use" | "cannot-listen";

/** The server could not start. It has left nothing open. */
export class StartError extends Error {
  override readonly name = "StartError";

  constructor(
    readonly code: StartErrorCode,
    /** The option to change. */
    readonly option: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const REASONS: Readonly<Record<string, readonly [blamed: "host" | "port", reason: string]>> = {
  EADDRINUSE: ["port", "the port is in use"],
  EACCES: ["port", "this user may not open that port"],
  EADDRNOTAVAIL: ["host", "this machine has no such address"],
  ENOTFOUND: ["host", "the name has no address"],
};

export function cannotListen(protocol: "HTTP" | "BGP", host: string, port: number, cause: unknown): StartError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const [blamed, reason] = REASONS[code] ?? [code === "ERR_SOCKET_BAD_PORT" ? "port" : "host", message];
  return new StartError(
    code === "EADDRINUSE" ? "port-in-use" : "cannot-listen",
    protocol === "HTTP" ? blamed : { host: "bgpHost", port: "bgpPort" }[blamed],
    `cannot listen for ${protocol} on ${host} port ${port}: ${reason}`,
    { cause },
  );
}
