import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../generator/compile.js";
import { diffSchemas } from "../../generator/diff/diff.js";
import { formatTree } from "../../generator/tree/tree.js";
import { conformancePath } from "../support/conformance.js";

const models = (path: string) => compile({ sources: [conformancePath("models", path)] });

test("the broken modules are refused at the right line", () => {
  const broken = readdirSync(conformancePath("yang-cases")).filter((name) => name.startsWith("broken-"));
  expect(broken).toHaveLength(7);
  for (const name of broken) {
    const folder = conformancePath("yang-cases", name);
    expect(() => compile({ sources: [folder] })).toThrow(
      `${name}.yang:${readFileSync(`${folder}/line`, "utf8").trim()}:`,
    );
  }
});

test("all IETF modules compile together, and three have a broken rule", () => {
  const schema = models("ietf");
  expect(schema.sources).toHaveLength(229);
  const slips = schema.warnings.filter(({ kind }) => kind !== "revision" && kind !== "no-value");
  expect(slips.map(({ position }) => basename(position.file)).sort()).toEqual([
    "ietf-l2vpn-ntw@2022-09-20.yang",
    "ietf-netconf-notifications@2012-02-06.yang",
    "ietf-snmp-community@2014-12-10.yang",
  ]);
});

test("every older revision compiles", () => {
  const files = readdirSync(conformancePath("models/ietf")).sort();
  const older = files.filter((file, index) => files[index + 1]?.startsWith(`${file.split("@")[0]}@`));
  expect(older.length).toBeGreaterThan(20);
  for (const file of older) expect(models(`ietf/${file}`).sources).toHaveLength(1);
});

test.each(["odl-2.0.1", "odl-fluorine"])("%s compiles with warnings, and not strictly", (folder) => {
  expect(models(folder).warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining("has no key"));
  expect(() => compile({ sources: [conformancePath("models", folder)], strict: true })).toThrow("RFC 7950");
});

test("from Fluorine to 2.0.1, MVPN addresses lost their zone", () => {
  const changes = diffSchemas(models("odl-fluorine"), models("odl-2.0.1"));
  const found = changes.filter(({ path }) => path.includes("mvpn-route/") && path.endsWith("/multicast-source"));
  expect(found).toContainEqual(
    expect.objectContaining({ severity: "breaking", message: expect.stringContaining("no-zone") }),
  );
  expect(changes.length).toBeLessThan(100);
  expect(diffSchemas(models("odl-2.0.1"), models("odl-2.0.1"))).toEqual([]);
});

test.each(["ietf-interfaces@2018-02-20", "ietf-system@2014-08-06"])(
  "the tree of %s has yanglint's nodes and marks",
  (name) => {
    const folder = conformancePath("models/ietf");
    const theirs = execFileSync("yanglint", ["-f", "tree", "-p", folder, `${folder}/${name}.yang`], {
      encoding: "utf8",
    });
    const nodes = (tree: string) => tree.match(/^[ |]*[+xo]--\S+ \S+/gm);
    expect(nodes(theirs)?.length).toBeGreaterThan(40);
    expect(nodes(formatTree(models(`ietf/${name}.yang`)))).toEqual(nodes(theirs));
  },
);
