// Walks two schema trees side by side, matching nodes by data path.

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { childrenOf } from "../nodes.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { breaking, type Changes, compatible, type Difference, missingFrom } from "./changes.js";
import { dataMembers, excludeEachOther, flatten, isDemanded, type Member, qualified, wrappersOf } from "./members.js";
import { compareAddable, compareConfig, compareMandatory, compareProperties, compareStatus } from "./properties.js";
import type { TypeComparer } from "./types.js";

/** The children of one node in both models. */
interface Level {
  readonly path: string;
  /** In the new model; undefined at the top. */
  readonly parent?: CompiledNode;
  /** The changes of `config` and `status` in the parent, which are not reported again. */
  readonly inherited?: readonly string[];
  readonly old: readonly CompiledNode[];
  readonly now: readonly CompiledNode[];
}

type Pair = readonly [old: Member, now: Member];
type Choice = Extract<CompiledNode, { kind: "choice" }>;

function pathOf(node: CompiledNode, { path, parent }: Level): string {
  return `${path}/${node.module === parent?.module ? node.name : qualified(node)}`;
}

function featureNames({ modules }: CompiledSchema): string[] {
  return modules.flatMap(({ name, features = [] }) => features.map((feature) => `${name}:${feature}`));
}

/** Configuration first, so that a change is shown where users are most likely to meet it. */
function byImportance(nodes: readonly CompiledNode[]): CompiledNode[] {
  const rank = ({ kind, config }: CompiledNode): number =>
    ["rpc", "notification", "structure"].includes(kind) ? 2 : config ? 0 : 1;
  return nodes.toSorted((a, b) => rank(a) - rank(b));
}

export class NodeComparer {
  private readonly newFeatures: ReadonlySet<string>;

  constructor(
    private readonly old: CompiledSchema,
    private readonly now: CompiledSchema,
    private readonly types: TypeComparer,
    private readonly changes: Changes,
  ) {
    this.newFeatures = new Set(missingFrom(featureNames(old), featureNames(now)).map((name) => splitName(name)[1]));
  }

  run(): void {
    this.compareLevel({ path: "", old: byImportance(this.old.children), now: byImportance(this.now.children) });
  }

  private compareLevel(level: Level): void {
    const [before, after] = [dataMembers(level.old), dataMembers(level.now)];
    const pairs: Pair[] = [];
    for (const [name, { node }] of before) {
      if (!after.has(name))
        this.report(node, level, [wholeModule(node, this.now, "removed") ?? breaking(`${node.kind} removed`)]);
    }
    for (const [name, member] of after) {
      const old = before.get(name);
      if (old) pairs.push([old, member]);
      else this.report(member.node, level, [this.added(member, before)]);
    }
    this.compareChoices(level, before);
    this.compareExclusions(pairs, level);
    this.compareOrder(pairs, before, level);
    for (const pair of pairs) this.compareNodes(pair, level);
  }

  private report(node: CompiledNode, level: Level, differences: readonly Difference[]): void {
    if (differences.length > 0) this.changes.add(pathOf(node, level), node.position, differences);
  }

  private compareNodes([old, now]: Pair, level: Level): void {
    const { node } = now;
    if (old.node.kind !== node.kind)
      return this.report(node, level, [breaking(`${old.node.kind} became a ${node.kind}`)]);
    const shared = [...compareConfig(old.node, node), ...compareStatus(old.node, node)];
    const fresh = shared.filter(({ message }) => !level.inherited?.includes(message));
    this.report(node, level, [...fresh, ...compareProperties(old, now, this.types)]);
    if (!("children" in node)) return;
    const inherited = [...(level.inherited ?? []), ...fresh.map(({ message }) => message)];
    this.compareLevel({
      path: pathOf(node, level),
      parent: node,
      inherited,
      old: childrenOf(old.node),
      now: node.children,
    });
  }

  private added(member: Member, before: ReadonlyMap<string, Member>): Difference {
    const { node } = member;
    if (this.bindsOldClients(member, before)) return breaking(`mandatory ${node.kind} added`);
    return wholeModule(node, this.old, "added") ?? compatible(`${node.kind} added`);
  }

  /** A new mandatory node is harmless in a new case, or behind a new feature. */
  private bindsOldClients(member: Member, before: ReadonlyMap<string, Member>): boolean {
    const needsNewFeature = ({ ifFeatures = [] }: CompiledNode): boolean =>
      ifFeatures.some(
        (text) => !/\b(or|not)\s/.test(text) && text.split(/[\s():]+/).some((name) => this.newFeatures.has(name)),
      );
    const branch = member.branches.at(-1)?.case;
    if (!isDemanded(member.node, needsNewFeature) || wrappersOf(member).some(needsNewFeature)) return false;
    return !branch || [...dataMembers(childrenOf(branch)).keys()].some((name) => before.has(name));
  }

