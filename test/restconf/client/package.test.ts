import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../support/cli.js";
import { typeErrors } from "../../support/sdk.js";

test("right use compiles without Node's types, and misuse does not", () => {
  expect(typeErrors(scratch({ "use.ts": 'import "../../test/restconf/client/usage.types.js";' }))).toBe("");
});

test("the client bundles for a browser, without the generator or lmdb", async () => {
  const entryPoints = [join(ROOT, "runtime/restconf/client/index.ts")];
  const { metafile } = await build({ entryPoints, bundle: true, platform: "browser", write: false, metafile: true });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain("runtime/restconf/client/client.ts");
  expect(inputs.filter((input) => !input.startsWith("runtime/"))).toEqual([]);
});
