import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { open as openLmdb } from "lmdb";
import { expect, onTestFinished, test } from "vitest";
import { RibStore } from "../../runtime/rib/index.js";
import { ROOT, scratch } from "../support/cli.js";
import { APP, configure, keysIn, open, RIB, route } from "./support.js";

const WRITER = ["--import", "tsx", join(ROOT, "test/rib/writer.ts")];
const FORMAT_1 = JSON.parse(readFileSync(join(ROOT, "test/fixtures/rib/format-1.json"), "utf8"));

async function folderOf(records: Record<string, string>) {
  const folder = scratch();
  const database = openLmdb({ path: join(folder, "rib.mdb"), encoding: "string", overlappingSync: false });
  database.transactionSync(() => Object.entries(records).forEach(([key, value]) => database.putSync(key, value)));
  await database.close();
  return folder;
}

function zeroSector(bytes: Buffer, offset: number) {
  const start = offset - (offset % 512);
  return bytes.fill(0, start, start + 512);
}

test("everything is there after a restart, in its order", async () => {
  const folder = join(scratch(), "made/on/demand.d");
  const long = "k/+=,é".repeat(2000);
  const first = await open(folder);
  await configure(first, { [RIB]: [APP] });
  for (const [index, key] of ["z", long, "gone", "a"].entries()) await first.put(APP, "ipv4", route(key, index));
  await first.delete(APP, "ipv4", "gone");
  const unawaited = first.put(APP, "ipv4", route("z", 9));
  await first.close();
  await unawaited;
  await expect(first.put(APP, "ipv4", route("late"))).rejects.toMatchObject({ code: "closed" });

  const second = await open(folder);
  expect(second.config).toEqual(first.config);
  expect(second.revision()).toBe(first.revision());
  await second.put(APP, "ipv4", route("new", 10));
  await second.close();
  const expected = [route("z", 9), route(long, 1), route("a", 3), route("new", 10)];
  expect([...(await open(folder)).instance(RIB)!.locRib("ipv4")]).toEqual(expected);
});

test("data of format 1 opens", async () => {
  const store = await open(await folderOf(FORMAT_1));
  expect([...store.instance(RIB)!.locRib("ipv4")]).toEqual([route("flow1", 1)]);
  expect([...store.applicationTable("spare", "ipv6")]).toEqual([route("a/b", 2, { "local-pref": { pref: 7 } }, 3)]);
});

test("a newer format is refused", async () => {
  const refusal = RibStore.open({ folder: await folderOf({ format: "2" }) });
  await expect(refusal).rejects.toMatchObject({
    code: "newer-format",
    message: expect.stringContaining("has format 2"),
  });
});

