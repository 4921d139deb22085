// RFC 7951 data written as YAML, as in Ansible's variables and gnmic's files.
import type { Document } from "yaml";
import type { SchemaNode } from "../../runtime/yang/schema.js";
import { decodeText, TextError } from "../../runtime/yang/text.js";
import { checkRoom } from "../files/room.js";
import type { CheckContext } from "../project/context.js";
import { FileDiagnostics, textErrorReport } from "../reports/file-diagnostics.js";
import { SourceError } from "../text/traced-text.js";
import { causeOf, documentsOf } from "../yaml/documents.js";
import { SchemaGuide } from "../yaml/schema-guide.js";
import { JsonWriter, TAGGED_VALUE } from "../yaml/to-json.js";
import type { BodyReader } from "./body.js";
import type { PayloadResult } from "./read.js";
import { patchEnvelope } from "./yang-patch.js";

export interface YamlOptions {
  /** The node that the payload's URL names. */
  readonly target?: SchemaNode;
  /** Whether the caller wants the data, which only a file of one document has. */
  readonly needsDocument: boolean;
}

/** Reads each document of a YAML text with a reader of JSON. Positions are those in the YAML. */
export function yamlReader(
  readJson: BodyReader,
  context: CheckContext,
  { target, needsDocument }: YamlOptions,
): BodyReader {
  const guide = new SchemaGuide(context.model, target, [patchEnvelope()]);
  return (input, options) => {
    let text: string;
    try {
      checkRoom(input, "YAML file");
      text = typeof input === "string" ? input : decodeText(input);
    } catch (error) {
      if (error instanceof TextError) return textErrorReport(error);
      throw error;
    }
    const diagnostics = new FileDiagnostics(text, context.review);
    let data: PayloadResult["document"];
    const explained = (read: () => void): void => {
      try {
        read();
      } catch (error) {
        if (!(error instanceof SourceError || error instanceof RangeError)) throw error;
        diagnostics.addError(causeOf(error, text, options.isPlaceholder));
      }
    };
    const readDocument = (document: Document): void => {
      const writer = new JsonWriter(document, guide);
      const json = writer.write();
      const isPlaceholder = (value: string): boolean =>
        value === TAGGED_VALUE || options.isPlaceholder?.(value) === true;
      const result = readJson(json.text, writer.hasTaggedValues ? { ...options, isPlaceholder } : options);
      diagnostics.add(writer.diagnostics);
      diagnostics.addWithin(json, result);
      data = writer.hasTaggedValues ? undefined : result.document;
    };
    explained(() => {
      for (const document of documentsOf(text, needsDocument)) explained(() => readDocument(document));
    });
    return { ...diagnostics.merged(), document: data };
  };
}