  private compareChoices(level: Level, before: ReadonlyMap<string, Member>): void {
    const oldChoices = flatten(level.old).flatMap(({ node }) => (node.kind === "choice" ? [node] : []));
    for (const member of flatten(level.now)) {
      const { node } = member;
      if (node.kind !== "choice") continue;
      const old = counterpart(node, oldChoices);
      const differences = old
        ? compareChoice(old, node)
        : this.bindsOldClients(member, before)
          ? [breaking("added as mandatory")]
          : [];
      const named = differences.map((difference) => ({
        ...difference,
        message: `choice ${node.name}: ${difference.message}`,
      }));
      this.changes.add(level.path || "/", node.position, named);
    }
  }

  /** Nodes may move between cases freely, as long as the same ones can still be used together. */
  private compareExclusions(pairs: readonly Pair[], level: Level): void {
    const place = ({ branches }: Member): string =>
      branches.map((branch) => `${qualified(branch.choice)}/${qualified(branch.case)}`).join("/");
    const reported = new Set<Pair>();
    for (const pair of pairs.filter(([old, now]) => place(old) !== place(now))) {
      const [old, now] = pair;
      const others = pairs.filter((other) => !reported.has(other));
      const names = (were: boolean): string[] =>
        others
          .filter(([a, b]) => excludeEachOther(old, a) === were && excludeEachOther(now, b) !== were)
          .map(([, b]) => b.node.name);
      const [parted, joined] = [names(false), names(true)];
      if (parted.length > 0)
        this.report(now.node, level, [breaking(`can no longer be used with ${parted.join(", ")}`)]);
      if (joined.length > 0) this.report(now.node, level, [compatible(`can now be used with ${joined.join(", ")}`)]);
      const leftItsCase = old.branches.length > 0 && now.branches.length === 0 && isDemanded(now.node, () => false);
      if (leftItsCase) this.report(now.node, level, [breaking("left its choice, so it is now always mandatory")]);
      reported.add(pair);
    }
  }

  /** XML must give an operation's parameters in the order of the module; elsewhere order means nothing. */
  private compareOrder(pairs: readonly Pair[], before: ReadonlyMap<string, Member>, { parent, path }: Level): void {
    if (parent?.kind !== "input" && parent?.kind !== "output") return;
    const kept = new Set(pairs.map(([old]) => old));
    const oldOrder = [...before.values()].filter((member) => kept.has(member));
    if (pairs.some(([old], index) => old !== oldOrder[index]))
      this.changes.add(path, parent.position, [breaking("parameters are in a new order")]);
  }
}

/** All the nodes of a module that only one of the models implements are one change. */
function wholeModule(
  { module }: CompiledNode,
  other: CompiledSchema,
  verb: "added" | "removed",
): Difference | undefined {
  if (other.modules.some(({ name, importOnly }) => name === module && !importOnly)) return undefined;
  return moduleDifference(module, verb);
}

export function moduleDifference(module: string, verb: "added" | "removed"): Difference {
  return { ...(verb === "added" ? compatible : breaking)(`module ${module} ${verb}`), cause: module };
}

/** The old choice of the same name or, as a choice's name is never seen in data, with the same members. */
function counterpart(choice: Choice, oldChoices: readonly Choice[]): Choice | undefined {
  const namesake = oldChoices.find((old) => qualified(old) === qualified(choice));
  if (namesake) return namesake;
  const members = [...dataMembers([choice]).keys()];
  return oldChoices.find((old) => missingFrom(members, dataMembers([old]).keys()).length === 0);
}

function compareChoice(old: Choice, now: Choice): Difference[] {
  const defaultMembers = ({ children, defaultCase }: Choice): string[] => [
    ...dataMembers(children.filter(({ name }) => name === defaultCase).flatMap(childrenOf)).keys(),
  ];
  const wasRenamed = defaultMembers(old).some((name) => defaultMembers(now).includes(name));
  const spell = ({ defaultCase }: Choice): string | undefined => defaultCase && quote(defaultCase);
  return [
    ...compareMandatory(old, now),
    ...(wasRenamed ? [] : compareAddable("default", spell(old), spell(now))),
    ...compareStatus(old, now),
  ];
}
