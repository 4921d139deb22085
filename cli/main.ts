import { runProgram } from "./program.js";

// A reader such as `head` may leave early. The command then still ends with its own exit code.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`error: cannot write the output: ${error.message}\n`);
    process.exit(2);
  });
}

void runProgram(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
