import { checkInputs } from "../../checker/check-inputs.js";
import { findInputs } from "../../checker/find-inputs.js";
import { Projects } from "../../checker/project/project.js";
import { type Reporter, Summary } from "../../checker/reports/report.js";
import { EXIT_FAULTY_INPUT, EXIT_WRONG_USE } from "../failure.js";
import type { ValidateOptions } from "../flags/validate.js";
import { writeOutput } from "../output.js";
import { Progress } from "../progress.js";

const REPORTERS: Record<ValidateOptions["format"], () => Promise<{ createReporter(): Reporter }>> = {
  text: () => import("../../checker/reports/text.js"),
  json: () => import("../../checker/reports/json.js"),
  github: () => import("../../checker/reports/github.js"),
  sarif: () => import("../../checker/reports/sarif.js"),
  junit: () => import("../../checker/reports/junit.js"),
};

export async function run(operands: string[], options: ValidateOptions): Promise<number> {
  const projects = new Projects(options);
  const { inputs, skipped } = await findInputs(operands, projects);
  // A --method with no URL to go with is wrong use, which must show before any report and for request files too.
  if (options.method) for (const { file } of inputs) await (await projects.of(file)).destinationOf(file);
  const reporter = (await REPORTERS[options.format]()).createReporter();
  const summary = new Summary(skipped, options.maxWarnings);
  const progress = new Progress(inputs.length);
  try {
    for await (const report of checkInputs(inputs, projects, (input) => progress.start(input))) {
      summary.add(report);
      const text = reporter.file(report);
      if (text) progress.clear();
      await writeOutput([text]);
    }
  } finally {
    progress.clear();
  }
  await writeOutput([reporter.end(summary)]);
  if (options.format !== "text") process.stderr.write(`${summary.toString()}\n`);
  if (summary.isEmpty) return EXIT_WRONG_USE;
  return summary.passed ? 0 : EXIT_FAULTY_INPUT;
}
