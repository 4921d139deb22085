// The fastest way to short text is a list of its exact length, filled with character codes and used again.

export const LONGEST_CODE_LIST = 256;

const lists: number[][] = [];

/** The shared list of this length. Fill it and pass it to `textOfCodes` before asking for another. */
export function codeList(length: number): number[] {
  return (lists[length] ??= Array.from({ length }, () => 0));
}

export function textOfCodes(codes: number[]): string {
  return String.fromCharCode.apply(null, codes);
}
