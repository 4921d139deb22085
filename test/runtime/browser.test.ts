import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { bundleOneRoute } from "../bench/bundle.js";

test("a browser bundle validates a route with nothing of the generator's or Node's", () => {
  const { text, inputs } = bundleOneRoute();
  const packages = inputs.flatMap((input) => /node_modules\/([^/]+)/.exec(input)?.[1] ?? []);
  expect([...new Set(packages)].sort((a, b) => a.localeCompare(b))).toEqual(["saxes", "xmlchars"]);
  expect(inputs.filter((input) => input.includes("generator/"))).toEqual([]);

  const browser: any = { TextDecoder, TextEncoder };
  runInNewContext(text, browser);
  expect([...browser.verdicts]).toEqual([true, false]);
});
