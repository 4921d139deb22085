import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { validateIn } from "./support.js";

test("the examples are valid, with no warning", async () => {
  const { status, diagnostics, files } = await validateIn(ROOT, "examples");
  expect({ status, diagnostics }).toEqual({ status: 0, diagnostics: [] });
  expect(files).toEqual(expect.arrayContaining(["examples/requests.http", "examples/consumer/requests.http"]));
});
