import { Command, CommanderError } from "commander";
import { printableLines } from "../checker/text/format.js";
import { packageVersion } from "../generator/package.js";
import { EXIT_WRONG_USE } from "./failure.js";
import { models } from "./groups/models.js";
import { payloads } from "./groups/payloads.js";
import { routes } from "./groups/routes.js";
import { server } from "./groups/server.js";

const COMMANDS = [models, payloads, routes, server].flatMap(({ heading, commands }) =>
  Object.entries(commands).map(([name, parts]) => ({ name, heading, ...parts })),
);

const EPILOGUE = `
Exit codes: 0 fine, 1 the input has an error, 2 wrong use or the model does not load.

Examples:
  yangcast generate yang --out generated
  yangcast validate payloads/
  yangcast help validate`;

/** The program with the named commands, or all of them. Each command hands its exit code to `onExit`. */
export async function createProgram(
  onExit: (code: number) => void,
  names: readonly string[] = COMMANDS.map(({ name }) => name),
): Promise<Command> {
  const program = new Command("yangcast")
    .description("Turn YANG into a TypeScript SDK, check payloads, and run BGP multicast VPN routes.")
    .version(packageVersion())
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .exitOverride();
  for (const { name, heading, ...parts } of COMMANDS) {
    if (!names.includes(name)) continue;
    const command = program.command(name).helpGroup(`${heading}:`);
    (await parts.flags()).declare(command);
    command.action(async () => {
      const operands = (command.processedArgs as (string | string[] | undefined)[]).flatMap((operand) => operand ?? []);
      onExit(await (await parts.action()).run(operands, command.opts() as never));
    });
  }
  return program;
}

/** Runs one command line and gives its exit code. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const [first = ""] = args;
  let exitCode = 0;
  try {
    // Start-up time counts, so a known command is declared alone.
    const program = await createProgram(
      (code) => (exitCode = code),
      COMMANDS.some(({ name }) => name === first) ? [first] : undefined,
    );
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_WRONG_USE;
    const { reportFailure } = await import("./report-failure.js");
    return reportFailure(error);
  }
}
