import { type Document, isScalar, parseAllDocuments } from "yaml";
import { findTemplateMark } from "../../runtime/yang/payloads.js";
import { SourceError } from "../text/traced-text.js";

/** What comes along when YAML is copied from a page. */
const PASTED: readonly [RegExp, string][] = [
  [/^```/m, "this is a Markdown fence; remove it"],
  [/(?<=^ *|[:-])\u00a0/m, "this is a no-break space; write a plain one"],
];

/** The documents of a text that are not empty, with every scalar left as text. */
export function documentsOf(text: string, isOneWanted: boolean): Document[] {
  // The library takes no lone CR for a line end. The JSON reader reports keys that are written twice.
  const all = parseAllDocuments(text.replace(/\r(?!\n)/g, "\n"), {
    schema: "failsafe",
    uniqueKeys: false,
    prettyErrors: false,
  });
  const [error] = all.flatMap(({ errors }) => errors);
  if (error?.code === "RESOURCE_EXHAUSTION") throw new RangeError();
  if (error)
    throw new SourceError(
      `not valid YAML: ${error.message.replace(/^./, (first) => first.toLowerCase())}`,
      error.pos[0],
    );
  const documents = all.filter(({ contents }) => contents && !(isScalar(contents) && contents.source === ""));
  if (documents.length === 0) throw new SourceError("the payload is empty", 0);
  if (isOneWanted && documents[1]) {
    throw new SourceError(
      `the file holds ${documents.length} YAML documents; give one at a time`,
      documents[1].range[0],
    );
  }
  return documents;
}

/** The likeliest cause of an error in reading YAML. */
export function causeOf(
  error: SourceError | RangeError,
  text: string,
  isPlaceholder?: (text: string) => boolean,
): SourceError {
  if (!(error instanceof SourceError)) return new SourceError("the YAML is nested too deeply", 0);
  // A template in a quoted value is valid YAML, so only what is on the lines around the error explains it.
  const start = text.lastIndexOf("\n", text.lastIndexOf("\n", error.offset - 1) - 1) + 1;
  const end = text.indexOf("\n", error.offset);
  const lines = text.slice(start, end < 0 ? undefined : end);
  const mark = findTemplateMark(lines, isPlaceholder);
  if (mark) return new SourceError(mark.message, start + mark.index);
  const [pattern, cause] = PASTED.find(([each]) => each.test(lines)) ?? [];
  return pattern ? new SourceError(`not valid YAML: ${cause}`, start + lines.search(pattern)) : error;
}
