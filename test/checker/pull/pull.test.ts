import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../../generator/compile.js";
import { scratch } from "../../support/cli.js";
import { runInProcess } from "../../support/in-process.js";
import { moduleText } from "../../support/modules.js";
import { testServer } from "../../support/server.js";

const DATE = "2020-01-01";
const AMP = moduleText("amp", `include part; revision ${DATE};`);
const PART = `submodule part { yang-version 1.1; belongs-to amp { prefix a; } revision ${DATE}; container part; }`;
const library = (...module: object[]) =>
  JSON.stringify({ "ietf-yang-library:yang-library": { "module-set": [{ name: "all", module }] } });
const modulesState = (...module: object[]) => JSON.stringify({ "ietf-yang-library:modules-state": { module } });
const amp = (more: object = {}) => ({
  name: "amp",
  revision: DATE,
  submodule: [{ name: "part", revision: DATE }],
  ...more,
});
const RFC_8525 = "/rests/data/ietf-yang-library:yang-library";

/** Answers by URL, followed for a POST by the module that it asks for. A number is a status. */
async function mock(answers: Record<string, string | number>) {
  const requests: string[] = [];
  async function respond(request: IncomingMessage, response: ServerResponse) {
    const body = Buffer.concat(await request.toArray()).toString();
    const key = `${request.url}${/"identifier":"(\w+)"/.exec(body)?.[1].replace(/^/, " ") ?? ""}`;
    requests.push(key);
    const answer = answers[key] ?? 404;
    response.writeHead(typeof answer === "number" ? answer : 200).end(typeof answer === "number" ? "" : answer);
  }
  const server = createServer((request, response) => void respond(request, response)).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

async function pullFrom(url: string, folder = scratch()) {
  const out = `${folder}/deep/yang`;
  const result = await runInProcess(["pull", "--server", url, "--out", out]);
  return { ...result, folder, out, files: existsSync(out) ? readdirSync(out) : [] };
}

test("what is pulled from serve compiles", async () => {
  const { url } = await testServer({ port: 0 });
  const { status, stderr, out } = await pullFrom(url!);
  expect([status, stderr]).toEqual([0, ""]);
  expect(compile({ sources: [], yangLibrary: `${out}/yang-library.json` }).sources).toContain("bgp-mvpn-ipv4");
});

test.each([
  [
    "OpenDaylight today",
    {
      [RFC_8525]: library(amp()),
      [`/rests/modules/amp?revision=${DATE}`]: AMP,
      [`/rests/modules/part?revision=${DATE}`]: PART,
    },
  ],
  [
    "its first RFC 8040 releases",
    {
      "/rests/data/ietf-yang-library:modules-state": modulesState(amp()),
      [`/rests/modules/amp/${DATE}`]: AMP,
      [`/rests/modules/part/${DATE}`]: PART,
    },
  ],
  [
    "its draft API",
    {
      "/restconf/modules": JSON.stringify({ modules: { module: [amp()] } }),
      [`/restconf/modules/module/amp/${DATE}/schema`]: AMP,
      [`/restconf/modules/module/part/${DATE}/schema`]: PART,
    },
  ],
  [
    "a router with a root of its own and get-schema",
    {
      "/.well-known/host-meta": "<XRD><Link rel='restconf' href='/api'/></XRD>",
      "/api/data/ietf-yang-library:modules-state": modulesState(amp({ schema: "NETCONF" })),
      "/api/operations/ietf-netconf-monitoring:get-schema amp": JSON.stringify({ output: { data: AMP } }),
      "/api/operations/ietf-netconf-monitoring:get-schema part": `<output><data>${PART}</data></output>`,
    },
  ],
])("pulls from %s", async (_, answers) => {
  const { status, files, out } = await pullFrom((await mock(answers)).url);
  expect([status, files]).toEqual([0, [`amp@${DATE}.yang`, `part@${DATE}.yang`, "yang-library.json"]]);
  expect(compile({ sources: [], yangLibrary: `${out}/yang-library.json` }).children).toMatchObject([{ name: "part" }]);
});

test("a location is fetched from the server that was named, and a submodule that is not listed is too", async () => {
  const elsewhere = await mock({});
  const listed = amp({ location: [`${elsewhere.url}/files/amp`], submodule: [] });
  const { files } = await pullFrom(
    (await mock({ [RFC_8525]: library(listed), "/files/amp": AMP, "/rests/modules/part": PART })).url,
  );
  expect([files, elsewhere.requests]).toEqual([[`amp@${DATE}.yang`, "part.yang", "yang-library.json"], []]);
});

test("a module that is not given, or is another, fails the run, and the rest is saved", async () => {
  const answers = {
    [RFC_8525]: library(amp(), { name: "gone" }),
    [`/rests/modules/amp?revision=${DATE}`]: AMP,
    [`/rests/modules/part?revision=${DATE}`]: AMP,
  };
  const { status, stderr, files } = await pullFrom((await mock(answers)).url);
  expect([status, files]).toEqual([1, [`amp@${DATE}.yang`, "yang-library.json"]]);
  expect(stderr).toMatch(/cannot fetch part@2020-01-01.yang: .* gave module "amp"/);
  expect(stderr).toMatch(/cannot fetch gone.yang: .*404/);
});

test.each([{ name: "../up" }, { name: "a\\b" }, { name: "amp", revision: "/../../up" }])(
  "%j chooses no path",
  async (module) => {
    const { status, stderr, folder } = await pullFrom((await mock({ [RFC_8525]: library(module) })).url);
    expect([status, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toContain("no module's name");
  },
);

test("a link in the folder is replaced, not written through", async () => {
  const folder = scratch({ "other.txt": "kept" });
  mkdirSync(`${folder}/deep/yang`, { recursive: true });
  symlinkSync(`${folder}/other.txt`, `${folder}/deep/yang/yang-library.json`);
  await pullFrom((await mock({ [RFC_8525]: library(amp()) })).url, folder);
  expect(readFileSync(`${folder}/other.txt`, "utf8")).toBe("kept");
});

test("a refusal of the credentials ends the search, and a server with no library is named as such", async () => {
  const locked = await mock({ [RFC_8525]: 401 });
  expect(await pullFrom(locked.url)).toMatchObject({ status: 1, stderr: expect.stringContaining("YANGCAST_USER") });
  expect(locked.requests).toHaveLength(1);
  expect(await pullFrom((await mock({ [RFC_8525]: "<html>Sign in" })).url)).toMatchObject({
    status: 1,
    files: [],
    stderr: expect.stringContaining("no YANG library"),
  });
});

test("the server may be given by the URL of its datastore", async () => {
  const { url } = await testServer({ port: 0 });
  expect((await pullFrom(`${url}/rests/data/`)).status).toBe(0);
});
