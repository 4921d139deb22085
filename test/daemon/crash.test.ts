import { expect, it } from "vitest";
import { route } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import { ROUTES, routeBody, serveProcess, tableBody } from "../support/server.js";

const WRITERS = 8;

it("keeps every acknowledged write, and no half of any, when it is killed amid them", async () => {
  const data = scratch();
  // A route whose write got no answer is in neither set.
  const present = new Set<number>();
  const deleted = new Set<number>();
  const pairs: number[] = [];
  let next = 0;

  async function check(send: any) {
    const stored = (await send("GET", ROUTES)).json["bgp-mvpn-ipv4:mvpn-routes-ipv4"]?.["mvpn-route"] ?? [];
    const found = new Map<number, object>(stored.map((each: any) => [Number(each["route-key"].slice(1)), each]));
    expect([...present].map((index) => found.get(index))).toEqual([...present].map((index) => route(index)));
    expect([...deleted].filter((index) => found.has(index))).toEqual([]);
    expect(pairs.filter((index) => found.has(index) !== found.has(index + 1))).toEqual([]);
  }

  async function write(send: any, onAnswer: () => void) {
    const acknowledged = async (status: number, ...request: unknown[]) => {
      expect((await send(...request)).status).toBe(status);
      onAnswer();
    };
    for (;;) {
      const index = (next += 4);
      await acknowledged(201, "POST", ROUTES, routeBody(route(index)));
      present.add(index);
      pairs.push(index + 1);
      await acknowledged(204, "PATCH", ROUTES, tableBody(route(index + 1), route(index + 2)));
      present.add(index + 1).add(index + 2);
      await acknowledged(201, "POST", ROUTES, routeBody(route(index + 3)));
      await acknowledged(204, "DELETE", `${ROUTES}/mvpn-route=r${index + 3},0`);
      deleted.add(index + 3);
    }
  }

  for (const answersBeforeKill of [13, 58, 37]) {
    const { send, child, exited } = await serveProcess(["--data", data]);
    await check(send);
    let answers = 0;
    const onAnswer = () => {
      if (++answers === answersBeforeKill) child.kill("SIGKILL");
    };
    const endings = await Promise.all(
      Array.from({ length: WRITERS }, () => write(send, onAnswer).catch((error) => error)),
    );
    // Only the loss of the connection may end a writer.
    expect(endings.filter((error) => !(error instanceof TypeError))).toEqual([]);
    expect(await exited).toEqual([null, "SIGKILL"]);
  }
  await check((await serveProcess(["--data", data])).send);
  expect(Math.min(present.size, deleted.size)).toBeGreaterThan(0);
});
