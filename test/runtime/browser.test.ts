import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { bundleOneRoute } from "../bench/bundle.js";

test("a browser bundle validates a route with nothing of the generator's or Node's", () => {
  const { text, inputs } = bundleOneRoute();
  expect(inputs.filter((input) => !/^(dist\/(runtime|generated)\/|<stdin>)/.test(input))).toEqual([]);

  const browser: any = { TextDecoder, TextEncoder };
  runInNewContext(text, browser);
  expect([...browser.results]).toEqual([true, false]);
});