test.each<[string, (bytes: Buffer) => Uint8Array]>([
  ["emptied", () => new Uint8Array()],
  ["cut inside its header", (bytes) => bytes.subarray(0, 100)],
  ["cut after its header", (bytes) => bytes.subarray(0, 8192)],
  ["cut in half", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["replaced by text", () => Buffer.from("no database\n".repeat(4000))],
  ["overwritten", (bytes) => bytes.fill(0xa5, 8192)],
  ["zeroed in its second header", (bytes) => zeroSector(bytes, bytes.indexOf("dec0efbe", 512, "hex"))],
  ["changed in one value", (bytes) => Buffer.from(bytes.toString("latin1").replaceAll('"r77"', '"x77"'), "latin1")],
])("a file that is %s is reported and left alone", async (_, damage) => {
  const folder = scratch();
  const store = await open(folder);
  await Promise.all(Array.from({ length: 200 }, (_, index) => store.put(APP, "ipv4", route(`r${index}`, index))));
  await store.close();
  const file = join(folder, "rib.mdb");
  const damaged = damage(readFileSync(file));
  writeFileSync(file, damaged);
  await expect(RibStore.open({ folder })).rejects.toMatchObject({
    code: "damaged",
    message: expect.stringContaining(file),
  });
  expect(readFileSync(file).equals(damaged)).toBe(true);
});

test("a file in the folder's place is reported", async () => {
  const folder = join(scratch({ taken: "" }), "taken");
  await expect(RibStore.open({ folder })).rejects.toMatchObject({
    code: "unavailable",
    message: `Cannot keep data in ${folder}: it is a file, not a folder`,
  });
});

test("one process cannot open a folder twice", async () => {
  const folder = scratch();
  const outcomes = await Promise.allSettled([open(folder), open(`${folder}/.`)]);
  expect(outcomes.filter(({ status }) => status === "rejected")).toMatchObject([{ reason: { code: "in-use" } }]);
  await expect(open(folder)).rejects.toMatchObject({ code: "in-use" });
  await outcomes.find((outcome) => outcome.status === "fulfilled")!.value.put(APP, "ipv4", route("still"));
});

test("a folder is locked while another process has it, and free once that is killed", async () => {
  const folder = scratch();
  const child = spawn(process.execPath, [...WRITER, folder, "50"], { cwd: ROOT, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  // Twice, since a refused attempt must not release the lock.
  for (const _ of [1, 2]) await expect(open(folder)).rejects.toThrow(`is in use by process ${child.pid}`);
  child.kill("SIGKILL");
  await once(child, "exit");
  expect((await open(folder)).applicationTable("app", "ipv4").size).toBe(50);
});

test("a full disk fails the write and loses nothing", async () => {
  const folder = scratch();
  const limited = ["-c", 'ulimit -f 600 && exec "$@"', "sh", process.execPath, ...WRITER, folder, "100000"];
  const env = { ...process.env, TSX_DISABLE_CACHE: "1" };
  const lines = spawnSync("sh", limited, { cwd: ROOT, env, encoding: "utf8" }).stdout.trim().split("\n");
  expect(JSON.parse(lines.pop()!)).toEqual({ code: "disk-full", size: lines.length });
  expect(lines.length).toBeGreaterThan(0);
  expect(keysIn((await open(folder)).applicationTable("app", "ipv4"))).toEqual(lines);
});

test("a file that others could read is made private", async () => {
  const folder = await folderOf(FORMAT_1);
  chmodSync(join(folder, "rib.mdb"), 0o664);
  await open(folder);
  expect(statSync(join(folder, "rib.mdb")).mode & 0o777).toBe(0o600);
});

test.each<[string, (folder: string) => void]>([
  ["the folder is deleted", (folder) => rmSync(folder, { recursive: true })],
  ["the file is deleted", (folder) => rmSync(join(folder, "rib.mdb"))],
  [
    "the file is replaced",
    (folder) => {
      copyFileSync(join(folder, "rib.mdb"), join(folder, "copy"));
      renameSync(join(folder, "copy"), join(folder, "rib.mdb"));
    },
  ],
])("no write is acknowledged once %s, not even one that changes nothing", async (_, harm) => {
  const folder = scratch();
  const store = await open(folder);
  await store.put(APP, "ipv4", route("before"));
  harm(folder);
  for (const key of ["before", "after"]) {
    await expect(store.put(APP, "ipv4", route(key))).rejects.toThrow("removed or replaced while in use");
  }
  expect(keysIn(store.applicationTable(APP, "ipv4"))).toEqual(["before"]);
});

test("once the lock file is removed, only the store that opened last writes, and the data stays whole", async () => {
  const folder = scratch();
  const first = await open(folder);
  await first.put("first", "ipv4", route("kept"));
  rmSync(join(folder, "rib.mdb-lock"));
  const child = spawn(process.execPath, [...WRITER, folder, "50"], { cwd: ROOT, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  await expect(first.put("first", "ipv4", route("refused"))).rejects.toMatchObject({ code: "unavailable" });
  child.kill("SIGKILL");
  await Promise.all([once(child, "exit"), first.close()]);
  const next = await open(folder);
  expect([keysIn(next.applicationTable("first", "ipv4")), next.applicationTable("app", "ipv4").size]).toEqual([
    ["kept"],
    50,
  ]);
});
