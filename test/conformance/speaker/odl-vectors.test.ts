import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { attributesOf, bytes } from "../../bgp/support.js";
import { APPLICATION, configOf, INSTANCE, NETWORKS, passive } from "../../speaker/support/config.js";
import { ScriptedPeer, until } from "../../speaker/support/peer.js";
import { conformancePath } from "../../support/conformance.js";
import { testServer } from "../../support/server.js";

const PEER = "peer=bgp:%2F%2F10.0.0.2";
const TABLES = [`${PEER}/adj-rib-in`, `${PEER}/effective-rib-in`, "loc-rib"];
const MP_UNREACH_NLRI = 15;

async function connectedServer() {
  const { send, bgpPort } = await testServer({ port: 0, bgpPort: 0 });
  expect((await send("PUT", `/rests/data/${NETWORKS}`, configOf([passive("127.0.0.2")]))).status).toBe(201);
  return { send, peer: await (await ScriptedPeer.connect(bgpPort!, "127.0.0.2")).establish() };
}

describe.each(readdirSync(conformancePath("odl-vectors")))("%s", (name) => {
  const read = (file: string) => readFileSync(conformancePath("odl-vectors", name, file), "utf8").trim();

  test("the peer's UPDATE shows as rib.json in all three tables, and goes on withdrawal", async () => {
    const { send, peer } = await connectedServer();
    const urls = TABLES.map((table) => `/${read("rib.url").replace("$BGP_RIB", INSTANCE).replace("$PATH", table)}`);
    const expectAll = (body: object) =>
      until(async () => {
        for (const url of urls) expect((await send("GET", url)).json).toEqual(body);
      });
    peer.send(bytes(read("announce.hex")));
    await expectAll(JSON.parse(read("rib.json")));
    peer.send(bytes(read("withdraw.hex")));
    await expectAll({ "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} });
  });

  test("request.xml reaches the peer with the attributes of announce.hex, and DELETE withdraws it", async () => {
    const { send, peer } = await connectedServer();
    const created = await send("POST", read("request.url").replace("$IP", APPLICATION), read("request.xml"));
    expect(created.status).toBe(201);
    await until(() => peer.updates.length === 1);
    expect(attributesOf(peer.updates[0])).toEqual(attributesOf(bytes(read("announce.hex"))));

    const location = new URL(created.headers.get("location")!, "http://localhost").pathname;
    expect((await send("DELETE", location)).status).toBe(204);
    await until(() => peer.updates.length === 2);
    const withdrawal = attributesOf(bytes(read("withdraw.hex")))[MP_UNREACH_NLRI];
    expect(attributesOf(peer.updates[1])).toEqual({ [MP_UNREACH_NLRI]: withdrawal });
  });
});
