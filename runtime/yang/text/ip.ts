const GROUP = /^[0-9a-fA-F]{1,4}$/;
const DOTTED_TAIL = /(?<=:)(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;

/** The 16 octets of an IPv6 address without a zone, or undefined when the text is not one. */
export function parseIpv6(text: string): Uint8Array | undefined {
  const tail = text.includes(".") ? DOTTED_TAIL.exec(text) : null;
  const octets = tail?.slice(1).map(Number);
  if (octets?.some((octet) => octet > 255)) return undefined;
  const halves = (tail ? `${text.slice(0, tail.index)}0:0` : text).split("::");
  const [before = [], after = []] = halves.map((half) => (half === "" ? [] : half.split(":")));
  const skipped = 8 - before.length - after.length;
  if (halves.length > 2 || (halves.length === 2 ? skipped < 1 : skipped !== 0)) return undefined;

  const bytes = new Uint8Array(16);
  for (const [index, group] of [...before, ...after].entries()) {
    if (!GROUP.test(group)) return undefined;
    const at = 2 * (index < before.length ? index : index + skipped);
    const value = Number.parseInt(group, 16);
    bytes[at] = value >> 8;
    bytes[at + 1] = value;
  }
  if (octets) bytes.set(octets, 12);
  return bytes;
}

/** The RFC 5952 text of the 16 octets at `offset`. */
export function formatIpv6(bytes: Uint8Array, offset: number = 0): string {
  const groups: number[] = [];
  let gapStart = -1;
  let gapLength = 1;
  let zeros = 0;
  for (let index = 0; index < 8; index++) {
    const group = (bytes[offset + 2 * index]! << 8) | bytes[offset + 2 * index + 1]!;
    groups.push(group);
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros > gapLength) [gapStart, gapLength] = [index + 1 - zeros, zeros];
  }
  const join = (part: number[]): string => part.map((group) => group.toString(16)).join(":");
  if (gapStart < 0) return join(groups);
  return `${join(groups.slice(0, gapStart))}::${join(groups.slice(gapStart + gapLength))}`;
}
