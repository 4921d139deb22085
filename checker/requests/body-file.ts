import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { quote } from "../../runtime/yang/text.js";
import { InputFailure, readInput, unreadable } from "../files/input.js";
import { repositoryRoot } from "../files/repository.js";
import { rootText } from "../files/sniff.js";
import { SourceError } from "../text/traced-text.js";
import type { BodyFile } from "./request.js";

export interface LoadedBody {
  readonly file: string;
  readonly source: Uint8Array;
}

/** Reads the file that a request names as its body. Why it cannot be used is thrown as a `SourceError` at its path. */
export async function loadBodyFile(path: BodyFile, requestFile: string): Promise<LoadedBody> {
  const file = locate(path.text, dirname(requestFile));
  const bytes = await readRegularFile(file).catch((error: unknown) => {
    throw error instanceof InputFailure ? new SourceError(error.message, path.origin(0)) : error;
  });
  // The path may lead anywhere, so a file that is no payload is not quoted in the report.
  if (!/^[<{[]/.test(rootText(bytes))) throw new SourceError(`${quote(file)} is neither XML nor JSON`, path.origin(0));
  const isLatin1 = /^(?:latin1|binary)$/i.test(path.encoding ?? "") && !Buffer.from(bytes).includes("encoding=");
  return { file, source: isLatin1 ? Buffer.from(Buffer.from(bytes).toString("latin1")) : bytes };
}

/** REST Client also looks from the top of the workspace, and newman from the working folder. */
function locate(path: string, folder: string): string {
  if (isAbsolute(path)) return path;
  const bases = [folder, relative(".", repositoryRoot(folder) ?? "."), "."];
  const candidates = bases.map((base) => join(base, path.replaceAll("\\", "/")));
  return candidates.find((candidate) => existsSync(candidate)) ?? candidates[0]!;
}

/** A device or a pipe could keep the run waiting. */
async function readRegularFile(file: string): Promise<Uint8Array> {
  let isFile: boolean;
  try {
    isFile = statSync(file).isFile();
  } catch (error) {
    throw unreadable(file, error);
  }
  if (!isFile) throw new InputFailure(file, "it is not a regular file", "unreadable");
  return readInput(file === "-" ? "./-" : file);
}
