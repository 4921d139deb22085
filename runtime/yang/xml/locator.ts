import { expandedName, type Locator, type Wanted } from "../report/wanted.js";
import { XmlScanner } from "./scanner.js";

interface Level {
  readonly wanted: Wanted | undefined;
  /** How many entries of each wanted list have gone by. */
  counts?: Map<Wanted, number>;
}

const UNWANTED: Level = { wanted: undefined };

/** `wrapperDepth` is the number of elements that enclose the payload's roots. */
export function xmlLocator(bytes: Uint8Array, wrapperDepth: number): Locator {
  return { bytes, find: (payload) => find(bytes, wrapperDepth, payload) };
}

function find(bytes: Uint8Array, wrapperDepth: number, payload: Wanted): void {
  const scanner = new XmlScanner(bytes);
  const levels: Level[] = [{ wanted: payload }];
  let unfound = countInside(payload);
  const mark = (wanted: Wanted | undefined): void => {
    if (!wanted || wanted.offset !== undefined) return;
    wanted.offset = scanner.start;
    if (--unfound === 0) scanner.stop();
  };
  scanner.run({
    open: (name, namespace) => {
      const level = levels.at(-1)!;
      payload.offset ??= scanner.start;
      if (levels.length <= wrapperDepth) return void levels.push(level);
      const spelling = level.wanted && (namespace ? expandedName(namespace, name) : name);
      const member = level.wanted?.members.get(spelling!);
      mark(member);
      if (!member || member.entries.size === 0) return void levels.push(member ? { wanted: member } : UNWANTED);
      const index = (level.counts ??= new Map()).get(member) ?? 0;
      level.counts.set(member, index + 1);
      mark(member.entries.get(index));
      levels.push({ wanted: member.entries.get(index) });
    },
    text: () => {},
    close: () => levels.pop(),
  });
}

function countInside({ members, entries }: Wanted): number {
  return [...new Set(members.values()), ...entries.values()].reduce((sum, inner) => sum + 1 + countInside(inner), 0);
}
