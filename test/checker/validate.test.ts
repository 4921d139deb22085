import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { validate } from "../../checker/index.js";
import { BAD_XML_ROUTE, SHOP, validateIn, XML_ROUTE } from "../cli/support.js";
import { scratch } from "../support/cli.js";

test("gives what the command gives, and prints nothing", async () => {
  const folder = scratch({ "a.xml": XML_ROUTE, "b.xml": BAD_XML_ROUTE, "c.http": "GET /rests/data/{{x}}", d: "" });
  const command = await validateIn({}, folder);
  const writes = [vi.spyOn(process.stdout, "write"), vi.spyOn(process.stderr, "write")];
  const result = await validate([folder]);
  expect(writes.flatMap(({ mock }) => mock.calls)).toEqual([]);
  for (const spy of writes) spy.mockRestore();
  expect(result.files).toEqual(command.reports);
  expect(`${result.summary}\n`).toBe(command.stderr);
  expect(result).toMatchObject({ passed: false, payloads: 2, requests: 1, errors: 1, unchecked: 1, skipped: 1 });
});

test("takes a model, a URL and variables, and reports each file as it is ready", async () => {
  const folder = scratch({ "shop.yang": SHOP, "a.json": '{"shop:item":[{"id":1,"size":"m","price":3}]}' });
  const [file, events] = [join(folder, "a.json"), [] as unknown[]];
  const run = (id) =>
    validate([file], {
      yang: [folder],
      url: "/restconf/data/shop:shop/item={{id}},m",
      variables: { id },
      onStart: (input, total) => events.push([input.file, total]),
      onFile: ({ valid }) => void events.push(valid),
    });
  expect([(await run("1")).passed, (await run("2")).passed]).toEqual([true, false]);
  expect(events).toEqual([[file, 1], true, [file, 1], false]);
});

test.each([
  [["no-such-file"], {}, /no such file/],
  ["examples", {}, /must be an array/],
  [["examples/payloads"], { method: "put" }, /method/],
])("rejects %j with %j", async (paths: any, options: any, message) => {
  await expect(validate(paths, options)).rejects.toThrow(message);
});
