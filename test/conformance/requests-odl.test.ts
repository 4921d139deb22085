// What OpenDaylight ships and what its suites send, against its modules as they are in its repository.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { validateIn } from "../cli/support.js";
import { conformancePath } from "../support/conformance.js";

const read = (...parts) => readFileSync(conformancePath("odl-requests", ...parts), "utf8");
const START_UP = {
  "network-topology-config.xml": "rib-id",
  "protocols-config.xml": "router-id",
  "routing-policy-config.xml": "from-role",
};
let checkout: string;

beforeAll(() => {
  checkout = mkdtempSync(join(tmpdir(), "bgpcep-"));
  execFileSync("tar", ["-xzf", conformancePath("models/shipped/odl-bgpcep-2.0.1.tar.gz"), "-C", checkout]);
});
afterAll(() => rmSync(checkout, { recursive: true }));

test("the start-up configuration is valid, and a misspelt copy of each file is not", async () => {
  const files = Object.fromEntries(
    Object.entries(START_UP).flatMap(([name, node]) => [
      [`good/${name}`, read(name)],
      [`misspelt/${name}`, read(name).replaceAll(new RegExp(`(?<=</?)${node}\\b`, "g"), `${node}s`)],
    ]),
  );
  const { reports } = await validateIn(files, "good", "misspelt", "--yang", checkout);
  const errors = reports.map(({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error"));
  expect(errors.slice(0, 3)).toEqual([[], [], []]);
  expect(errors.slice(3).map((each) => each.find(({ suggestion }) => suggestion)?.suggestion)).toEqual(
    Object.values(START_UP),
  );
});

test("the suite's peers are valid at their URLs", async () => {
  const put = (name) =>
    `PUT http://odl/${read(name, "location.uri").trim()}\nContent-Type: application/xml\n\n${read(name, "data.xml")}`;
  const files = { "peers.http": `${put("app_peer")}\n###\n${put("bgp_peer")}` };
  const { status, stderr } = await validateIn(
    files,
    ".",
    "--yang",
    checkout,
    "--var",
    "IP=192.0.2.9",
    "--var",
    "BGP_RIB=lab",
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining("(2 requests): 1 valid")]);
});
