import type { Diagnostic } from "../../runtime/yang/data.js";
import { LineIndex, type SourceFault, type TracedText } from "../text/traced-text.js";
import { type Counts, type Findings, mergeFindings } from "./report.js";

/** Merging lets go of the findings that will not be shown. */
const MOST_UNMERGED_PARTS = 1000;

/** A finding at an offset of the file being checked. */
export interface PlacedFinding {
  readonly finding: Diagnostic;
  readonly offset: number;
}

/** Collects what is found in pieces of one file, and gives it positions in that file. */
export class FileFindings {
  private parts: Findings[] = [];
  private readonly lines: LineIndex;

  constructor(text: string) {
    this.lines = new LineIndex(text);
  }

  add(findings: readonly PlacedFinding[], omitted?: Counts): void {
    const diagnostics = findings.map(({ finding, offset }) => ({ ...finding, ...this.lines.positionOf(offset) }));
    if (this.parts.push({ diagnostics, omitted }) > MOST_UNMERGED_PARTS) this.parts = [this.merged()];
  }

  merged(): Findings {
    return mergeFindings(this.parts);
  }

  /** One finding, at the start of a piece. */
  addAt(piece: TracedText, severity: Diagnostic["severity"], tag: string, message: string): void {
    this.add([{ finding: { severity, tag, path: "", message }, offset: piece.origin(0) }]);
  }

  addFault({ message, offset }: SourceFault): void {
    this.add([{ finding: { severity: "error", tag: "malformed-message", path: "", message }, offset }]);
  }

  /** Findings whose positions, if they have any, count from the start of a piece. */
  addWithin(piece: TracedText, { diagnostics, omitted }: Findings): void {
    const lines = new LineIndex(piece.text);
    const placed = diagnostics.map((finding) => ({ finding, offset: piece.origin(lines.offsetOf(finding)) }));
    this.add(placed, omitted);
  }
}
