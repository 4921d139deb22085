// The MVPN part of each model. `npm run test:shipped` does the same with the whole of them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { scratch } from "../support/cli.js";
import { typeErrors } from "../support/sdk.js";
import { unpackShipped } from "../support/shipped.js";
import { assertRoundTrip, SHIPPED_SDKS } from "../support/shipped-sdks.js";

test.each(SHIPPED_SDKS)("an SDK for the MVPN part of $archive is small, compiles and round-trips", async (shipped) => {
  const source = join(unpackShipped(shipped.archive, scratch()), shipped.file ?? "");
  const sdk = await generate({ sources: [source], paths: shipped.paths });
  expect([...sdk.files.values()].join("").length).toBeLessThan(2 * 2 ** 20);

  const folder = scratch();
  sdk.write(folder);
  expect(typeErrors(folder)).toBe("");
  const [module, name] = shipped.binding;
  assertRoundTrip((await import(join(folder, `${module}.ts`)))[name], shipped);
});
