import { expect, test } from "vitest";
import type { Family } from "../../runtime/bgp/model.js";
import { scratch } from "../support/cli.js";
import { serveProcess } from "../support/server.js";
import { active, CLIENT, configOf, NETWORKS, passive } from "./support/config.js";
import { everyRouteType } from "./support/messages.js";
import { until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

// No other test binds this address, so its port is still free when the reflector comes back.
const REFLECTOR = "127.0.6.1";
const CLIENTS = ["127.0.6.2", "127.0.6.3"];
const FAMILIES: Family[] = ["ipv4", "ipv6"];

test("two clients and a reflector converge on all route types, and again after the reflector is killed", async () => {
  const flags = ["--data", scratch(), "--bgp-host", REFLECTOR];
  const reflector = await serveProcess(flags);
  const port = /^BGP .* port (\d+)$/m.exec(reflector.output.stdout)![1];
  const config = configOf(CLIENTS.map((address) => passive(address, CLIENT)));
  expect((await reflector.send("PUT", `/rests/data/${NETWORKS}`, config)).status).toBe(201);

  const neighbors = [active(REFLECTOR, Number(port), { timers: { config: { "connect-retry": "0.2" } } })];
  const clients = await Promise.all(
    CLIENTS.map((host, index) => startSpeaker(neighbors, { host, global: { "router-id": `10.0.0.${index + 2}` } })),
  );
  const originate = (index: number, vpn: number) =>
    Promise.all(
      FAMILIES.flatMap((family) => everyRouteType(family, vpn).map((each) => clients[index].originate(each, family))),
    );
  const learned = (index: number, family: Family) =>
    [...clients[index].instance().locRib(family)].filter(({ attributes }) => attributes?.["originator-id"]);
  const expectToLearn = (index: number, originator: string, vpns: number[]) => {
    const added = {
      "local-pref": { pref: 100 },
      "originator-id": { originator },
      "cluster-id": { cluster: ["10.0.0.1"] },
    };
    for (const family of FAMILIES) {
      const expected = vpns
        .flatMap((vpn) => everyRouteType(family, vpn))
        .map((each) => ({ ...each, "route-key": expect.any(String), attributes: { ...each.attributes, ...added } }));
      expect(learned(index, family)).toHaveLength(7 * vpns.length);
      expect(learned(index, family)).toEqual(expect.arrayContaining(expected));
    }
  };

  await Promise.all([originate(0, 1), originate(1, 2)]);
  await until(() => expectToLearn(0, "10.0.0.3", [2]));
  await until(() => expectToLearn(1, "10.0.0.2", [1]));

  reflector.child.kill("SIGKILL");
  await reflector.exited;
  await until(() => [0, 1].every((index) => FAMILIES.every((family) => learned(index, family).length === 0)));
  await originate(0, 3);

  await serveProcess([...flags, "--bgp-port", port]);
  await until(() => expectToLearn(0, "10.0.0.3", [2]));
  await until(() => expectToLearn(1, "10.0.0.2", [1, 3]));
});
