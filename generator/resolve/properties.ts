// Reads the substatements that many kinds of statement share.
import type { ErrorInfo } from "../../runtime/yang/schema.js";
import { argumentOf, type Statement } from "../parse/statement.js";
import type { Documented } from "../schema.js";

/** The same object without its undefined members, so that tables hold only what is set. */
export function compact<const Shape extends object>(object: Shape): Shape {
  const result: Partial<Shape> = {};
  for (const key in object) if (object[key] !== undefined) result[key] = object[key];
  return result as Shape;
}

export function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function errorInfo({ children }: Statement): ErrorInfo {
  return compact({
    // Its line breaks are the module's layout, and a diagnostic is one line.
    errorMessage: argumentOf(children, "error-message")
      ?.split("\n")
      .map((line) => line.trim())
      .join(" ")
      .trim(),
    errorAppTag: argumentOf(children, "error-app-tag"),
  });
}

export function documentation(statement: Statement, properties = statement.children): Documented {
  const status = argumentOf(properties, "status");
  return compact({
    description: argumentOf(properties, "description"),
    reference: argumentOf(properties, "reference"),
    units: argumentOf(properties, "units"),
    status: status === "deprecated" || status === "obsolete" ? status : undefined,
    position: statement.position,
  });
}
