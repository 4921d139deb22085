// The page in real Chromium: as a saved report, and live from a server on loopback.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../runtime/daemon/index.js";
import { MvpnClient } from "../../runtime/mvpn/index.js";
import { pageDocument } from "../../runtime/page/document.js";
import {
  healthy,
  join as joinOf,
  leaf,
  member,
  members,
  PE1,
  PE2,
  PE3,
  tree,
  unicast,
} from "../mvpn/analysis/network.js";
import { launchChromium } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { largeNetwork } from "../support/large-network.js";

const browser = await launchChromium();
afterAll(() => browser.close());

const broken = healthy.slice(0, -1);
const VPN = "#/vpn?id=ipv4/64500:100";

/** `errors` collects what the page throws, and what its policy blocks. */
async function visit(url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const [errors, requests] = [[] as string[], [] as string[]];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
  page.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  onTestFinished(() => page.close());
  await page.goto(url);
  const sees = (text) => page.getByText(text).first().waitFor();
  return { page, errors, requests, sees };
}

async function report(routes, hash = "", options = {}) {
  const file = join(scratch(), "report.html");
  const mvpnFirst = routes.toSorted((a, b) => a.family.length - b.family.length);
  const { html } = await pageDocument({ origin: "a test", query: {}, notes: [], routes: mvpnFirst });
  writeFileSync(file, [...html].join(""));
  return visit(pathToFileURL(file).href + hash, options);
}

/** Playwright's `waitForFunction` retries through `eval`, which the page's policy forbids. */
function until(page, condition) {
  return expect.poll(() => page.evaluate(condition), { timeout: 30_000 }).toBe(true);
}

async function violationsOn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

