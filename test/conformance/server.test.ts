import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { ROOT, scratch, yangcast } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { type Walk, walkAsWritten, walkWithClient } from "../support/guide-walk.js";
import { BGP, SPEAKER, serveProcess, testServer } from "../support/server.js";

const execute = promisify(execFile);
const read = (...parts: string[]) => readFileSync(conformancePath(...parts), "utf8");

describe("the guide's own payloads", () => {
  const payload = (name: string) => read("guide/payloads", name);
  const all = (start: string) =>
    readdirSync(conformancePath("guide/payloads"))
      .filter((name) => name.startsWith(start))
      .map(payload);
  const walk: Walk = {
    speaker: payload("ok-speaker.xml"),
    neighbor: payload("ok-neighbor.xml"),
    routes: all("ok-").filter((xml) => xml.startsWith("<mvpn-route ")),
    badRoutes: all("bad-"),
    locRibs: { ipv4: payload("ok-loc-rib-ipv4.xml"), ipv6: payload("ok-loc-rib-ipv6.xml") },
  };

  it("work as written", async () => {
    expect([walk.routes.length, walk.badRoutes.length]).toEqual([22, 4]);
    await walkAsWritten(walk);
  });

  it("work through the client", () => walkWithClient(walk));
});

it.each(readdirSync(conformancePath("odl-vectors")))(
  "ODL's request %s shows at ODL's URLs as in its RIB",
  async (name) => {
    const { send } = await testServer({ port: 0 });
    const file = (base: string) => read("odl-vectors", name, base).trim();
    await send("PUT", BGP, SPEAKER);
    const requestUrl = file("request.url").replace("$IP", "10.1.1.1");
    expect((await send("POST", requestUrl, file("request.xml"), { "content-type": "application/xml" })).status).toBe(
      201,
    );
    const expected = JSON.parse(file("rib.json"));
    // An application route is shown as it was written, and these requests write an empty AS path.
    expected["bgp-mvpn-ipv4:mvpn-routes-ipv4"]["mvpn-route"][0].attributes["as-path"] = {};
    for (const rib of ["loc-rib", "peer=bgp%3A%2F%2F10.1.1.1/adj-rib-in", "peer=bgp:%2F%2F10.1.1.1/effective-rib-in"]) {
      const url = `/${file("rib.url").replace("$BGP_RIB", "pe").replace("$PATH", rib)}?content=nonconfig`;
      expect((await send("GET", url)).json).toEqual(expected);
    }
    expect((await send("DELETE", requestUrl)).status).toBe(204);
  },
);

it("the walk-through's commands print what it shows", async () => {
  const { url } = await testServer({ port: 0, bgpPort: 0 });
  const page = readFileSync(join(ROOT, "docs/walkthrough.md"), "utf8");
  const blocks = [...page.matchAll(/^```sh\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)];
  const [start, settings, ...steps] = blocks.map(([, commands, output = ""]) => ({ commands: commands!, output }));
  expect(start!.commands).toContain("yangcast serve");
  // The page's address is replaced by that of this test's server, and is named nowhere else.
  const ownSettings = settings!.commands.replace(/^SERVER=.*$/m, `SERVER=${url}`);
  expect([ownSettings, ...steps.map(({ commands }) => commands)].join()).not.toContain("8181/");
  expect(ownSettings).toContain(url);
  expect(steps.length).toBeGreaterThan(8);
  const cwd = scratch();
  for (const { commands, output } of steps) {
    const { stdout } = await execute("bash", ["-euc", ownSettings + commands], {
      cwd,
      env: { PATH: process.env.PATH },
    });
    expect(stdout.trim(), commands).toBe(output.trim());
  }
});

it("serves HTTPS", async () => {
  const cwd = scratch();
  const certificate = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  await execute("openssl", `${certificate} -keyout key.pem -out cert.pem`.split(" "), { cwd });
  const { url } = await serveProcess(["--memory", "--tls-cert", "cert.pem", "--tls-key", "key.pem"], { cwd });
  const path = "/rests/data/ietf-restconf-monitoring:restconf-state/streams";
  const { stdout } = await execute("curl", ["-sf", "--cacert", "cert.pem", url + path], {
    cwd,
    env: { PATH: process.env.PATH },
  });
  expect(url).toMatch(/^https:/);
  expect(stdout).toContain(`${url}/restconf/streams/rib/json`);
  const peers = (trusted: string) =>
    yangcast(["peers", "--server", url], { cwd, env: { NODE_EXTRA_CA_CERTS: trusted } });
  expect(peers("")).toMatchObject({ status: 1, stderr: expect.stringContaining("NODE_EXTRA_CA_CERTS") });
  expect(peers("cert.pem")).toMatchObject({ status: 0, stdout: "No peers.\n" });
});
