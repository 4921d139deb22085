import { expect, test } from "vitest";
import { conformancePath } from "../support/conformance.js";
import { runInProcess } from "../support/in-process.js";

test("three freeRtr PEs, between which traffic flowed, raise no alarm", async () => {
  const { status, stdout } = await runInProcess([
    "explain",
    conformancePath("freertr-updates.hex"),
    "--format",
    "json",
  ]);
  const { vpns, findings, notes } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(findings.map(({ code }) => code)).toEqual(["join-to-vpn-target", "not-checked", "not-checked"]);
  expect(notes).toHaveLength(4);
  const tunnel = { kind: "selective", type: "mldp-p2mp" };
  expect(vpns).toMatchObject([
    {
      family: "ipv4",
      routeTargets: ["64500:100"],
      members: [{ address: "198.51.100.1", otherAddress: "2001:db8:1::1" }, {}, {}],
    },
    { family: "ipv6", members: { length: 3 } },
  ]);
  expect(vpns.map(({ flows }) => flows[0])).toMatchObject([
    { group: "232.2.2.2", upstream: "198.51.100.1", receivers: ["198.51.100.2", "198.51.100.3"], tunnel },
    { group: "ff3e::8000:1", upstream: "2001:db8:1::1", receivers: ["2001:db8:1::2", "2001:db8:1::3"], tunnel },
  ]);
});
