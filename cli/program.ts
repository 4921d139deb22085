import { Command, CommanderError } from "commander";
import { printableLines } from "../checker/text/format.js";
import { packageVersion } from "../generator/package.js";
import { EXIT_WRONG_USE } from "./failure.js";

interface CommandParts {
  readonly flags: () => Promise<{ declare(command: Command): void }>;
  readonly action: () => Promise<{ run(operands: string[], options: never): Promise<number> }>;
}

const COMMANDS: Readonly<Record<string, CommandParts>> = {
  generate: { flags: () => import("./flags/generate.js"), action: () => import("./commands/generate.js") },
  validate: { flags: () => import("./flags/validate.js"), action: () => import("./commands/validate.js") },
  convert: { flags: () => import("./flags/convert.js"), action: () => import("./commands/convert.js") },
  tree: { flags: () => import("./flags/tree.js"), action: () => import("./commands/tree.js") },
  diff: { flags: () => import("./flags/diff.js"), action: () => import("./commands/diff.js") },
  decode: { flags: () => import("./flags/decode.js"), action: () => import("./commands/decode.js") },
  encode: { flags: () => import("./flags/encode.js"), action: () => import("./commands/encode.js") },
  serve: { flags: () => import("./flags/serve.js"), action: () => import("./commands/serve.js") },
  routes: { flags: () => import("./flags/routes.js"), action: () => import("./commands/routes.js") },
  peers: { flags: () => import("./flags/peers.js"), action: () => import("./commands/peers.js") },
};

const EPILOGUE = `
Exit codes: 0 fine, 1 the input has a fault, 2 wrong use or the model does not load.

Examples:
  yangcast generate yang --out generated
  yangcast validate payloads/
  yangcast help validate`;

/** The program with the named commands, or all of them. Each command hands its exit code to `onExit`. */
export async function createProgram(
  onExit: (code: number) => void,
  names: readonly string[] = Object.keys(COMMANDS),
): Promise<Command> {
  const program = new Command("yangcast")
    .description("Turn YANG into a TypeScript SDK, check payloads, and run BGP multicast VPN routes.")
    .version(packageVersion())
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .exitOverride();
  for (const [name, parts] of Object.entries(COMMANDS)) {
    if (!names.includes(name)) continue;
    const command = program.command(name);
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
      Object.hasOwn(COMMANDS, first) ? [first] : undefined,
    );
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_WRONG_USE;
    const { reportFailure } = await import("./report-failure.js");
    return reportFailure(error);
  }
}
