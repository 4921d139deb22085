// The fixtures beside this file were written by commit a7cb686, and are never regenerated.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { startServer } from "../../runtime/daemon/index.js";
import { ROOT, scratch } from "../support/cli.js";

const fixture = (path) => join(ROOT, "test/released", path);

test("a released SDK, and a program written on it, compile and run with this package", () => {
  const compilerOptions = { strict: true, module: "nodenext", target: "es2023", skipLibCheck: true, types: ["node"] };
  const folder = scratch({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  cpSync(fixture("sdk"), folder, { recursive: true });
  cpSync(fixture("uses.types.ts"), join(folder, "uses.ts"));
  execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder], { stdio: "inherit" });
  const { van, ...seen } = JSON.parse(
    execFileSync(process.execPath, [join(folder, "program.js")], { encoding: "utf8" }),
  );
  expect(seen).toEqual({
    fromXml: van,
    converted: van,
    fetched: van,
    requests: ["GET /rests/data/depot:depot/van=AB12"],
    driver: "staff",
    valid: [true, false],
    errors: [
      ["invalid-value /depot:depot/van[plate='12']/plate"],
      ["operation-failed /depot:depot/van[plate='AB12']/bay"],
      ["unknown-element /depot:depot/van[plate='AB12']/litres"],
      ["operation-failed /depot:depot/van[plate='CD34']"],
      ["data-missing /depot:depot/spare"],
    ],
  });
});

test("a released data folder opens whole, takes a write, and opens again", async () => {
  const data = scratch({ "rib.mdb": gunzipSync(readFileSync(fixture("data/rib.mdb.gz"))) });
  const stored = JSON.parse(readFileSync(fixture("data/contents.json"), "utf8"));
  const contentsOf = (store) => {
    const tablesOf = (id) => ({
      ipv4: [...store.applicationTable(id, "ipv4")],
      ipv6: [...store.applicationTable(id, "ipv6")],
    });
    return {
      config: store.config,
      routes: Object.fromEntries(store.applicationRibIds().map((id) => [id, tablesOf(id)])),
    };
  };

  const first = await startServer({ data });
  try {
    expect(contentsOf(first.store)).toEqual(stored);
    expect(first.store.instance("core")?.locRib("ipv4").size).toBe(7);
    const { ipv4 } = stored.routes["10.0.0.9"];
    ipv4.push({ ...ipv4[0], "route-key": "added" });
    await first.store.put("10.0.0.9", "ipv4", ipv4.at(-1));
  } finally {
    await first.close();
  }

  const second = await startServer({ data });
  try {
    expect(contentsOf(second.store)).toEqual(stored);
  } finally {
    await second.close();
  }
});
