import { validate } from "../../checker/index.js";
import { foundNothing, type Reporter } from "../../checker/reports/summary.js";
import { EXIT_INVALID_INPUT, EXIT_WRONG_USE } from "../failure.js";
import type { ValidateFlags } from "../flags/validate.js";
import { payloadOptions } from "../payload-options.js";
import { Progress } from "../progress.js";
import { isOutputTerminal, writeReport } from "../standard-streams.js";

const REPORTERS: Record<ValidateFlags["format"], () => Promise<{ createReporter(to: { isTTY: boolean }): Reporter }>> =
  {
    text: () => import("../../checker/reports/text.js"),
    json: () => import("../../checker/reports/json.js"),
    github: () => import("../../checker/reports/github.js"),
    sarif: () => import("../../checker/reports/sarif.js"),
    junit: () => import("../../checker/reports/junit.js"),
  };

export async function run(operands: string[], flags: ValidateFlags): Promise<number> {
  const reporter = (await REPORTERS[flags.format]()).createReporter({ isTTY: isOutputTerminal() });
  const progress = new Progress();
  const result = await validate(operands, {
    ...payloadOptions(flags, progress),
    onStart: (input, total) => progress.start(input, total),

    async onFile(file, source) {
      const text = reporter.file(file, source);
      if (text) progress.clear();
      await writeReport(text);
    },
  }).finally(() => progress.clear());
  await writeReport(reporter.end(result));
  if (flags.format !== "text") process.stderr.write(`${result.summary}\n`);
  if (foundNothing(result)) return EXIT_WRONG_USE;
  return result.passed ? 0 : EXIT_INVALID_INPUT;
}