describe("a saved report", () => {
  test.each(["light", "dark"])(
    "leads from a finding to its flow and routes, and passes axe in %s",
    async (colorScheme) => {
      const { page, errors, requests, sees } = await report(broken, "", { colorScheme });
      const follow = async (locator, text) => {
        await locator.first().click();
        await sees(text);
        expect(await violationsOn(page), page.url()).toEqual([]);
      };
      await sees("Needs attention");
      expect(await violationsOn(page)).toEqual([]);
      await follow(page.getByRole("link", { name: "64500:100", exact: true }), "Choose a flow");
      await follow(page.getByRole("link", { name: "(203.0.113.9, 232.5.5.5) in" }), "It does not reach 192.0.2.3");
      expect(await page.locator(".node.lit .name").allTextContents()).toEqual([PE1, "rsvp-te-p2mp", PE2]);
      expect(await page.locator(".node.broken text").allTextContents()).toEqual([PE3, "sent no leaf", "✕"]);
      await page.locator(".finding summary").click();
      await follow(page.locator(".finding a", { hasText: "s-pmsi-a-d" }), "Originating router");
      await follow(page.getByRole("link", { name: "JSON" }), '"c-g-address": "232.5.5.5"');
      await follow(page.getByRole("link", { name: "XML" }), "<c-g-address>232.5.5.5</c-g-address>");
      await follow(page.getByRole("link", { name: "Bytes" }), "e8050505");
      await page.reload();
      await sees("e8050505");
      expect(errors).toEqual([]);
      expect(requests.filter((request) => !request.startsWith("GET file:"))).toEqual([]);
    },
  );

  test("is searched and browsed by keyboard", async () => {
    const { page, sees } = await report([...broken, member("192.0.2.20")]);
    const search = async (text) => {
      await page.keyboard.press("/");
      await page.keyboard.type(`${text}\n`);
      await sees(`Search for ${text}`);
      await until(page, "document.activeElement.tagName === 'MAIN'");
      return page.locator("h2").allTextContents();
    };
    await until(page, "document.title.startsWith('Multicast') && document.querySelector('footer') !== null");
    await page.evaluate("new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 150))");
    expect(await search("192.0.2.2")).toEqual(["1 VPN", "1 flow", "3 routes"]);
    expect(await search("203.0.113.77")).toEqual(["1 route"]);
    expect(await search("192.0.2.20:1")).toEqual(["1 VPN", "1 route"]);
    expect(await search("nothing")).toEqual([]);
    expect(await search("232.5")).toEqual(["1 flow", "4 routes"]);
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await sees("It does not reach");
  });

  test("marks a missing tunnel, and shows outside text as text", async () => {
    const key = "</script><img src=x onerror=alert(1)>";
    const routes = [member(PE1, { tunnel: undefined, key }), member(PE2), unicast(PE1), joinOf(PE2)];
    const { page, errors, sees } = await report(routes, VPN);
    await page.locator(".flows a", { hasText: "232.5.5.5" }).click();
    await sees("it stops at step 3");
    expect(await page.locator(".node.broken .name").allTextContents()).toEqual(["No tunnel", PE2]);
    await page.getByRole("link", { name: PE1, exact: true }).click();
    await sees(key);
    expect([await page.locator("img").count(), errors]).toEqual([0, []]);
  });

  test("of 500 VPNs puts the broken first, and draws all 200 PEs of one within the window's width", async () => {
    const { page, errors, sees } = await report([...largeNetwork()]);
    await sees("Show more (450 left)");
    const health = await page.locator("tbody .badge").allTextContents();
    expect(health.slice(10, 12)).toEqual(["✕Error", "✓Healthy"]);
    await page.getByRole("link", { name: "in 64500:1 (IPv4)" }).first().click();
    await sees("It does not reach 10.0.0.7 and 10.0.0.77");
    const counts = await Promise.all([".chip", ".chip.lit", ".chip.broken"].map((each) => page.locator(each).count()));
    expect(counts).toEqual([199, 118, 2]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(1280);
    expect(errors).toEqual([]);
  });
});

describe("the live page", () => {
  test("starts empty, follows each change, lists neighbors, and says when the server has gone", async () => {
    const credentials = { user: "noc", password: "secret" };
    const server = await startServer({ port: 0, credentials });
    onTestFinished(() => server.close());
    const put = ({ peer, family, route }) => server.store.put(peer, family, route);
    const { page, errors, requests, sees } = await visit(`${server.url}/ui`, {
      httpCredentials: { username: "noc", password: "secret" },
    });
    await sees("No routes yet");
    expect(await violationsOn(page)).toEqual([]);

    await Promise.all([...members, unicast(PE1), tree, joinOf(PE3)].map(put));
    await page.getByRole("link", { name: "(203.0.113.9, 232.5.5.5) in" }).click();
    await sees("It does not reach 192.0.2.3");
    await put(leaf(PE3, tree));
    await sees("Nothing in these routes stops it");

    const client = new MvpnClient({ url: server.url, credentials });
    await client.configureSpeaker({ as: 64500, routerId: "192.0.2.100" });
    await client.addNeighbor({ address: "127.0.0.9", passive: true });
    await page.getByRole("link", { name: "Neighbors" }).click();
    await sees("127.0.0.9");
    expect(await violationsOn(page)).toEqual([]);
    expect(errors.filter((error) => !error.includes("status of 404"))).toEqual([]);
    expect(requests.filter((request) => !request.startsWith(`GET ${server.url}/`))).toEqual([]);

    await server.close();
    await sees("Disconnected");
    await sees("127.0.0.9");
  });

  test("is behind the server's credentials, and has a strict policy", async () => {
    const server = await startServer({ port: 0, credentials: { user: "noc", password: "secret" } });
    onTestFinished(() => server.close());
    const get = (path, headers = {}, method = "GET") => fetch(server.url + path, { headers, method });
    const authorization = `Basic ${btoa("noc:secret")}`;
    for (const path of ["/ui/", "/ui/snapshot.json"]) {
      const answers = [
        get(path),
        get(path, { authorization, origin: "http://other.example" }),
        get(path, { authorization }, "POST"),
      ];
      expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 403, 405]);
    }
    const policy = (await get("/ui/", { authorization })).headers.get("content-security-policy");
    expect(policy).toMatch(
      /^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-.*connect-src 'self'.*frame-ancestors 'none'/,
    );
  });
});
