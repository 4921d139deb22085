import { basename } from "node:path";
import { quote } from "../../runtime/yang/text.js";
import { catching, fail, ModelError } from "../model-error.js";
import type { Breach } from "../slips.js";
import { checkGrammar } from "./grammar.js";
import { looseModuleText, moduleText } from "./module-text.js";
import { type ScannedFile, scan, scanHeader } from "./scanner.js";
import { all, argumentOf, isDocumentation, SourceText, Statement } from "./statement.js";

/** What the first statements of a file say. */
export interface ModuleHeader {
  readonly name: string;
  /** The newest; empty when it has none. */
  readonly revision: string;
  readonly namespace: string | undefined;
  readonly isSubmodule: boolean;
}

interface Content {
  /** Of a file that does not scan, only the header, or a stand-in that is named after the file. */
  readonly root: Statement;
  readonly header: ModuleHeader;
  readonly isScanned: boolean;
  readonly breaches: readonly Breach[];
}

/** The file of a module or submodule. It is read only as far as it is asked about, and no question throws. */
export class ModuleFile {
  /** By convention, the name of its module. */
  readonly stem: string;
  private knownHeader: ModuleHeader | undefined;
  private knownContent: Content | undefined;
  private knownBreaches: readonly Breach[] | undefined;

  constructor(
    readonly path: string,
    private readonly read: () => Uint8Array,
  ) {
    this.stem = basename(path).replace(/(?:@.*|\.\w+)$/, "");
  }

  /** Cheaper than `header` for a file that may never be loaded. It misses a revision that follows the body. */
  get roughHeader(): ModuleHeader {
    return this.knownContent?.header ?? (this.knownHeader ??= headerOf(this.headerRoot()));
  }

  get header(): ModuleHeader {
    return this.content.header;
  }

  get root(): Statement {
    return this.content.root;
  }

  get isScanned(): boolean {
    return this.content.isScanned;
  }

  /** All that is wrong with its text and its grammar. */
  get breaches(): readonly Breach[] {
    const { root, isScanned, breaches } = this.content;
    return (this.knownBreaches ??= isScanned ? [...breaches, ...checkGrammar(root)] : breaches);
  }

  private get content(): Content {
    if (this.knownContent) return this.knownContent;
    const scanned = catching(() => scanModule(this.read(), this.path));
    const isScanned = !(scanned instanceof ModelError);
    const root = isScanned ? scanned.root : this.headerRoot();
    const breaches = isScanned
      ? scanned.breaches
      : scanned.messages.map((error) => ({ place: error, text: error.message }));
    return (this.knownContent = { root, header: headerOf(root), isScanned, breaches });
  }

  private headerRoot(): Statement {
    const root = catching(() => scanHeader(looseModuleText(this.read(), this.path), this.path));
    const isModule = !(root instanceof ModelError) && isTopStatement(root);
    return isModule ? root : new Statement("module", this.stem, undefined, new SourceText(this.path));
  }
}

function isTopStatement({ keyword }: Statement): boolean {
  return keyword === "module" || keyword === "submodule";
}

function headerOf({ keyword, argument, children }: Statement): ModuleHeader {
  const dates = all(children, "revision").map((revision) => revision.argument.trim());
  return {
    name: argument.trim(),
    revision: dates.sort().at(-1) ?? "",
    namespace: argumentOf(children, "namespace")?.trim(),
    isSubmodule: keyword === "submodule",
  };
}

function scanModule(bytes: Uint8Array, path: string): Pick<Content, "root" | "breaches"> {
  const text = catching(() => moduleText(bytes, path));
  const { root, unknownEscapes } = text instanceof ModelError ? scanLoosely(bytes, path, text) : scan(text, path);
  if (!isTopStatement(root)) fail(root, `expected "module" or "submodule", found ${quote(root.keyword)}`);
  const breaches = unknownEscapes.map((escape): Breach => {
    const breach = `${quote(escape.text)} is no escape in a double-quoted string`;
    // YANG 1.0 left them undefined; 1.1 forbids them.
    if (!root.source.isYang11) return { place: escape, text: breach, slip: "unknownEscape" };
    return { place: escape, text: `${breach} (RFC 7950 section 6.1.3); use single quotes or double the backslash` };
  });
  const misencoded = text instanceof ModelError ? text.messages : [];
  for (const error of misencoded) breaches.push({ place: error, text: error.message, slip: "misencodedNote" });
  return { root, breaches };
}

/** Scans a file that could not be decoded, if only comments and documentation are the worse for it. */
function scanLoosely(bytes: Uint8Array, path: string, refusal: ModelError): ScannedFile {
  const isDamaged = (statement: Statement): boolean =>
    !isDocumentation(statement) && (statement.argument.includes("\ufffd") || statement.children.some(isDamaged));
  const scanned = catching(() => scan(looseModuleText(bytes, path), path));
  if (scanned instanceof ModelError || !isTopStatement(scanned.root) || isDamaged(scanned.root)) throw refusal;
  return scanned;
}
