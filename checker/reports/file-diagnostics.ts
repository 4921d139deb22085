import type { Diagnostic } from "../../runtime/yang/data.js";
import { LineIndex, type SourceError, type TracedText } from "../text/traced-text.js";
import { type Counts, type DiagnosticList, mergeDiagnostics } from "./report.js";

/** Merging lets go of the diagnostics that will not be shown. */
const MOST_UNMERGED_PARTS = 1000;

/** A diagnostic at an offset of the file being checked. */
export interface PlacedDiagnostic {
  readonly diagnostic: Diagnostic;
  readonly offset: number;
}

/** Collects what is found in pieces of one file, and gives it positions in that file. */
export class FileDiagnostics {
  private parts: DiagnosticList[] = [];
  private readonly lines: LineIndex;

  constructor(text: string) {
    this.lines = new LineIndex(text);
  }

  add(placed: readonly PlacedDiagnostic[], omitted?: Counts): void {
    const diagnostics = placed.map(({ diagnostic, offset }) => ({ ...diagnostic, ...this.lines.positionOf(offset) }));
    if (this.parts.push({ diagnostics, omitted }) > MOST_UNMERGED_PARTS) this.parts = [this.merged()];
  }

  merged(): DiagnosticList {
    return mergeDiagnostics(this.parts);
  }

  /** One diagnostic, at the start of a piece. */
  addAt(piece: TracedText, severity: Diagnostic["severity"], tag: string, message: string): void {
    this.add([{ diagnostic: { severity, tag, path: "", message }, offset: piece.origin(0) }]);
  }

  addError({ message, offset }: SourceError): void {
    this.add([{ diagnostic: { severity: "error", tag: "malformed-message", path: "", message }, offset }]);
  }

  /** DiagnosticList whose positions, if they have any, count from the start of a piece. */
  addWithin(piece: TracedText, { diagnostics, omitted }: DiagnosticList): void {
    const lines = new LineIndex(piece.text);
    const placed = diagnostics.map((diagnostic) => ({ diagnostic, offset: piece.origin(lines.offsetOf(diagnostic)) }));
    this.add(placed, omitted);
  }
}
