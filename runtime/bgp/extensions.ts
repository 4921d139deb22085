import type { ValuePath } from "./errors.js";

const PREFIX = "yangcast-mvpn:";
const FIRST_CODE = PREFIX.charCodeAt(0);

export function isExtension(member: string): boolean {
  return member.charCodeAt(0) === FIRST_CODE && member.startsWith(PREFIX);
}

/** Where `value` has nodes of the yangcast-mvpn module, which OpenDaylight does not know. */
export function findExtensions(value: object): ValuePath[] {
  const found: ValuePath[] = [];
  if (hasExtension(value)) collect(value, [], found);
  return found;
}

/** Few routes have one, and this look keeps no path. */
function hasExtension(value: object): boolean {
  if (Array.isArray(value)) {
    for (const item of value as unknown[])
      if (typeof item === "object" && item !== null && hasExtension(item)) return true;
    return false;
  }
  for (const member in value) {
    const child: unknown = (value as Record<string, unknown>)[member];
    if (isExtension(member) || (typeof child === "object" && child !== null && hasExtension(child))) return true;
  }
  return false;
}

/** It calls only itself: V8 takes long to compile two functions that call each other, inlining each in the other. */
function collect(value: object, path: (string | number)[], found: ValuePath[]): void {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const item: unknown = value[index];
      if (typeof item !== "object" || item === null) continue;
      path.push(index);
      collect(item, path, found);
      path.pop();
    }
    return;
  }
  for (const member in value) {
    const child: unknown = (value as Record<string, unknown>)[member];
    if (isExtension(member) && child !== undefined) found.push([...path, member]);
    else if (typeof child === "object" && child !== null) {
      path.push(member);
      collect(child, path, found);
      path.pop();
    }
  }
}
