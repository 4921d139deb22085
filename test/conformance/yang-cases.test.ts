import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../generator/compile.js";
import { readPayload, writeJson, writeXml } from "../../runtime/yang/payloads.js";
import { Model } from "../../runtime/yang/schema.js";
import { scratch } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { yanglint } from "../support/yanglint.js";

const STRICT = { strict: true, type: "config" } as const;
const WRITERS = { json: writeJson, xml: writeXml };
const folders = readdirSync(conformancePath("yang-cases")).filter((name) => !name.startsWith("broken-"));

describe.each(folders)("%s", (name) => {
  const folder = conformancePath("yang-cases", name);
  const files = readdirSync(folder);
  const model = new Model(compile({ sources: [folder], strict: true }));
  const read = (file) => readPayload(model, readFileSync(join(folder, file)), STRICT);
  const rewrite = (document, encoding) =>
    [...WRITERS[encoding](document.node, document.members, { indent: 2 })].join("");

  test.each(files.filter((file) => file.startsWith("bad-")))("%s is refused, with a position", (file) => {
    const { valid, diagnostics } = read(file);
    expect(valid).toBe(false);
    expect(diagnostics[0]).toMatchObject({ line: expect.any(Number), column: expect.any(Number) });
  });

  test.each(files.filter((file) => file.startsWith("ok-")))("%s survives the other encoding", (file) => {
    const original = read(file);
    expect(original.diagnostics.filter(({ message }) => !message.includes("no loaded module describes"))).toEqual([]);
    const other = original.encoding === "xml" ? "json" : "xml";
    const there = rewrite(original.document, other);
    const back = rewrite(readPayload(model, there, STRICT).document, original.encoding);
    expect(readPayload(model, back, STRICT).document?.members).toEqual(original.document?.members);

    const output = scratch();
    const written = [join(output, `there.${other}`), join(output, `back.${original.encoding}`)];
    writeFileSync(written[0], there);
    writeFileSync(written[1], back);
    const modules = files
      .map((module) => join(folder, module))
      .filter((path) => path.endsWith(".yang") && !/^\s*submodule/.test(readFileSync(path, "utf8")));
    expect(yanglint(["-t", "config", "-p", folder, ...modules, ...written])).toMatchObject({ valid: true });
  });
});
