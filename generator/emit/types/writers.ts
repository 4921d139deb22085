import { type CodeBlockWriter, type StatementStructures, StructureKind, type WriterFunction } from "ts-morph";
import { propertyName } from "../source-text.js";

export type TypeText = string | WriterFunction;

export type Statement = TypeText | StatementStructures;

export interface Property {
  readonly name: string;
  readonly type: TypeText;
  readonly optional?: boolean;
  readonly docs?: string;
}

export function typeAlias(name: string, type: TypeText, docs: string = ""): Statement {
  if (typeof type === "string") {
    return { kind: StructureKind.TypeAlias, isExported: true, name, type, docs: docs ? [docs] : [] };
  }
  // A structure would hang the lines of an object type under its `=`, closing brace and all.
  return (writer) => {
    if (docs) writeDocs(writer, docs);
    sequence(`export type ${name} = `, type, ";")(writer);
  };
}

/** The parts, one after the other. */
export function sequence(...parts: readonly TypeText[]): WriterFunction {
  return (writer) => {
    for (const part of parts) {
      if (typeof part === "string") writer.write(part);
      else part(writer);
    }
  };
}

/** `Writers.objectType` prints a nested type again at each level, and indents it twice. */
export function objectType(properties: readonly Property[]): WriterFunction {
  return (writer) =>
    writer.inlineBlock(() => {
      for (const { name, type, optional, docs } of properties) {
        if (docs) writeDocs(writer, docs);
        const start = `${propertyName(name)}${optional ? "?" : ""}: `;
        if (typeof type === "string") writer.writeLine(`${start}${type.replaceAll("\n", "\n  ")};`);
        else sequence(start, type, ";\n")(writer);
      }
    });
}

function writeDocs(writer: CodeBlockWriter, docs: string): void {
  const lines = docs.split("\n").map((line) => ` * ${line}`.trimEnd());
  writer.writeLine(lines.length === 1 ? `/** ${docs} */` : ["/**", ...lines, " */"].join("\n"));
}
