// Compiles schemas with ajv's keywords and code generator. Its `compile` and `standalone` are of no use here: their
// functions build error objects that nobody reads, are not valid TypeScript, and take quadratic time to print.
import type { Ajv, Code, CodeGen, CodeKeywordDefinition, JSONType, KeywordCxt, Name, SchemaObjCxt } from "ajv";
import { printable } from "../../../runtime/yang/text.js";
import type { JsonSchema } from "../json-schema/values.js";
import { code, loadAjv } from "./ajv.js";
import { type Applicator, applicatorKeywords } from "./keywords.js";

/** The parts of a file of validators, for a template to put together. */
export interface Validators {
  /** Each is called to get its RegExp, since building them all would slow the start of every program. */
  readonly patterns: readonly { readonly name: string; readonly value: string }[];
  /** Each takes `data`, and its body returns false where that is not valid. */
  readonly functions: readonly { readonly name: string; readonly body: string }[];
  /** The body of `countCharacters(text)`, if a validator calls it. */
  readonly countCharacters: string | undefined;
}

/** `type` is applied before the other keywords, and the rest by `properties`. */
const APPLIED_ELSEWHERE = new Set(["type", "additionalProperties", "required", "choices"]);

const COUNT_CHARACTERS = `  let count = 0;
  for (let index = 0; index < text.length; index += Number(text.codePointAt(index)) > 0xffff ? 2 : 1) count++;
  return count;`;

/** A function for each definition, under its name. A `$ref` is a call of one of them. */
export function compileValidators(definitions: Iterable<readonly [string, JsonSchema]>): Validators {
  const compiler = new Compiler();
  for (const [name, schema] of definitions) compiler.define(name, schema);
  return compiler;
}

class Compiler implements Applicator, Validators {
  readonly patterns: { name: string; value: string }[] = [];
  readonly functions: { name: string; body: string }[] = [];
  countCharacters: string | undefined;
  readonly #ajv: Ajv;
  /** What ajv gives to the keywords of a top-level schema. */
  #top!: SchemaObjCxt;
  /** The patterns and subschemas that have a name, by their text. Each is named after its first user. */
  readonly #shared = new Map<string, Name>();
  #user = { name: "", parts: 0 };

  constructor() {
    this.#ajv = new (loadAjv().Ajv)({ meta: false, validateSchema: false, strict: false, allErrors: true });
    for (const definition of applicatorKeywords(this)) {
      this.#ajv.removeKeyword(definition.keyword as string).addKeyword(definition);
    }
    this.#ajv.addKeyword({ keyword: "top", code: ({ it }) => void (this.#top = it) }).compile({ top: true });
  }

  define(name: string, schema: JsonSchema): void {
    this.#user = { name, parts: 0 };
    this.#function(name, schema);
  }

  demand({ gen }: Pick<KeywordCxt, "gen">, schema: JsonSchema, data: Name): void {
    const { KeywordCxt, checkDataType } = loadAjv();
    const fail = (condition: Code): unknown => gen.code(code`if(${condition}) return false`);
    const pass = (condition: Code): unknown => fail(code`!(${condition})`);
    if (schema.type) pass(checkDataType(schema.type as JSONType, data, false));
    for (const keyword of Object.keys(schema).filter((name) => !APPLIED_ELSEWHERE.has(name))) {
      const definition = this.#ajv.getKeyword(keyword) as KeywordCxt["def"] & CodeKeywordDefinition;
      const context = new KeywordCxt({ ...this.#top, gen, schema, data }, definition, keyword);
      definition.code(Object.assign(context, { fail, pass }));
    }
  }

  test(schema: JsonSchema, data: Code): Code {
    const { $ref } = schema;
    const validator =
      typeof $ref === "string"
        ? new (loadAjv().Name)($ref.slice($ref.lastIndexOf("/") + 1))
        : this.#share(JSON.stringify(schema), "rule", (name) => this.#function(name, schema));
    return code`${validator}(${data})`;
  }

  #function(name: string, schema: JsonSchema): void {
    const gen: CodeGen = new (loadAjv().CodeGen)(this.#ajv.scope, { lines: true });
    // ajv would number these across the file, so that one new leaf changed every later line.
    Object.assign(gen, { scopeValue: (kind: string, value: { code: Code }) => this.#outerValue(kind, value.code) });
    this.demand({ gen }, schema, this.#top.data);
    // Only an enum or a choice can leave a variable unused, and looking for one takes as long as all the rest.
    if (schema.enum || (schema.choices as unknown[] | undefined)?.length) gen.optimize();
    this.functions.push({ name, body: indented(gen.toString()) });
  }

  /** The keywords in use ask for two kinds of value: a RegExp, and the function that measures a string. */
  #outerValue(kind: string, value: Code): Code {
    if (kind === "pattern") {
      const text = printable(value.toString());
      return code`${this.#share(text, kind, (name) => this.patterns.push({ name, value: text }))}()`;
    }
    this.countCharacters = COUNT_CHARACTERS;
    return new (loadAjv().Name)("countCharacters");
  }

  #share(text: string, kind: string, declare: (name: string) => void): Name {
    let name = this.#shared.get(text);
    if (name) return name;
    name = new (loadAjv().Name)(`${this.#user.name}_${kind}${++this.#user.parts}`);
    this.#shared.set(text, name);
    declare(name.str);
    return name;
  }
}

/** ajv prints one statement on each line, with no indentation. */
function indented(statements: string): string {
  let depth = 1;
  let text = "";
  for (const line of statements.split("\n").filter(Boolean)) {
    if (line === "}") depth--;
    text += `${"  ".repeat(depth)}${printable(line)}\n`;
    if (line.endsWith("{")) depth++;
  }
  return text;
}
