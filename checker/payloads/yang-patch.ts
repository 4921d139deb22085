// YANG Patch (RFC 8072): the envelope is ours to know, and each edit's value is data of the user's model.
import { model as bundledModel } from "../../generated/model.js";
import type { PatchEdit } from "../../runtime/restconf/server/yang-patch.js";
import { anyContent, asAnyContent, errorDiagnostic, ValidationError } from "../../runtime/yang/data.js";
import { type DataPath, formatPath, parseRelativePath } from "../../runtime/yang/paths.js";
import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { SchemaNode } from "../../runtime/yang/schema.js";
import { decodeText, quote } from "../../runtime/yang/text.js";
import { rootText } from "../files/sniff.js";
import type { CheckContext } from "../project/context.js";
import { type DiagnosticList, mergeDiagnostics } from "../reports/report.js";
import { LineIndex } from "../text/traced-text.js";
import { type PayloadResult, read } from "./read.js";

const PATCH = "ietf-yang-patch:yang-patch";
const PATCH_ROOT = /^(?:\{\s*"|<)(?:[\w.-]+:)?yang-patch["\s/>]/;
const EDIT_ID = /"(?:[\w.-]+:)?edit-id"\s*:|<(?:[\w.-]+:)?edit-id[\s>]/g;

export function patchEnvelope(): SchemaNode {
  return bundledModel.node(PATCH);
}

export function isYangPatch(body: string | Uint8Array): boolean {
  return PATCH_ROOT.test(rootText(body));
}

/** Diagnostics in an edit are placed at its `edit-id`. */
export function readYangPatch(body: string | Uint8Array, context: CheckContext, options: ReadOptions): PayloadResult {
  const envelope = read(body, { ...context, model: bundledModel }, { isPlaceholder: options.isPlaceholder });
  const { document } = envelope;
  const base = options.target?.path;
  if (!document) return envelope;
  if (!base) {
    const message = "not checked: the targets and values of the edits, which start at the URL of the request";
    const note = { severity: "info", tag: "not-checked", path: "", message } as const;
    return { ...envelope, diagnostics: [...envelope.diagnostics, note] };
  }
  const text = typeof body === "string" ? body : decodeText(body);
  const lines = new LineIndex(text);
  const starts = [...text.matchAll(EDIT_ID)];
  const { edit: edits = [] } = document.members[PATCH] as { edit?: readonly PatchEdit[] };
  const ofEdits = edits.map((edit, index): DiagnosticList => {
    const { diagnostics, omitted, waived, document: data } = checkEdit(edit, base, context, options);
    // The value is then written by its schema, and not by the look of its text.
    if (data) Object.assign(edit, { value: asAnyContent(data) });
    const position = lines.positionOf(starts[index]?.index ?? 0);
    const lead = `edit ${quote(edit["edit-id"])}: `;
    return {
      omitted,
      waived,
      diagnostics: diagnostics.map((each) => ({ ...each, ...position, message: lead + each.message })),
    };
  });
  return { ...mergeDiagnostics([envelope, ...ofEdits]), document };
}

function checkEdit(edit: PatchEdit, base: DataPath, context: CheckContext, options: ReadOptions): PayloadResult {
  const { isPlaceholder, unknown } = options;
  const urlOptions = { strict: context.strict, isPlaceholder };
  if (edit.target.split("/").some((step) => isPlaceholder?.(step.replace(/=.*/s, "")))) return { diagnostics: [] };
  let path: DataPath;
  try {
    path = parseRelativePath(context.model, base, edit.target, urlOptions);
    if (edit.point !== undefined) parseRelativePath(context.model, base, edit.point, urlOptions);
  } catch (error) {
    if (error instanceof ValidationError) return error;
    throw error;
  }
  const refuse = (tag: string, message: string): DiagnosticList => ({
    diagnostics: [{ ...errorDiagnostic(tag, message), path: formatPath(path) }],
  });
  if (path.at(-1)?.node.config === false) return refuse("invalid-value", "state data cannot be written");
  if (["delete", "remove", "move"].includes(edit.operation)) return { diagnostics: [] };
  if (edit.value === undefined) return refuse("missing-element", `${edit.operation} needs a value`);
  // A later edit may supply what this one lacks, so every value is read as a merge.
  return read(anyContent(edit.value).text, context, { target: { path, method: "PATCH" }, isPlaceholder, unknown });
}
