/** An absolute path whose last step has one predicate. */
const PATH_FORM = /^\s*\/.*\[\s*[\w.:-]+\s*=\s*(?:"([^"]*)"|'([^']*)')\s*\]\s*$/s;

/** What a leafref names: OpenDaylight writes NAME as a path that ends in `[key="NAME"]`. Other text stays as it is. */
export function referencedName(text: string): string {
  const [, doubleQuoted, singleQuoted] = PATH_FORM.exec(text) ?? [];
  return doubleQuoted ?? singleQuoted ?? text;
}
