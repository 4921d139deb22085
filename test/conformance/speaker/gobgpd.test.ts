import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { passive } from "../../speaker/support/config.js";
import { until } from "../../speaker/support/peer.js";
import { startSpeaker } from "../../speaker/support/speaker.js";
import { scratch } from "../../support/cli.js";

const GOBGP = "127.0.0.2";

/** Port -1 keeps gobgpd from listening for BGP: it only connects to us. */
const configFile = (port: number) => `
[global.config]
as = 65000
router-id = "10.0.0.2"
port = -1

[[neighbors]]
config = { neighbor-address = "127.0.0.1", peer-as = 65000 }
transport.config = { local-address = "${GOBGP}", remote-port = ${port} }
timers.config = { connect-retry = 1, hold-time = 6, keepalive-interval = 1 }
`;

test("gobgpd holds a session for longer than its hold time, and sees our Cease", async () => {
  const { speaker, port, neighbor, stateOf } = await startSpeaker([passive(GOBGP)]);
  const config = join(scratch({ "gobgpd.toml": configFile(port) }), "gobgpd.toml");
  const gobgpd = spawn("gobgpd", ["-f", config, "--api-hosts", "127.0.0.1:0", "--pprof-disable"]);
  await once(gobgpd, "spawn");
  onTestFinished(() => void gobgpd.kill("SIGKILL"));
  let log = "";
  for (const stream of [gobgpd.stdout, gobgpd.stderr]) stream.on("data", (chunk) => (log += chunk));

  await until(() => expect(stateOf(GOBGP), log).toBe("ESTABLISHED"));
  await until(() => neighbor(GOBGP).timers?.state.uptime > 700);
  expect(neighbor(GOBGP)).toMatchObject({
    state: { "yangcast-speaker:established-transitions": 1 },
    timers: { state: { "negotiated-hold-time": "6.0" } },
  });
  expect(log).toContain("Peer Up");
  expect(log).not.toContain("Peer Down");

  await speaker.close();
  await until(() => expect(log).toMatch(/"Code":6,.*"Subcode":2,.*received notification/));
});
