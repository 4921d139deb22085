/** What a run has to say about its models and project files. Each line is given, and counted, once. */
export class Notices {
  readonly lines = new Set<string>();
  warnings = 0;

  constructor(private readonly onNotice?: (line: string) => void) {}

  add(line: string, warnings: number): void {
    if (this.lines.has(line)) return;
    this.lines.add(line);
    this.warnings += warnings;
    this.onNotice?.(line);
  }
}
