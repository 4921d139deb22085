import type { ValuePath } from "./errors.js";

const PREFIX = "yangcast-mvpn:";

export function isExtension(member: string): boolean {
  return member[0] === PREFIX[0] && member.startsWith(PREFIX);
}

/** Where `value` has nodes of the yangcast-mvpn module, which OpenDaylight does not know. */
export function findExtensions(value: object): ValuePath[] {
  const found: ValuePath[] = [];
  collect(value, [], found);
  return found;
}

function collect(value: object, path: (string | number)[], found: ValuePath[]): void {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) descend(value[index], index, path, found);
    return;
  }
  for (const member in value) {
    const child: unknown = (value as Record<string, unknown>)[member];
    if (isExtension(member) && child !== undefined) found.push([...path, member]);
    else descend(child, member, path, found);
  }
}

function descend(child: unknown, step: string | number, path: (string | number)[], found: ValuePath[]): void {
  if (typeof child !== "object" || child === null) return;
  path.push(step);
  collect(child, path, found);
  path.pop();
}
