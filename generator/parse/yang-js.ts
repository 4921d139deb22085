// The one adapter to yang-js, which judges what may stand in a statement, and how often.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

type Cardinality = "0..1" | "0..n" | "1" | "1..n";

interface Extension {
  readonly tag: string;
  readonly argument: string | undefined;
  readonly scope: Record<string, Cardinality>;
}

// The package's own declarations leave out all of this.
interface YangJs {
  new (keyword: string, argument: string): object;
  readonly extension: readonly Extension[];
  parse(tree: { kw: string; arg: string; substmts: object[] }, options: { compile: false }): unknown;
}

export interface Violation {
  readonly kind: "misplaced" | "repeated" | "missing";
  readonly keyword: string;
}

const require = createRequire(import.meta.url);
const Yang = require("yang-js") as YangJs;
const extensions = new Map(Yang.extension.map((extension) => [extension.tag, extension]));

/** Where its tables depart from RFC 7950. `null` removes an entry. */
const CORRECTIONS: Record<string, Record<string, Cardinality | null>> = {
  choice: { anydata: "0..n", choice: "0..n" },
  deviate: { default: "0..n", unique: "0..n" },
  identity: { base: "0..n", "if-feature": "0..n" },
  leaf: { type: "1" },
  "leaf-list": { type: "1" },
  list: { unique: "0..n" },
  module: { namespace: "1", prefix: "1" },
  refine: { default: "0..n", units: null },
  revision: { status: null },
  submodule: { anydata: "0..n", "belongs-to": "1" },
  type: { base: "0..n" },
  typedef: { type: "1" },
};

for (const { tag, scope } of extensions.values()) {
  for (const [keyword, cardinality] of Object.entries(CORRECTIONS[tag] ?? {})) {
    if (cardinality === null) delete scope[keyword];
    else scope[keyword] = cardinality;
  }
}

const VIOLATIONS: readonly [Violation["kind"], RegExp][] = [
  ["misplaced", /scope violation - invalid '([^']+)'/],
  ["missing", /constraint violation for required '([^']+)'/],
  ["repeated", /constraint violation for '([^']+)' - cannot define more than once/],
];

export const KEYWORDS: ReadonlySet<string> = new Set(extensions.keys());

export function takesArgument(keyword: string): boolean {
  return extensions.get(keyword)?.argument !== undefined;
}

/** The copies of RFC 6991's modules that come with yang-js. */
export function bundledModuleFile(name: string): string | undefined {
  if (name !== "ietf-inet-types" && name !== "ietf-yang-types") return undefined;
  return join(dirname(require.resolve("yang-js")), "schema", `${name}.yang`);
}

const acceptedShapes = new Set<string>();

/**
 * All keywords must be in `KEYWORDS`: yang-js would add any other to its tables.
 * It takes quadratic time in the substatements, so it sees at most two of a kind, and each such shape once.
 */
export function findViolation(keyword: string, substatements: readonly string[]): Violation | undefined {
  const kinds = atMostTwoOfEach(substatements);
  const shape = `${keyword} ${kinds.join(" ")}`;
  if (acceptedShapes.has(shape)) return undefined;
  try {
    const substmts = kinds.map((kind, index) => new Yang(kind, `name${index}`));
    Yang.parse({ kw: keyword, arg: "name", substmts }, { compile: false });
  } catch (error) {
    return violationOf(error);
  }
  acceptedShapes.add(shape);
  return undefined;
}

function atMostTwoOfEach(keywords: readonly string[]): string[] {
  return keywords.toSorted().filter((keyword, index, sorted) => keyword !== sorted[index - 2]);
}

function violationOf(error: unknown): Violation {
  for (const [kind, wording] of VIOLATIONS) {
    const keyword = wording.exec(String(error))?.[1];
    if (keyword !== undefined) return { kind, keyword };
  }
  throw error;
}
