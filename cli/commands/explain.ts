import { readInput } from "../../checker/files/input.js";
import { isMvpnFamily } from "../../runtime/bgp/families.js";
import { looksLikePayload } from "../../runtime/capture/index.js";
import { explainSeen, readQuery } from "../../runtime/mvpn/analysis/explain.js";
import type { PeerRoute } from "../../runtime/mvpn/analysis/explanation.js";
import { replay } from "../../runtime/mvpn/analysis/replay.js";
import { SeenRoutes } from "../../runtime/mvpn/analysis/seen-routes.js";
import { explanationJson, formatExplanation } from "../../runtime/mvpn/analysis/text.js";
import { readPaths } from "../../runtime/mvpn/tables/paths.js";
import { savedPaths } from "../../runtime/mvpn/tables/saved.js";
import { pageDocument } from "../../runtime/page/document.js";
import { ValidationError } from "../../runtime/yang/data.js";
import { printable } from "../../runtime/yang/text.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import type { ExplainFlags } from "../flags/explain.js";
import { writeOutput } from "../output.js";
import { asFlagValue, readServer } from "../remote/session.js";

interface Input {
  readonly name: string;
  readonly paths: readonly PeerRoute[];
  readonly notes: readonly string[];
}

const MOST_NOTES_SHOWN = 20;
const DECODED = /^(?:Message 1: |\{"type":")/;

export async function run(files: string[], flags: ExplainFlags): Promise<number> {
  const { routeTarget, source, group, server, format } = flags;
  const query = asFlagValue(() => readQuery({ routeTarget, source, group }));
  const inputs: Input[] = [];
  for (const file of files) inputs.push(await fromFile(file, flags));
  if (server !== undefined) inputs.push(await fromServer(server, flags));
  const paths = inputs.flatMap((input) => input.paths);
  const notes = inputs.flatMap((input) => input.notes);
  printNotes(notes);

  const routes = new SeenRoutes(paths);
  const explanation = explainSeen(routes, query);
  if (format === "html") {
    const mvpnFirst = paths.sort((a, b) => Number(isMvpnFamily(b.family)) - Number(isMvpnFamily(a.family)));
    const origin = inputs.map(({ name }) => name).join(", ");
    await writeOutput((await pageDocument({ origin, query, notes, routes: mvpnFirst })).html);
  } else if (format === "json") await writeOutput(explanationJson(explanation, notes));
  else {
    const storyRoutes = (source ?? group) === undefined ? undefined : routes;
    await writeOutput(formatExplanation(explanation, storyRoutes, process.stdout.columns || undefined));
  }
  return explanation.findings.some(({ severity }) => severity === "error") ? EXIT_INVALID_INPUT : 0;
}

async function fromFile(file: string, { addPath }: ExplainFlags): Promise<Input> {
  const bytes = await readInput(file);
  const name = file === "-" ? "standard input" : file;
  if (DECODED.test(Buffer.from(bytes.subarray(0, 200)).toString())) {
    const reason = "this is what decode prints; give the capture itself";
    throw new CommandFailure(`${printable(name)}: ${reason}`, EXIT_INVALID_INPUT);
  }
  if (looksLikePayload(bytes)) {
    try {
      const { paths, notes } = savedPaths(bytes);
      return { name, paths, notes: notes.map((note) => `${name}: ${note}`) };
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      throw new CommandFailure(`${printable(name)}: ${error.message}`, EXIT_INVALID_INPUT);
    }
  }
  const capture = replay(name, bytes, addPath);
  if (capture.messages > 0) return { name, paths: [...capture.routes()], notes: capture.notes };
  printNotes(capture.notes);
  throw new CommandFailure(
    `${printable(name)}: it has no BGP message, and is no RIB in XML or JSON`,
    EXIT_INVALID_INPUT,
  );
}

async function fromServer(server: string, flags: ExplainFlags): Promise<Input> {
  const found = await readServer({ ...flags, server }, async (client) => {
    const read = await readPaths(client);
    return read.paths.length > 0 ? read : undefined;
  });
  // Not the whole URL, which may hold credentials.
  return { name: new URL(server).origin, paths: [], notes: [], ...found };
}

function printNotes(notes: readonly string[]): void {
  for (const note of notes.slice(0, MOST_NOTES_SHOWN)) process.stderr.write(`note: ${printable(note)}\n`);
  const hidden = notes.length - MOST_NOTES_SHOWN;
  if (hidden > 0) process.stderr.write(`note: ${hidden} more; --format json has them all\n`);
}
