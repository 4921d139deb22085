import { quote } from "../../runtime/yang/text.js";
import type { ProjectModel } from "./model.js";

/** What a run has to say about its models and project files. Each line is given, and counted, once. */
export class Notices {
  readonly lines = new Set<string>();
  warnings = 0;
  private readonly models = new WeakSet<ProjectModel>();

  constructor(private readonly onNotice?: (line: string) => void) {}

  add(line: string, isCounted: boolean): void {
    if (this.lines.has(line)) return;
    this.lines.add(line);
    if (isCounted) this.warnings++;
    this.onNotice?.(line);
  }

  async addWarningsOf(model: ProjectModel, device?: string): Promise<void> {
    if (model.warnings.length === 0 || this.models.has(model)) return;
    this.models.add(model);
    const { summarize } = await import("../../generator/summary.js");
    const { lines, counted } = summarize(model.warnings);
    // A line that sums up names no file, so nothing else tells whose model it is about.
    const whose = device === undefined ? "" : `device ${quote(device)}: `;
    for (const [index, line] of lines.entries()) {
      this.add(
        line.replace(/^(?:note|warning): /, (label) => label + whose),
        index < counted,
      );
    }
  }
}
