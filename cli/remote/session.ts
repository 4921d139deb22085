import { printableJson } from "../../checker/text/format.js";
import { NotFoundError } from "../../runtime/mvpn/tables/held-route.js";
import { type ClientOptions, RestconfClient } from "../../runtime/restconf/client/client.js";
import { ConnectionError, ReplyError, RestconfError } from "../../runtime/restconf/client/errors.js";
import { environmentCredentials } from "../credentials.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import { type ConnectionFlags, CREDENTIALS_HELP, type RemoteFlags } from "../flags/remote.js";
import { writeOutput } from "../output.js";
import { type Columns, tableLines } from "./table.js";

/** Statuses by which a server may say that it has no API of this style at this root. */
const WRONG_API = [400, 404, 405, 406, 501];

/**
 * What `read` finds on the server, in the first URL style that has anything, since releases of OpenDaylight differ in
 * which they serve. Undefined only if an API said that it has nothing, and none before it refused the request.
 */
export async function readServer<Found>(
  flags: ConnectionFlags,
  read: (client: RestconfClient) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const errors: RestconfError[] = [];
  let isEmpty = false;
  for (const client of clientsFor(flags)) {
    try {
      const found = await read(client);
      if (found !== undefined) return found;
      isEmpty = true;
    } catch (error) {
      if (!(error instanceof RestconfError && WRONG_API.includes(error.status))) throw failureOf(error);
      if (!isEmpty) errors.push(error);
    }
  }
  const refusal = errors.find(({ status }) => status !== 404);
  if (refusal || !isEmpty) throw failureOf(refusal ?? errors[0]);
  return undefined;
}

/** A mistake in a flag's value, which the library reports as a RangeError, is wrong use. */
export function asFlagValue<Value>(parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    throw error instanceof RangeError ? new CommandFailure(error.message) : error;
  }
}

export async function printRows<Row>(
  flags: RemoteFlags,
  noun: string,
  columns: Columns<Row>,
  rows: readonly Row[],
  jsonOf: (row: Row) => unknown = (row) => row,
): Promise<void> {
  if (flags.format === "json") await writeOutput(jsonArray(rows.map(jsonOf)));
  else await writeOutput(rows.length > 0 ? tableLines(columns, rows) : [`No ${noun}.\n`]);
}

/** Row by row, since a large table is longer than a string may be. */
function* jsonArray(rows: readonly unknown[]): Generator<string> {
  yield "[";
  for (const [index, row] of rows.entries()) {
    yield `${index > 0 ? "," : ""}\n${printableJson(row).trimEnd()}`.replaceAll("\n", "\n  ");
  }
  yield rows.length > 0 ? "\n]\n" : "]\n";
}

function clientsFor({ server, style, timeout }: ConnectionFlags): RestconfClient[] {
  const credentials = environmentCredentials();
  const places: Pick<ClientOptions, "url" | "style">[] = [
    { url: server, style: "rfc8040" },
    { url: server, style: "draft" },
  ];
  if (URL.canParse(server) && new URL(server).pathname === "/") {
    places.push({ url: new URL("/restconf", server), style: "rfc8040" });
  }
  return places
    .filter((place) => style === undefined || style === place.style)
    .map((place) => asFlagValue(() => new RestconfClient({ ...place, credentials, timeout: timeout * 1000 })));
}

export function failureOf(error: unknown): unknown {
  if (error instanceof RestconfError) {
    return new CommandFailure(
      error.message + (error.status === 401 ? `\n${CREDENTIALS_HELP}` : ""),
      EXIT_INVALID_INPUT,
    );
  }
  if (error instanceof ConnectionError) {
    return new CommandFailure(`${error.message}\n${hintFor(error)}`, EXIT_INVALID_INPUT);
  }
  const isAboutServer = error instanceof ReplyError || error instanceof NotFoundError;
  return isAboutServer ? new CommandFailure(error.message, EXIT_INVALID_INPUT) : error;
}

function hintFor({ timedOut, message }: ConnectionError): string {
  if (timedOut) return "Allow more time with --timeout.";
  if (/self.signed certificate|unable to (?:verify|get)/.test(message)) {
    return "To trust its certificate, name the PEM file in NODE_EXTRA_CA_CERTS.";
  }
  if (/wrong version number|packet length too long/.test(message)) return "The server does not speak TLS: use http://.";
  return "Is the server running? Name it with --server.";
}
