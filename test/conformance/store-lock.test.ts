// Two containers that share a data folder often run their servers under one process number.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { backupStore, RibStore } from "../../runtime/rib/index.js";
import { ROOT, scratch } from "../support/cli.js";

// Gives the writer's slot in lmdb's lock file to our number, and holds the file lock that goes with that number.
const NAMESAKE = `
import fcntl, struct, sys
path, theirs, ours = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
with open(path, "r+b", buffering=0) as file:
    file.seek(file.read().rindex(struct.pack("i", theirs)))
    file.write(struct.pack("i", ours))
    fcntl.lockf(file, fcntl.LOCK_EX, 1, ours)
    print("locked", flush=True)
    sys.stdin.read()
`;

async function started(command: string, args: string[]) {
  const child = spawn(command, args, { cwd: ROOT, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  return child;
}

test("a folder that a process with our own number holds is in use, and can be backed up", async () => {
  const folder = scratch();
  const writer = await started(process.execPath, ["--import", "tsx", "test/rib/writer.ts", folder, "50"]);
  await started("/usr/bin/python3", ["-c", NAMESAKE, join(folder, "rib.mdb-lock"), `${writer.pid}`, `${process.pid}`]);
  await expect(RibStore.open({ folder })).rejects.toMatchObject({
    code: "in-use",
    message: expect.stringContaining(`process ${process.pid} of another container`),
  });
  expect(await backupStore(folder, scratch())).toMatchObject({ routes: 50 });
});
