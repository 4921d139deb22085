import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { backupStore, recoverStore } from "../../runtime/rib/index.js";
import { scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";
import { ROUTES, routeBody, serveProcess } from "../support/server.js";
import { APP, configure, keysIn, open, RIB, route } from "./support.js";

const COUNT = 200;
const PAGE = 4096;
const modeOf = (path: string) => statSync(path).mode & 0o777;

/** Routes r0 to r199 and a configuration. "gone" was deleted, and r0 is too long for a page. */
async function filled() {
  const folder = scratch();
  const store = await open(folder);
  await store.put(APP, "ipv4", route("gone", COUNT));
  const communities = Array.from({ length: 300 }, (_, semantics) => ({ "as-number": 1, semantics }));
  const all = Array.from({ length: COUNT }, (_, index) =>
    route(`r${index}`, index, index === 0 ? { communities } : {}),
  );
  await Promise.all(all.map((each) => store.put(APP, "ipv4", each)));
  await configure(store, { [RIB]: [APP] });
  await store.delete(APP, "ipv4", "gone");
  return { folder, store, all };
}

describe("a backup", () => {
  test("of an open store is private, opens as a store, and disturbs nothing", async () => {
    const { folder, store, all } = await filled();
    const copy = join(scratch(), "copy");
    expect(await backupStore(folder, copy)).toEqual({ hasConfig: true, routes: COUNT });
    expect([copy, join(copy, "rib.mdb"), join(folder, "rib.mdb")].map(modeOf)).toEqual([0o700, 0o600, 0o600]);
    await store.put(APP, "ipv4", route("later", 999));
    await expect(open(folder)).rejects.toMatchObject({ code: "in-use" });
    await expect(backupStore(folder, copy)).rejects.toThrow("holds a store already");
    expect([...(await open(copy)).instance(RIB)!.locRib("ipv4")]).toEqual(all);
  });

  test("of a server that is being written to holds each write that was acknowledged before it", async () => {
    const [data, copy] = [scratch(), scratch()];
    const { send } = await serveProcess(["--data", data]);
    const post = async (index: number) =>
      expect((await send("POST", ROUTES, routeBody(route(`r${index}`, index)))).status).toBe(201);
    await post(0);
    let result: Awaited<ReturnType<typeof runInProcess>> | undefined;
    void runInProcess(["backup", "--data", data, copy]).then((ended) => (result = ended));
    for (let index = 1; !result; index++) await post(index);
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("now holds the configuration") });
    await post(99_999);
    const keys = keysIn((await open(copy)).applicationTable("10.1.1.1", "ipv4"));
    expect(keys).toEqual(Array.from({ length: Math.max(1, keys.length) }, (_, index) => `r${index}`));
  });

  test("of a folder with no store makes none", async () => {
    const [folder, copy] = [scratch(), join(scratch(), "copy")];
    expect(await runInProcess(["backup", "--data", folder, copy])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("holds no store"),
    });
    expect([existsSync(copy), existsSync(join(folder, "rib.mdb"))]).toEqual([false, false]);
  });
});

describe("recovery", () => {
  async function recovered(damage: (bytes: Buffer) => Uint8Array) {
    const { folder, store, all } = await filled();
    await store.close();
    const [file, copy] = [join(folder, "rib.mdb"), scratch()];
    const bytes = damage(readFileSync(file));
    writeFileSync(file, bytes);
    const result = await recoverStore(folder, copy);
    expect(readFileSync(file).equals(bytes)).toBe(true);
    const routes = [...(await open(copy)).applicationTable(APP, "ipv4")];
    expect(routes).toHaveLength(result.routes);
    return { ...result, all, found: routes, folder };
  }
  const pageWith = (bytes: Buffer, text: string) => bytes.indexOf(text) - (bytes.indexOf(text) % PAGE);

  test("of a sound store gives all of it, and nothing that was deleted", async () => {
    const { all, found, ...result } = await recovered((bytes) => bytes);
    expect(found).toEqual(all);
    expect(result).toMatchObject({ isComplete: true, hasConfig: true, invalidRecords: 0, mayBeOutdated: [] });
  });

  test("loses only the routes of an overwritten page, and says that it is not complete", async () => {
    const { found, all, folder, ...result } = await recovered((bytes) =>
      bytes.fill(0xa5, pageWith(bytes, '"r77"'), pageWith(bytes, '"r77"') + PAGE),
    );
    expect(result).toMatchObject({ isComplete: false, hasConfig: true });
    expect(found.length).toBeGreaterThan(COUNT - 20);
    expect(all.filter((each) => each["route-key"] !== "r77")).toEqual(expect.arrayContaining(found));
    expect(await runInProcess(["recover", "--data", folder, scratch()])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("may be missing"),
    });
  });

  test("leaves out a record that is no longer valid", async () => {
    const result = await recovered((bytes) =>
      Buffer.from(bytes.toString("latin1").replaceAll("0:64500:77", "0:6x500:77"), "latin1"),
    );
    expect(result).toMatchObject({ routes: COUNT - 1, invalidRecords: 1, isComplete: false });
  });

  test("with both headers lost finds the routes in the pages, and names those that may be outdated", async () => {
    const { found, all, ...result } = await recovered((bytes) => bytes.fill(0, 0, 2 * PAGE));
    expect(found).toEqual(expect.arrayContaining(all));
    expect(result).toMatchObject({ isComplete: false, hasConfig: true });
    expect(result.mayBeOutdated).toContainEqual(expect.stringContaining('"gone"'));
  });

  test("of a file cut in half gives what is in the half", async () => {
    const { routes, isComplete } = await recovered((bytes) => bytes.subarray(0, bytes.length / 2));
    expect([routes > 20, isComplete]).toEqual([true, false]);
  });

  test("of a file with no records is an error", async () => {
    const folder = scratch({ "rib.mdb": "no database\n".repeat(4000) });
    await expect(recoverStore(folder, scratch())).rejects.toMatchObject({ code: "damaged" });
  });
});
