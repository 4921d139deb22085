import { runProgram } from "./program.js";
import { guardStreams } from "./standard-streams.js";

guardStreams();
void runProgram(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
