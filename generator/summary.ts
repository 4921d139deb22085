// What a user is told of a model's warnings, of which a router's model has thousands.
import { formatModelMessage } from "./model-error.js";
import { isBundledModule } from "./package.js";
import type { ModelMessage, ModelWarning } from "./schema.js";

export interface Summary {
  /** For standard error. The details of a message follow it in the same string, each on a line of its own. */
  readonly lines: string[];
  /** How many of them count toward `--max-warnings`: those that say that something is left out. */
  readonly counted: number;
}

/** `sdk` adds what matters only to one who generates, and `full` lists what the others sum up. */
export type Detail = "brief" | "sdk" | "full";

const MOST_LISTED = 3;
const MOST_DETAILS = 10;
const HOW_TO_LIST = "yangcast generate --check lists them";

export function summarize(warnings: readonly ModelWarning[], detail: Detail = "brief"): Summary {
  const ofKind = (...kinds: ModelWarning["kind"][]): ModelWarning[] =>
    warnings.filter(({ kind }) => kinds.includes(kind));
  const listOrSum = (some: readonly ModelWarning[], sum: string, label?: string): string[] =>
    detail === "full" || some.length <= MOST_LISTED ? some.map((warning) => lineOf(warning, label)) : [sum];
  const leftOut = ofKind("left-out").map((warning) => lineOf(detail === "full" ? warning : shortened(warning)));
  const [revisions, others, rules, valueless] = [
    ofKind("revision"),
    ofKind("other"),
    ofKind("broken-rule"),
    ofKind("no-value"),
  ];
  // The bundled modules must repeat OpenDaylight's keyless lists, and a user can do nothing about that.
  const slips = ofKind("slip", "harmless").filter(({ position }) => !isBundledModule(position.file));
  const listed = detail === "full" || ofKind("slip").length <= MOST_LISTED ? ofKind("slip") : [];
  const lines = [
    ...leftOut,
    ...listOrSum(others, `warning: there are ${others.length} more warnings about the modules; ${HOW_TO_LIST}`),
    ...listOrSum(
      revisions,
      `note: ${revisions.length} modules have several revisions, and the newest are in use; ${HOW_TO_LIST}`,
      "note",
    ),
    ...listOrSum(rules, `note: ${rules.length} rules of the model do not work as written; ${HOW_TO_LIST}`),
    ...(detail === "brief"
      ? []
      : listOrSum(
          valueless,
          `warning: the types of ${valueless.length} mandatory leaves have no possible value; ${HOW_TO_LIST}`,
        )),
    ...listed.map((warning) => lineOf(warning)),
    ...slipsLine(listed.length > 0 ? slips.filter(({ kind }) => kind === "harmless") : slips),
  ];
  return { lines, counted: leftOut.length };
}

function lineOf(warning: ModelMessage, label: string = "warning"): string {
  return formatModelMessage({ ...warning, message: `${label}: ${warning.message}` });
}

/** The list of missing modules stays whole, since the user needs all of it. */
function shortened(warning: ModelWarning): ModelMessage {
  const { details = [], position, message } = warning;
  if (details.length <= MOST_DETAILS || position.line === 0) return warning;
  return {
    position,
    message: `${message} (the first ${MOST_DETAILS} errors follow)`,
    details: details.slice(0, MOST_DETAILS),
  };
}

function slipsLine(slips: readonly ModelWarning[]): string[] {
  const counts = new Map<string | undefined, number>();
  for (const { form } of slips) counts.set(form, (counts.get(form) ?? 0) + 1);
  const forms = [...counts].map(([form, count]) => `${form} (${count})`).join(", ");
  return forms ? [`warning: the modules have slips, which --strict lists and refuses: ${forms}`] : [];
}
