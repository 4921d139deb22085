import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT, scratch } from "../support/cli.js";
import { typeErrors } from "../support/sdk.js";

test("the examples of docs/sdk.md compile and run", async () => {
  const examples = Array.from(
    readFileSync(join(ROOT, "docs/sdk.md"), "utf8").matchAll(/```ts\n(.*?)```/gs),
    ([, code]) =>
      code!.replace(/"yangcast\/generated\/?(.*?)"/, (_, file) => `"../../generated/${file || "index"}.js"`),
  );
  const folder = scratch(Object.fromEntries(examples.map((code, index) => [`${index}.ts`, code])));
  expect(typeErrors(folder)).toBe("");

  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  for (const index of examples.keys()) await import(join(folder, `${index}.ts`));
  expect(log.mock.calls).toEqual([[65000], [expect.stringContaining("/mvpn-route[route-key='flow1'][path-id='0']")]]);
});
