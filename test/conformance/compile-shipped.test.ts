import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, yangcast } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { unpackShipped } from "../support/shipped.js";

// IOS XE is narrowed to its BGP module, since the whole release takes ten seconds.
test.each([
  ["odl-bgpcep-2.0.1", "", "guide/payloads/ok-inter-as-i-pmsi-a-d.xml", "source-as", "sourc-as"],
  ["nokia-sros-26.3", "nokia-conf.yang", "models/shipped/nokia-mvpn.xml", "c-mcast-signaling", "c-mcast-signalling"],
  ["cisco-xe-17.18.1", "Cisco-IOS-XE-bgp.yang", "models/shipped/cisco-xe-mvpn.json", "ipv4-mvpn", "ipv4-mvnp"],
] as const)(
  "%s, unedited, accepts an MVPN payload and refuses a misspelt copy",
  (archive, source, payload, name, typo) => {
    const good = conformancePath(payload);
    const bad = `bad.${payload.split(".").at(-1)}`;
    const folder = scratch({ [bad]: readFileSync(good, "utf8").replaceAll(name, typo) });
    const model = ["--yang", join(unpackShipped(archive, folder), source)];
    const cold = yangcast(["validate", good, ...model]);
    expect(cold).toMatchObject({ status: 0, stdout: expect.stringContaining("1 valid") });
    expect(cold.stdout + cold.stderr).not.toContain("left out");
    const warm = yangcast(["validate", join(folder, bad), ...model]);
    expect(warm).toMatchObject({ status: 1, stdout: expect.stringContaining(`did you mean "${name}"`) });
  },
);
