import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { route } from "../bench/workload.js";
import { ROOT, scratch } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { moduleFiles } from "../support/modules.js";

/** Any warning is an error, and every pattern is compiled whether or not a payload reaches it. */
const PYTHON = `
import json, re, sys, jsonschema
def compile_patterns(value):
    if isinstance(value.get("pattern"), str): re.compile(value["pattern"])
    return value
results = []
for job in json.load(sys.stdin):
    schema = json.loads(job["schema"], object_hook=compile_patterns)
    jsonschema.Draft7Validator.check_schema(schema)
    results.append([jsonschema.Draft7Validator(schema).is_valid(payload) for payload in job["payloads"]])
print(json.dumps(results))`;

function inPython(jobs: { schema: string; payloads: unknown[] }[]) {
  const input = JSON.stringify(jobs);
  const args = ["-X", "utf8", "-W", "error::FutureWarning", "-c", PYTHON];
  return JSON.parse(execFileSync("/usr/bin/python3", args, { input, encoding: "utf8" }));
}

const schemaOf = async (source: string) => (await generate({ sources: [source] })).files.get("schema.json")!;
const inAjv = ({ schema, payloads }) => {
  const validate = new Ajv({ strictTypes: false }).compile(JSON.parse(schema));
  return payloads.map((payload) => validate(payload));
};

test("Python and ajv give the right answer on patterns that ECMAScript writes in its own way", async () => {
  const cases = [
    ["", "\u{1f600}\n", "\u0001"],
    ["pattern '\\d+';", "1\u0663", "1\n"],
    ["pattern '\\p{Lu}\\w*';", "\u00c9t\u00e9+", "\u00e9t\u00e9"],
    ["pattern '\\i\\c*';", "\u{10000}-1", "1a"],
    ["pattern '[\\p{L}-[\\p{Ll}]]';", "\u0416", "a"],
    ["pattern '[\u{1f600}-\u{1f602}&&~~]{2}';", "\u{1f601}&", "\u{1f603}&"],
    ["pattern '\\d.*' { modifier invert-match; }", "\u0416", "1a"],
    ["pattern 'a' { modifier invert-match; }", "a\n", "a"],
  ];
  const leaves = cases.map(([rule], index) => `leaf l${index} { type string { ${rule} } }`);
  const job = {
    schema: await schemaOf(scratch(moduleFiles({ m: leaves.join("\n") }))),
    payloads: cases.flatMap(([, ...values], index) => values.map((value) => ({ [`m:l${index}`]: value }))),
  };
  const expected = cases.flatMap(() => [true, false]);
  expect([inPython([job])[0], inAjv(job)]).toEqual([expected, expected]);
});

test("Python agrees with ajv on the YANG cases of patterns, and both are right", async () => {
  const folders = readdirSync(conformancePath("yang-cases")).filter((name) => name.startsWith("pattern-"));
  expect(folders.length).toBeGreaterThan(1);
  const jobs = await Promise.all(
    folders.map(async (name) => {
      const folder = conformancePath("yang-cases", name);
      const files = readdirSync(folder).filter((file) => file.endsWith(".json"));
      const payloads = files.map((file) => JSON.parse(readFileSync(join(folder, file), "utf8")));
      return { schema: await schemaOf(folder), payloads, expected: files.map((file) => file.startsWith("ok-")) };
    }),
  );
  const expected = jobs.map((job) => job.expected);
  expect([inPython(jobs), jobs.map(inAjv)]).toEqual([expected, expected]);
});

test("Python reads the bundled model's schema, and checks a route with it", () => {
  const schema = readFileSync(join(ROOT, "generated/schema.json"), "utf8");
  const payloads = [route(2), { ...route(2), "path-id": -1 }].map((entry) => ({ "bgp-mvpn-ipv4:mvpn-route": [entry] }));
  expect(inPython([{ schema, payloads }])).toEqual([[true, false]]);
});
