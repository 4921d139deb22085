// `@name = value` means one thing to VS Code's REST Client and another to JetBrains' HTTP Client.
import { quote } from "../../../runtime/yang/text.js";
import type { Binding, Client, RequestScope } from "../../templates/substitution.js";
import { assignmentsIn } from "../scripts.js";

export const DEFINITION = /^\s*@([^\s=]+)\s*=(.*)$/;
const PROMPT = /^\s*(?:#+|\/\/+)\s*@prompt\s+(\S+)/;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
/** Scripts, response references and redirections, which REST Client does not have. */
const JETBRAINS_SYNTAX = /^(?:[<>][ \t]*\{%|(?:>>?!?|<>)[ \t]+\S)/m;

/** A file seldom shows which of the two it is for, so the dynamic variables of both are taken. */
const DYNAMIC_NAMES =
  /^\$(?:guid|uuid|randomInt|timestamp|isoTimestamp|datetime|localDatetime|processEnv|dotenv|aadToken|aadV2Token|oidcAccessToken|exampleServer|projectRoot|historyFolder|shared|(?:random|env|auth)(?=\.))\b|\.(?:response|request)\./;
const REST_CLIENT: Client = { name: "REST Client", dynamicNames: DYNAMIC_NAMES, trimsNames: true };
const JETBRAINS: Client = { ...REST_CLIENT, name: "JetBrains' HTTP Client" };

/** Follows the variables of a file from request to request. */
export class FileVariables {
  /** Without a sign of the other client, a file is read as REST Client reads it. */
  readonly isJetBrains: boolean;
  private readonly first = new Map<string, string>();
  private readonly last = new Map<string, string>();
  private bindings = new Map<string, Binding>();
  /** Whether a request holds `bindings`, which must then be copied before a change. */
  private isShared = false;

  constructor(text: string) {
    this.isJetBrains = JETBRAINS_SYNTAX.test(text);
    for (const [line] of text.matchAll(/^[ \t]*@.*/gm)) {
      const [, name, value = ""] = DEFINITION.exec(line) ?? [];
      if (name === undefined) continue;
      if (!this.first.has(name)) this.first.set(name, value.trim());
      this.last.set(name, value.trim());
    }
    for (const [name, value] of this.first) this.define(name, value);
  }

  /** The scope of a request, given the lines and the scripts that come before it. */
  scopeAfter(preamble: readonly string[], scripts: readonly string[]): RequestScope {
    const prompted: [string, Binding][] = [];
    for (const line of preamble) {
      const [, name, value = ""] = DEFINITION.exec(line) ?? [];
      if (name !== undefined && this.last.has(name)) this.define(name, value.trim());
      const [, asked] = PROMPT.exec(line) ?? [];
      if (asked !== undefined) prompted.push([asked, {}]);
    }
    this.run(scripts);
    this.isShared = true;
    const variables = prompted.length > 0 ? new Map([...this.bindings, ...prompted]) : this.bindings;
    return { variables, client: this.isJetBrains ? JETBRAINS : REST_CLIENT };
  }

  run(scripts: readonly string[]): void {
    for (const { name, value } of scripts.flatMap(assignmentsIn)) {
      // Which of a script and a definition wins depends on the kind of variable, and on the client's version.
      this.bind(name, this.last.has(name) ? {} : { value });
    }
  }

  /** For JetBrains a definition holds from its line on; for REST Client the last one holds in the whole file. */
  private define(name: string, latest: string): void {
    if (this.isJetBrains) return this.bind(name, { value: latest });
    const last = this.last.get(name)!;
    const value = last.replace(/\\(.?)/g, (_, character: string) => ESCAPES[character] ?? character);
    const caveat = `the variable ${quote(name)} is defined more than once: here REST Client takes the last value in the file, ${quote(last)}, and JetBrains' HTTP Client takes ${quote(latest)}`;
    this.bind(name, latest === last ? { value } : { value, caveat });
  }

  private bind(name: string, binding: Binding): void {
    const known = this.bindings.get(name);
    if (known && known.value === binding.value && known.caveat === binding.caveat) return;
    if (this.isShared) this.bindings = new Map(this.bindings);
    this.isShared = false;
    this.bindings.set(name, binding);
  }
}
