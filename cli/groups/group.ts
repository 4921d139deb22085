import type { Command } from "commander";

/** A command's two halves, each loaded only when it is needed. */
export interface CommandParts {
  readonly flags: () => Promise<{ declare(command: Command): void }>;
  readonly action: () => Promise<{ run(operands: string[], options: never): Promise<number> }>;
}

/** The commands that serve one job, under their heading in the help. */
export interface CommandGroup {
  readonly heading: string;
  readonly commands: Readonly<Record<string, CommandParts>>;
}
