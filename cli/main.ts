import { runProgram } from "./program.js";

// A reader such as `head` may leave early. The command then still ends with its own exit code.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: cannot write the output: ${error.message}\n`);
  process.exit(2);
});
// There is nowhere left to report this, and a server must go on when its log's disk is full.
process.stderr.on("error", () => {});

void runProgram(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
