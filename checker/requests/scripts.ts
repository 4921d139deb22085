// The variables that a request's scripts set. Scripts are read, and never run.

export type Store = "variables" | "environment" | "collectionVariables" | "globals";

export interface Assignment {
  readonly store: Store;
  readonly name: string;
  /** Known only for a literal, in a script that has no branch. */
  readonly value?: string;
}

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`/;
const STRING_OR_COMMENT = new RegExp(`${STRING.source}|//.*|/\\*[^]*?(?:\\*/|$)`, "g");
const BRANCH = /\b(?:if|for|while|switch|try|function|return)\b|=>|&&|\|\||\?/;
/** Postman's calls, its older ones, and those of JetBrains' client; then the name, and a literal value. */
const SETTER =
  /\b(?:pm\.(variables|environment|collectionVariables|globals)\.(?:un)?set|postman\.(?:set|clear)(Environment|Global)Variable|request\.variables\.set|client\.global\.set)\s*\(\s*(["'`])([^"'`\\$]+)\3\s*(?:,\s*(?:"([^"\\]*)"|'([^'\\]*)'|`([^`\\$]*)`|(true|false|-?(?:0|[1-9]\d{0,14})))\s*\)|[,)])/g;
const OLDER_STORES: Readonly<Record<string, Store>> = { Environment: "environment", Global: "globals" };

export function assignmentsIn(script: string): Assignment[] {
  const code = script.replace(STRING_OR_COMMENT, (match) => (match.startsWith("/") ? " " : match));
  const isCertain = !BRANCH.test(code.replace(STRING_OR_COMMENT, ""));
  return Array.from(code.matchAll(SETTER), ([, store, older = "", , name = "", ...literals]) => ({
    store: (store as Store | undefined) ?? OLDER_STORES[older] ?? "variables",
    name,
    value: isCertain ? literals.find((literal) => literal !== undefined) : undefined,
  }));
}
