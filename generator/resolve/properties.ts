// Reads the substatements that many kinds of statement share.
import type { ErrorInfo } from "../../runtime/yang/schema.js";
import { argumentOf, type Statement } from "../parse/statement.js";
import type { Documented } from "../schema.js";

/** The same object without its undefined members, so that tables hold only what is set. */
export function compact<const Shape extends object>(object: Shape): Shape {
  return assignDefined({}, object) as Shape;
}

export function assignDefined(target: object, source: object): object {
  const from = source as Record<string, unknown>;
  for (const key in from) if (from[key] !== undefined) (target as typeof from)[key] = from[key];
  return target;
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

/** Members that are not set are undefined. */
export function documentation(statement: Statement, properties = statement.children): Documented {
  const status = argumentOf(properties, "status");
  return {
    description: argumentOf(properties, "description"),
    reference: argumentOf(properties, "reference"),
    units: argumentOf(properties, "units"),
    status: status === "deprecated" || status === "obsolete" ? status : undefined,
    position: statement.position,
  };
}
