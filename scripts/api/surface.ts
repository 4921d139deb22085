// The names and flags that a program can depend on, one to a line, so that a removal is a missing line.
import type { Command, Option } from "commander";
import { ts } from "ts-morph";
import { entryPoints } from "./entry-points.js";

/** These serve generated code only, and docs/sdk.md says that they may move. */
const PRIVATE_NAME = /\$(choices|steps)$/;
const PRIVATE_ENTRY = "yangcast/generated/checks";

export function exportedNames(root: string): string[] {
  const entries = entryPoints(root).filter(({ specifier }) => specifier !== PRIVATE_ENTRY);
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entries.map(({ declarations }) => declarations),
    options,
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ specifier, declarations }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarations)!);
    const symbols = module ? checker.getExportsOfModule(module) : [];
    return symbols
      .filter(({ name }) => !PRIVATE_NAME.test(name))
      .flatMap((symbol) => {
        const { flags } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        const kinds = [flags & ts.SymbolFlags.Value && "value", flags & ts.SymbolFlags.Type && "type"].filter(Boolean);
        return kinds.map((kind) => `${specifier}: ${kind} ${symbol.name}`);
      });
  });
}

/** Each command, and each flag with its short form, its choices and its default. */
export function commandFlags(program: Command): string[] {
  return program.commands.flatMap((command) => {
    const flags = command.options.flatMap(({ long, short, required, argChoices = [], ...option }) => [
      ...[long, short].flatMap((name) => (name ? `${name}${required ? " VALUE" : ""}` : [])),
      ...argChoices.map((choice) => `${long} ${choice}`),
      ...defaultOf(option).map((value) => `${long} defaults to ${value}`),
    ]);
    return ["", ...flags].map((flag) => `yangcast ${command.name()} ${flag}`.trim());
  });
}

/** A default that the command applies itself stands only in the description. */
function defaultOf({ defaultValue, description }: Pick<Option, "defaultValue" | "description">): string[] {
  const value = defaultValue === undefined ? /\(default: ([^\s;,)]+)[;)]/.exec(description)?.[1] : String(defaultValue);
  return value === undefined ? [] : [value];
}
