import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../../generator/compile.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { Model } from "../../runtime/yang/schema.js";

/** The model of module `m` (namespace `urn:m`) with this body, and of any further whole modules. */
export function modelOf(body: string, others: Record<string, string> = {}, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "yangcast-"));
  try {
    const modules = { m: `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`, ...others };
    for (const [name, text] of Object.entries(modules)) writeFileSync(join(folder, `${name}.yang`), text);
    return new Model(compile({ sources: [folder] }), options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Reads the content of `m`'s container `top`: XML as text, or JSON as a value. */
export function readTop(model: Model, content: string | object, options = {}) {
  const text =
    typeof content === "string" ? `<top xmlns="urn:m">${content}</top>` : JSON.stringify({ "m:top": content });
  const result = readPayload(model, text, options);
  return {
    ...result,
    top: result.document?.members["m:top"] as any,
    messages: result.diagnostics.map((d) => d.message),
  };
}
