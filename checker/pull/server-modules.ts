// Where RESTCONF servers keep their YANG library and the text of their modules.
import { catching, ModelError } from "../../generator/model-error.js";
import { moduleText } from "../../generator/parse/module-text.js";
import { scanHeader } from "../../generator/parse/scanner.js";
import { all, type Statement } from "../../generator/parse/statement.js";
import type { LibraryFile } from "../../generator/sources/yang-library.js";
import {
  type Answer,
  type Call,
  Connection,
  type ConnectionOptions,
} from "../../runtime/restconf/client/connection.js";
import { RestconfError } from "../../runtime/restconf/client/errors.js";
import { quote } from "../../runtime/yang/text.js";

export interface ServerOptions extends ConnectionOptions {
  /** The server's URL style. The default is to try both. */
  readonly style?: "rfc8040" | "draft";
}

export interface FetchedModule {
  readonly text: string;
  /** Its header, with its imports and includes. */
  readonly header: Statement;
}

/** A request for a module's text, below an API root. */
type Way = (root: string, file: LibraryFile) => Call[];

const LIBRARY = "ietf-yang-library";
const LIBRARY_PATHS = {
  rfc8040: [`/data/${LIBRARY}:yang-library`, `/data/${LIBRARY}:modules-state`],
  draft: [`/operational/${LIBRARY}:modules-state`, "/modules"],
};

function getYang(resource: string): Call {
  return { method: "GET", resource, headers: { accept: "application/yang, text/plain;q=0.5, */*;q=0.1" } };
}

const WAYS: readonly Way[] = [
  // Only the path is taken: credentials go to no other host, and a server behind NAT does not know its own address.
  (_, { locations }) =>
    locations.filter((location) => /^(?:https?:\/)?\//i.test(location)).map((location) => getYang(pathOf(location))),
  // OpenDaylight today, in its first RFC 8040 releases, and in its draft API.
  (root, { name, revision }) => [getYang(`${root}/modules/${name}${revision && `?revision=${revision}`}`)],
  (root, { name, revision }) => (revision ? [getYang(`${root}/modules/${name}/${revision}`)] : []),
  (root, { name, revision }) => (revision ? [getYang(`${root}/modules/module/${name}/${revision}/schema`)] : []),
  (root, { name, revision }) => [
    {
      method: "POST",
      resource: `${root}/operations/ietf-netconf-monitoring:get-schema`,
      headers: { "content-type": "application/yang-data+json" },
      body: JSON.stringify({ "ietf-netconf-monitoring:input": { identifier: name, version: revision || undefined } }),
    },
  ],
];

function pathOf(location: string): string {
  return location.replace(/^(?:https?:)?\/\/[^/]*/i, "").replace(/^(?!\/)/, "/");
}

export class ServerModules {
  private readonly connection: Connection;
  private readonly givenRoot: string;
  private root = "";
  /** The way that worked last comes first. */
  private ways = WAYS;

  constructor(private readonly options: ServerOptions) {
    const url = URL.canParse(String(options.url)) ? new URL(options.url) : undefined;
    // A password with an unencoded slash ends up in the path, where the connection refuses it without quoting it.
    const isSound = url !== undefined && !url.pathname.includes("@");
    this.givenRoot = isSound ? url.pathname.replace(/(?<=\/rest(?:s|conf))\/data\/*$|\/+$/, "") : "";
    if (isSound) url.pathname = "/";
    this.connection = new Connection({ ...options, url: url ?? options.url }, { root: "", probe: "/" });
  }

  /** The first answer that `read` takes for a library. Throws the most telling refusal if there is none. */
  async library<Library>(read: (answer: Answer) => Library | undefined): Promise<Library | undefined> {
    const { style } = this.options;
    const paths = style ? LIBRARY_PATHS[style] : Object.values(LIBRARY_PATHS).flat();
    const refusals: RestconfError[] = [];
    for await (const root of this.roots()) {
      for (const path of paths) {
        const answer = await this.ask({ method: "GET", resource: root + path });
        if (answer instanceof RestconfError) refusals.push(answer);
        const library = answer instanceof RestconfError ? undefined : read(answer);
        this.root = root;
        if (library !== undefined) return library;
      }
    }
    const refusal = refusals.find(({ status }) => status === 403 || status >= 500 || (status >= 300 && status < 400));
    if (refusal) throw refusal;
    return undefined;
  }

  /** The module, or why the server did not give it. */
  async module(file: LibraryFile): Promise<FetchedModule | string> {
    let reason: string | undefined;
    for (const way of this.ways) {
      for (const call of way(this.root, file)) {
        const answer = await this.ask(call);
        const fetched = answer instanceof RestconfError ? answer.message : moduleIn(answer, file);
        if (typeof fetched === "string") reason ??= fetched;
        else {
          this.ways = [way, ...WAYS.filter((other) => other !== way)];
          return fetched;
        }
      }
    }
    return reason!;
  }

  private async *roots(): AsyncGenerator<string> {
    if (this.givenRoot) return yield this.givenRoot;
    const usual = ["/rests", "/restconf"];
    yield* usual;
    // RFC 8040 section 3.1.
    const answer = await this.ask({
      method: "GET",
      resource: "/.well-known/host-meta",
      headers: { accept: "application/xrd+xml" },
    });
    const link =
      answer instanceof RestconfError ? undefined : /<Link[^>]*\brel=["']restconf["'][^>]*>/.exec(answer.body)?.[0];
    const href = /\bhref=["']([^"']+)/.exec(link ?? "")?.[1];
    const root = href && pathOf(href).replace(/\/+$/, "");
    if (root !== undefined && !usual.includes(root)) yield root;
  }

  /** Wrong credentials end the search, so that they do not get the account locked. */
  private async ask(call: Call): Promise<Answer | RestconfError> {
    try {
      return await this.connection.require(call);
    } catch (error) {
      if (error instanceof RestconfError && error.status !== 401) return error;
      throw error;
    }
  }
}

function moduleIn({ body, request }: Answer, { name, revision }: LibraryFile): FetchedModule | string {
  const fetched = catching(() => {
    const text = moduleText(new TextEncoder().encode(body), request);
    return { text, header: scanHeader(text, request) };
  });
  if (fetched instanceof ModelError) return fetched.message;
  const { keyword, argument, children } = fetched.header;
  if (!/^(?:sub)?module$/.test(keyword) || argument !== name) return `${request} gave ${keyword} ${quote(argument)}`;
  const newest =
    all(children, "revision")
      .map((statement) => statement.argument)
      .sort()
      .at(-1) ?? revision;
  return revision === "" || newest === revision ? fetched : `${request} gave revision ${quote(newest)}`;
}
