import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { bundleForBrowser } from "../../bench/bundle.js";
import { ROOT, scratch } from "../../support/cli.js";
import { writeSdk } from "../../support/sdk.js";

test("a browser bundle that validates against your own model holds nothing of ours", () => {
  const folder = scratch();
  writeSdk(folder, [join(ROOT, "test/fixtures/sdk")]);
  const { text, inputs } = bundleForBrowser(`import { validate } from "yangcast/payloads";
    import { model } from ${JSON.stringify(join(folder, "model.ts"))};
    globalThis.results = ["AB1", "ab"].map((code) => validate({ "shop:sold": { code } }, { model }).valid);`);
  expect(inputs.filter((input) => /^dist\/(generated|runtime\/bgp)\//.test(input))).toEqual([]);

  const browser: any = { TextDecoder, TextEncoder };
  runInNewContext(text, browser);
  expect([...browser.results]).toEqual([true, false]);
});
