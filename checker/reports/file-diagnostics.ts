import type { Diagnostic } from "../../runtime/yang/data.js";
import type { TextError } from "../../runtime/yang/text.js";
import { LineIndex, type SourceError, type TracedText } from "../text/traced-text.js";
import { type DiagnosticList, mergeDiagnostics } from "./report.js";
import { applyWaivers, type Review } from "./waivers.js";

/** Merging lets go of the diagnostics that will not be shown. */
const MOST_UNMERGED_PARTS = 1000;

/** A diagnostic at an offset of the file being checked. */
export interface PlacedDiagnostic {
  readonly diagnostic: Diagnostic;
  readonly offset: number;
}

/** The report of a file that cannot be read as text. */
export function textErrorReport({ tag, line, column, message }: TextError): DiagnosticList {
  return { diagnostics: [{ severity: "error", tag, path: "", line, column, message }] };
}

/** Collects what is found in pieces of one file, and gives it positions in that file. */
export class FileDiagnostics {
  private parts: DiagnosticList[] = [];
  private readonly lines: LineIndex;

  constructor(
    text: string,
    private readonly review: Review | undefined,
  ) {
    this.lines = new LineIndex(text);
  }

  add(placed: readonly PlacedDiagnostic[], counts?: Omit<DiagnosticList, "diagnostics">): void {
    const diagnostics = placed.map(({ diagnostic, offset }) => ({ ...diagnostic, ...this.lines.positionOf(offset) }));
    const part = applyWaivers({ diagnostics, omitted: counts?.omitted, waived: counts?.waived }, this.review);
    if (this.parts.push(part) > MOST_UNMERGED_PARTS) this.parts = [this.merged()];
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

  /** Diagnostics whose positions, if they have any, count from the start of a piece. */
  addWithin(piece: TracedText, list: DiagnosticList): void {
    const lines = new LineIndex(piece.text);
    this.add(
      list.diagnostics.map((diagnostic) => ({ diagnostic, offset: piece.origin(lines.offsetOf(diagnostic)) })),
      list,
    );
  }
}
