import { resolve } from "node:path";
import { InputFailure, readInput } from "./files/input.js";
import type { Input } from "./find-inputs.js";
import { readPayloadFile } from "./payloads/payload-file.js";
import type { CheckContext } from "./project/context.js";
import type { Project } from "./project/project.js";
import type { Projects } from "./project/projects.js";
import { type FileReport, mergeDiagnostics } from "./reports/report.js";

/** A report for each input in order, and then for the files that only requests named as their bodies. */
export async function* checkInputs(
  inputs: readonly Input[],
  projects: Projects,
  onStart: (input: Input) => void,
): AsyncGenerator<FileReport> {
  const inputBytes = inputs.reduce((sum, { size }) => sum + size, 0);
  const check = async (input: Input): Promise<FileReport[]> => {
    onStart(input);
    const project = await projects.of(input.file);
    return checkInput(input, project, await project.contextFor(input.file, { inputBytes, checksRoutes: true }));
  };
  // Requests go first: a file that is the body of one is checked with its URL and variables, and not again alone.
  const early = new Map<string, FileReport>();
  for (const input of inputs.filter(({ kind }) => kind !== "payload")) {
    for (const report of await check(input)) {
      const earlier = early.get(resolve(report.file));
      early.set(resolve(report.file), earlier ? { ...earlier, ...mergeDiagnostics([earlier, report]) } : report);
    }
  }
  for (const input of inputs) {
    const report = early.get(resolve(input.file));
    early.delete(resolve(input.file));
    yield* report ? [{ ...report, file: input.file }] : await check(input);
  }
  yield* early.values();
}

async function checkInput(
  { file, kind, bytes, failure }: Input,
  project: Project,
  context: CheckContext,
): Promise<FileReport[]> {
  try {
    if (failure) throw failure;
    const source = bytes ?? (await readInput(file));
    if (kind !== "payload") {
      const { checkRequestFile } = await import("./requests/request-file.js");
      return await checkRequestFile(file, source, kind, context);
    }
    const result = await readPayloadFile({ file, source }, await project.destinationOf(file), context, {
      checkOnly: true,
    });
    return [{ file, source, ...result }];
  } catch (error) {
    if (!(error instanceof InputFailure)) throw error;
    const message = `cannot read the ${failure ? "folder" : "file"}: ${error.reason}`;
    return [{ file, diagnostics: [{ severity: "error", tag: error.tag, path: "", message }] }];
  }
}
