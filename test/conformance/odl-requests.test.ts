// OpenDaylight's start-up configuration and the requests of its MVPN suite, against our server.
// The server has no BGP port, so it connects to none of the addresses in them.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { conformancePath } from "../support/conformance.js";
import { testServer } from "../support/server.js";

const RIB = "example-bgp-rib";
const POLICY = "/rests/data/openconfig-routing-policy:routing-policy";
const START_UP = {
  "routing-policy-config.xml": POLICY,
  "protocols-config.xml":
    "/rests/data/openconfig-network-instance:network-instances/network-instance=global-bgp/protocols",
  "network-topology-config.xml": "/rests/data/network-topology:network-topology",
};

function read(file: string, variables: Record<string, string> = {}) {
  const text = readFileSync(conformancePath(`odl-requests/${file}`), "utf8").trim();
  return text.replace(/\$(\w+)/g, (_, name) => ({ BGP_RIB: RIB, ...variables })[name]);
}

async function started() {
  const server = await testServer();
  for (const [file, url] of Object.entries(START_UP)) {
    expect(await server.send("PUT", url, read(file))).toMatchObject({ error: undefined, status: 201 });
  }
  return server;
}

test("the start-up configuration is stored whole, and can be written back as it reads", async () => {
  const { send, logs } = await started();
  // The server also shows each list key under `config`, as OpenConfig has it, and may give an identity another prefix.
  const leaves = (xml: string) =>
    Array.from(
      xml.replace(/<!--.*?-->/gs, "").matchAll(/<([\w-]+)[^<>]*(?:\/>|>(?:[\w-]+:)?([^<]*)<\/\1>)/g),
      ([, name, text = ""]) => `${name} ${text.replace(/\.0$/, "")}`,
    );
  for (const [file, url] of Object.entries(START_UP)) {
    const { text } = await send("GET", `${url}?content=config`, undefined, { accept: "application/xml" });
    const stored = leaves(text);
    const lost = leaves(read(file)).filter((leaf) => !stored.includes(leaf) || !stored.splice(stored.indexOf(leaf), 1));
    expect(lost).toEqual([]);
    expect((await send("PUT", url, text)).status).toBe(204);
  }
  expect(logs).toContainEqual(expect.objectContaining({ path: POLICY.replace("/rests/data", ""), level: 40 }));
});

test.each(["bgp_peer", "app_peer"])("%s is added and removed", async (peer) => {
  const { send } = await started();
  const [url, body] = ["location.uri", "data.xml"].map((file) => read(`${peer}/${file}`, { IP: "127.0.0.2" }));
  expect((await send("PUT", `/${url}`, body)).status).toBe(201);
  expect((await send("DELETE", `/${url}`)).status).toBe(204);
});

test.each(["ipv4", "ipv6"])("an empty %s table reads as OpenDaylight's", async (family) => {
  const { send } = await started();
  const expected = JSON.parse(read(`empty_routes/${family}/data.json`).replace('"*"', "true"));
  for (const PATH of [
    "loc-rib",
    ...["adj-rib-in", "effective-rib-in"].map((name) => `peer=bgp%3A%2F%2F192.0.2.6/${name}`),
  ]) {
    expect(
      (await send("GET", `/${read(`empty_routes/${family}/location.uri`, { PATH })}?content=nonconfig`)).json,
    ).toEqual(expected);
  }
});
