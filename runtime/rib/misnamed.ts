/**
 * Why `given` would not do what its writer meant: a member stands under another of the project's names for it, or in
 * another case or with hyphens. Any other member may be the caller's own, and is ignored.
 */
export function misnaming(
  given: object,
  names: readonly string[],
  aliases: Readonly<Record<string, string>>,
): { written: string; message: string } | undefined {
  const values = new Map(Object.entries(given));
  for (const [written, value] of values) {
    const plain = written.replace(/[-_]/g, "").toLowerCase();
    const meant = names.find((name) => name.toLowerCase() === plain || name === aliases[written]);
    if (meant === undefined || value === undefined || values.get(meant) !== undefined) continue;
    return { written, message: `"${written}" has no meaning here; write "${meant}"` };
  }
  return undefined;
}
