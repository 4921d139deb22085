/** Some modules give two choices of one object the same name. In an SDK, the later one gets a prime. */
export function distinctChoiceName(name: string, taken: { has(name: string): boolean }): string {
  return taken.has(name) ? distinctChoiceName(`${name}'`, taken) : name;
}
