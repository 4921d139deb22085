import { join } from "node:path";
import { expect, test } from "vitest";
import { readInParts } from "../../../checker/files/read-in-parts.js";
import { scratch } from "../../support/cli.js";

const CONTENT = Buffer.from(Array.from({ length: 1001 }, (_, index) => index % 251));

test.each([1, 5, 1001, 1002, 5000])("reading up to %i bytes gives what the file has", async (size) => {
  const bytes = await readInParts(join(scratch({ file: CONTENT }), "file"), size);
  expect(Buffer.from(bytes)).toEqual(CONTENT.subarray(0, size));
});

test("a read that fails is an error", async () => {
  await expect(readInParts(scratch({}), 100)).rejects.toMatchObject({ code: "EISDIR" });
});
