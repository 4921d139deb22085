// The one adapter to yang-js, which decides what may stand in a statement, and how often.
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

interface Violation {
  readonly kind: "misplaced" | "repeated" | "missing";
  readonly keyword: string;
}

export type Frequency = "never" | "once" | "many";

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

const VIOLATIONS: readonly [Violation["kind"], RegExp][] = [
  ["misplaced", /scope violation - invalid '([^']+)'/],
  ["missing", /constraint violation for required '([^']+)'/],
  ["repeated", /constraint violation for '([^']+)' - cannot define more than once/],
];

const require = createRequire(import.meta.url);

/** The grammar of one built-in statement. yang-js is slow, so it is asked about each kind of substatement only once. */
export class StatementGrammar {
  private readonly frequencies = new Map<string, Frequency>();
  private demanded: string[] | undefined;

  constructor(
    private readonly Yang: YangJs,
    private readonly keyword: string,
    readonly takesArgument: boolean,
  ) {}

  /** The substatements that it must have. */
  get required(): readonly string[] {
    if (this.demanded) return this.demanded;
    const demanded: string[] = [];
    for (let missing = this.violation([]); missing; missing = this.violation(demanded)) demanded.push(missing.keyword);
    return (this.demanded = demanded);
  }

  /** `child` must be built in: yang-js would add any other keyword to its tables. */
  frequencyOf(child: string): Frequency {
    const known = this.frequencies.get(child);
    if (known) return known;
    // The required ones come first, since yang-js names a submodule's nodes after its belongs-to.
    const violation = this.violation([...this.required, child, child]);
    // It lets a second argument replace the first.
    const isRepeated = violation ? violation.kind === "repeated" : child === "argument";
    const frequency = isRepeated ? "once" : violation ? "never" : "many";
    this.frequencies.set(child, frequency);
    return frequency;
  }

  private violation(substatements: readonly string[]): Violation | undefined {
    try {
      const substmts = substatements.map((kind, index) => new this.Yang(kind, `name${index}`));
      this.Yang.parse({ kw: this.keyword, arg: "name", substmts }, { compile: false });
      return undefined;
    } catch (error) {
      for (const [kind, wording] of VIOLATIONS) {
        const keyword = wording.exec(String(error))?.[1];
        if (keyword !== undefined) return { kind, keyword };
      }
      throw error;
    }
  }
}

let grammars: ReadonlyMap<string, StatementGrammar> | undefined;

/** By keyword. The first call loads yang-js. */
export function builtInStatements(): ReadonlyMap<string, StatementGrammar> {
  if (grammars) return grammars;
  const Yang = require("yang-js") as YangJs;
  for (const { tag, scope } of Yang.extension) {
    for (const [keyword, cardinality] of Object.entries(CORRECTIONS[tag] ?? {})) {
      if (cardinality === null) delete scope[keyword];
      else scope[keyword] = cardinality;
    }
  }
  return (grammars = new Map(
    Yang.extension.map(({ tag, argument }) => [tag, new StatementGrammar(Yang, tag, argument !== undefined)]),
  ));
}

/** The copies of RFC 6991's modules that come with yang-js. */
export function bundledModuleFile(name: string): string | undefined {
  if (name !== "ietf-inet-types" && name !== "ietf-yang-types") return undefined;
  return join(dirname(require.resolve("yang-js")), "schema", `${name}.yang`);
}
