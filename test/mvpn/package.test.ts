import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

test("a program that only builds routes bundles for a browser, without the model or the client", async () => {
  const stdin = {
    contents: 'export { mldpP2mp, sPmsi, summarize } from "./index.ts";',
    resolveDir: join(ROOT, "runtime/mvpn"),
  };
  const { metafile } = await build({
    stdin,
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(Object.values(metafile.outputs)[0].inputs);
  expect(inputs).toContain("runtime/mvpn/routes/builders.ts");
  expect(inputs.filter((input) => /^(generated|node_modules|runtime\/restconf)\//.test(input))).toEqual([]);
});
