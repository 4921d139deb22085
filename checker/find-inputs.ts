import {
  closeSync,
  type Dirent,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { splitName } from "../runtime/yang/data.js";
import { nodesNamed } from "../runtime/yang/schema.js";
import { printable, quote } from "../runtime/yang/text.js";
import { type InputFailure, readInput, unreadable } from "./files/input.js";
import { HEAD_BYTES, type InputKind, kindOfFound, kindOfNamed, topMemberOfYaml } from "./files/sniff.js";
import type { Projects } from "./project/projects.js";
import { UsageError } from "./usage-error.js";

const GLOB = /[*?[{(]/;
const SKIPPED_NAME = /^(\.|node_modules$|__MACOSX$)|~$/;
const GENERATED_MARK = "yangcast-manifest.json";

export interface Input {
  readonly file: string;
  readonly kind: InputKind;
  readonly size: number;
  /** The content of a pipe, which can be read only once. */
  readonly bytes?: Uint8Array;
  /** Set for a folder that cannot be searched. */
  readonly failure?: InputFailure;
}

export interface FoundInputs {
  readonly inputs: readonly Input[];
  /** How many files in folders and globs were no payload. */
  readonly skipped: number;
}

/** The files that the operands name, each once, in the order given and then by name. */
export async function findInputs(operands: readonly string[], projects: Projects): Promise<FoundInputs> {
  const finder = new InputFinder(projects);
  const { config } = await projects.in(".");
  if (operands.length > 0) for (const operand of operands) await finder.addOperand(operand, ".");
  else if (!config) throw new UsageError("name the files or folders to check, or add a yangcast.json");
  else {
    const patterns = config.payloads?.flatMap((rule) => rule.files) ?? ["."];
    for (const pattern of patterns) await finder.addOperand(pattern, config.folder);
  }
  if (finder.inputs.size > 0) return { inputs: [...finder.inputs.values()], skipped: finder.skipped.size };
  throw new UsageError(`no payload found in ${printable(operands.join(", ") || `what ${config?.file} names`)}`);
}

class InputFinder {
  readonly inputs = new Map<string, Input>();
  readonly skipped = new Set<string>();
  private readonly visitedFolders = new Set<string>();
  private readonly report = fstatSync(1);

  constructor(private readonly projects: Projects) {}

  async addOperand(operand: string, folder: string): Promise<void> {
    if (operand === "-") return this.addStream(operand);
    const path = folder === "." ? operand : relative(".", resolve(folder, operand)) || ".";
    let stats: Stats;
    try {
      stats = statSync(path);
    } catch (error) {
      if (GLOB.test(operand)) return this.addGlob(operand, folder);
      throw unreadable(path, error);
    }
    if (stats.isDirectory()) return this.addFolder(path);
    if (!stats.isFile()) return this.addStream(path);
    this.add({ file: path, kind: kindOfNamed(path, readHead(path)), size: stats.size });
  }

  private async addStream(file: string): Promise<void> {
    if (this.inputs.has(resolve(file))) return;
    const bytes = await readInput(file);
    this.add({ file, kind: kindOfNamed(file, bytes), size: bytes.length, bytes });
  }

  private async addGlob(pattern: string, folder: string): Promise<void> {
    const { globSync } = await import("tinyglobby");
    const ignore = pattern.includes("node_modules") ? [] : ["**/node_modules/**"];
    // The library treats a folder that it cannot read as an empty one.
    const failures = new Map<string, unknown>();
    const listFolder = (path: string): Dirent[] => {
      try {
        return readdirSync(path, { withFileTypes: true });
      } catch (error) {
        if (!isAbsent(error)) failures.set(isAbsolute(pattern) ? resolve(path) : relative(".", path) || ".", error);
        return [];
      }
    };
    const fs = { readdirSync: listFolder as unknown as typeof readdirSync };
    const matches = globSync(pattern, { cwd: folder, ignore, onlyFiles: false, expandDirectories: false, fs });
    for (const [path, error] of failures) if (!(await this.isIgnored(path))) this.addUnreadable(path, error);
    if (matches.length + failures.size === 0)
      throw new UsageError(`no file matches ${printable(join(folder, pattern))}`);
    for (const match of matches.sort()) await this.addFound(join(folder, match));
  }

  private async addFolder(folder: string): Promise<void> {
    // Symbolic links can lead back to a folder already seen.
    let names: string[];
    try {
      const real = realpathSync(folder);
      if (this.visitedFolders.has(real)) return;
      this.visitedFolders.add(real);
      names = readdirSync(folder);
    } catch (error) {
      return this.addUnreadable(folder, error);
    }
    for (const name of names.sort()) if (!SKIPPED_NAME.test(name)) await this.addFound(join(folder, name));
  }

  private async addFound(path: string): Promise<void> {
    if (await this.isIgnored(path)) return;
    let stats: Stats | undefined;
    try {
      stats = statSync(path);
    } catch (error) {
      // A link that leads nowhere is reported when it is checked, if its name says payload.
      if (!isAbsent(error)) return this.addUnreadable(path, error);
    }
    if (stats?.isDirectory()) return existsSync(join(path, GENERATED_MARK)) ? undefined : this.addFolder(path);
    // In `validate . > report.json` the report is there, empty, before the run begins.
    if (stats && (!stats.isFile() || (stats.ino === this.report.ino && stats.dev === this.report.dev))) return;
    const head = readHead(path);
    const kind = kindOfFound(path, head) ?? ((await this.isYamlPayload(path, head)) ? "payload" : undefined);
    if (kind) this.add({ file: path, kind, size: stats?.size ?? 0 });
    else if (!this.inputs.has(resolve(path))) this.skipped.add(resolve(path));
  }

  /** Most YAML files in a repository belong to other tools, so only the model can tell a payload. */
  private async isYamlPayload(path: string, head: Uint8Array): Promise<boolean> {
    const member = topMemberOfYaml(path, head);
    if (member === undefined) return false;
    if (member === "ietf-restconf:data") return true;
    const context = await (await this.projects.of(path)).contextFor(path, { inputBytes: 0 });
    const { model } = await context.including(JSON.stringify({ [member]: {} }));
    const [module, name] = splitName(member);
    const isNode = nodesNamed(model.root, name).some(({ qualifiedName }) => qualifiedName === member);
    if (!isNode && model.implements(module)) {
      const reason = `its first member ${quote(member)} is no node of the model; name the file to check it`;
      this.projects.notices.add(`${printable(path)}: note: skipped, since ${reason}`, false);
    }
    return isNode;
  }

  private async isIgnored(path: string): Promise<boolean> {
    return (await this.projects.of(path)).ignores(path);
  }

  private addUnreadable(path: string, error: unknown): void {
    this.add({ file: path, kind: "payload", size: 0, failure: unreadable(path, error) });
  }

  private add(input: Input): void {
    const key = resolve(input.file);
    if (!this.inputs.has(key)) this.inputs.set(key, input);
    this.skipped.delete(key);
  }
}

function isAbsent(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ELOOP"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/** A file that cannot be read has no head. If its name says payload, checking it reports the reason. */
function readHead(path: string): Uint8Array {
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return head.subarray(0, readSync(descriptor, head));
  } catch {
    return new Uint8Array();
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
