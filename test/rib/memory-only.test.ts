import { expect, test, vi } from "vitest";
import { scratch } from "../support/cli.js";
import { APP, open, route } from "./support.js";

vi.mock("lmdb", () => {
  throw new Error("lmdb was loaded");
});

test("lmdb is loaded only for a folder", async () => {
  await (await open()).put(APP, "ipv4", route("r"));
  await expect(open(scratch())).rejects.toMatchObject({ cause: { message: "lmdb was loaded" } });
});
