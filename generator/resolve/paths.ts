// Follows the plain paths of XPath expressions through the finished draft tree.
import type { Expression, Step } from "../../runtime/yang/xpath.js";
import type { Statement } from "../parse/statement.js";
import {
  ancestors,
  type Draft,
  dataChildren,
  dataParent,
  describe,
  findAmong,
  isBranch,
  removedDataChildren,
} from "./draft.js";
import type { Library } from "./library.js";
import { isKey } from "./lists.js";
import { missIn, type Search } from "./targets.js";

/** Where a path is read: its statement, its context node, and the node whose namespace bare names take. */
export interface Origin {
  readonly statement: Statement;
  readonly current: Draft;
  readonly owner: Draft;
  /** Overrides that namespace. */
  readonly bareModule?: string;
  /** If given, a name also finds the only node of that name in another module, and each node found is added. */
  readonly trail?: Draft[];
  readonly onNonKey?: (breach: string) => void;
}

const MALFORMED = { miss: (): string => 'a path may hold only "..", node names, key predicates and a leading deref()' };

export class Paths {
  private readonly reachable = new Map<Draft, readonly Draft[]>();

  constructor(
    private readonly root: Draft,
    private readonly library: Library,
    private readonly deref: (leaf: Draft, origin: Origin) => Search,
  ) {}

  /** The schema node that a plain path leads to, even if a feature or a deviation has removed it. */
  follow(path: Expression, origin: Origin): Search {
    if (path.kind === "call" && path.name === "current") return { found: origin.current };
    if (path.kind === "call" && path.name === "deref" && path.args[0]) {
      const search = this.follow(path.args[0], origin);
      return search.found ? this.deref(search.found, origin) : search;
    }
    if (path.kind !== "path") return MALFORMED;
    const { from, steps } = path;
    let search =
      typeof from === "string" ? { found: from === "root" ? this.root : origin.current } : this.follow(from, origin);
    for (const step of steps) if (search.found) search = this.step(search.found, step, origin);
    return search;
  }

  private step(from: Draft, { axis, test, predicates }: Step, origin: Origin): Search {
    if (axis === "self") return { found: from };
    if (axis === "parent") {
      const parent = dataParent(from);
      return parent ? { found: parent } : { miss: () => 'it has too many ".."' };
    }
    if (axis !== "child" || test.kind !== "name") return MALFORMED;
    const module = test.prefix
      ? this.library.resolvePrefix(origin.statement, test.prefix).name
      : (origin.bareModule ?? origin.owner.module);
    const holders = holdersOf(from, origin.owner);
    let found: Draft | undefined;
    for (const holder of holders) found ??= findAmong(this.reachableIn(holder), module, test.name);
    if (!found && origin.trail) {
      const namesakes = holders.flatMap(dataChildren).filter(({ name }) => name === test.name);
      if (namesakes.length === 1) [found] = namesakes;
    }
    if (!found) return missIn(from, test.name, () => holders.flatMap(dataChildren));
    origin.trail?.push(found);
    if (origin.statement.keyword !== "path") return { found };
    for (const predicate of predicates) {
      const search = this.predicate(predicate, found, origin);
      if (!search.found) return search;
    }
    return { found };
  }

  /** `key = current()/../leaf`: both sides must exist. */
  private predicate(predicate: Expression, list: Draft, origin: Origin): Search {
    if (predicate.kind !== "binary" || predicate.operator !== "=") return MALFORMED;
    const key = this.follow(predicate.left, { ...origin, current: list });
    if (!key.found) return key;
    if (!isKey(key.found)) origin.onNonKey?.(`${describe(key.found)} is no key of ${describe(list)}`);
    return this.follow(predicate.right, origin);
  }

  private reachableIn(holder: Draft): readonly Draft[] {
    let drafts = this.reachable.get(holder);
    if (drafts) return drafts;
    const isPlain = !holder.removed && !holder.children.some(isBranch);
    drafts = isPlain ? holder.children : [...dataChildren(holder), ...removedDataChildren(holder)];
    this.reachable.set(holder, drafts);
    return drafts;
  }
}

/** The drafts whose children a path from `owner` sees as those of `node`. */
function holdersOf(node: Draft, owner: Draft): Draft[] {
  if (node.kind === "rpc" || node.kind === "action")
    return [owner, ...ancestors(owner)].filter(({ parent }) => parent === node);
  const message = node.kind === "root" ? owner.message : undefined;
  // Absolute paths in a structure are written both with its name and without.
  return message?.kind === "structure" ? [node, message] : [node];
}
