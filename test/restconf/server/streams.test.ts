import { describe, expect, it, vi } from "vitest";
import { model } from "../../../generated/model.js";
import { type EventFeed, EventLog } from "../../../runtime/restconf/server/event-log.js";
import { EventStream } from "../../../runtime/restconf/server/event-stream.js";
import { bodyOf, PIECE_LENGTH } from "../../../runtime/restconf/server/http/body.js";
import type { BodyStream } from "../../../runtime/restconf/server/http/messages.js";
import { anyContent } from "../../../runtime/yang/data.js";
import { readPayload } from "../../../runtime/yang/payloads.js";
import { route } from "../../bench/workload.js";
import { BGP, LOC_RIB, ROUTES, routeBody, SPEAKER, tableBody, testServer } from "../../support/server.js";

async function* events(response: Response) {
  let pending = "";
  for await (const text of response.body!.pipeThrough(new TextDecoderStream())) {
    const blocks = (pending + text).split("\n\n");
    pending = blocks.pop()!;
    for (const block of blocks) if (block.startsWith("data: ")) yield block.replace(/^data: /gm, "");
  }
}

describe("the event stream", () => {
  it.each(["json", "xml"])(
    "reports changes in %s from the location that the server names, and ends with it",
    async (encoding) => {
      const { send, close } = await testServer({ port: 0 });
      await send("PUT", BGP, SPEAKER);
      const access = `/rests/data/ietf-restconf-monitoring:restconf-state/streams/stream=rib/access=${encoding}/location`;
      const response = await fetch((await send("GET", access)).json["ietf-restconf-monitoring:location"]);
      expect(response.headers.get("content-type")).toBe("text/event-stream");
      const key = "two\n\ndata: lines";
      const written = { ...route(0), "route-key": key };
      await send("POST", ROUTES, routeBody(written));
      await send("DELETE", ROUTES);
      const changes: any[] = [];
      for await (const text of events(response)) {
        expect(text).toMatch(/eventTime\W+\d{4}-/);
        if (changes.push(readPayload(model, text).document!.members["yangcast-events:route-change"]) === 4)
          void close();
      }
      expect(
        changes.map((change) => [change.action, change.table, change["rib-id"], change["route-key"]].join()),
      ).toEqual(
        expect.arrayContaining(
          ["put", "delete"].flatMap((action) => [
            `${action},application-rib,10.1.1.1,${key}`,
            `${action},loc-rib,pe,${key}`,
          ]),
        ),
      );
      expect(readPayload(model, anyContent(changes[0].route).text).document!.members).toEqual({
        "mvpn-route": [written],
      });
    },
  );

  it("refuses what it cannot do", async () => {
    const { send } = await testServer();
    expect((await send("GET", "/rests/streams/rib/json?start-time=2020-01-01T00:00:00Z")).status).toBe(400);
    expect((await send("GET", "/rests/streams/rib/json", undefined, { accept: "application/json" })).status).toBe(406);
  });

  it("works with no port, until it is aborted", async () => {
    const server = await testServer();
    const abort = new AbortController();
    const stream = events(await server.fetch("/rests/streams/rib/json", { signal: abort.signal }));
    await server.store.put("a", "ipv4", route(0));
    expect((await stream.next()).value).toContain('"rib-id":"a"');
    abort.abort();
    await expect(stream.next()).rejects.toThrow("aborted");
  });

  it("cuts off the readers that fall too many bytes behind, and tells them", async () => {
    const listeners = new Set<(notification: string) => void>();
    const feed: EventFeed = {
      name: "n",
      description: "",
      overflow: '{"m:overflow":{}}',
      toXml: String,
      subscribe(listener) {
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
    };
    const log = new EventLog(feed, 4000);
    const emit = (...numbers: number[]) =>
      numbers.forEach((n) => listeners.forEach((each) => each(`{"m:n":${n}}`.padEnd(1000))));
    const [quick, ...stalled] = [0, 1, 2].map(() => new EventStream(log, "json", () => {}));
    const next = async (stream: EventStream) => (await stream.read())?.match(/(?<="m:)[^}]*/g);
    emit(1, 2, 3);
    expect(await next(quick)).toEqual(['n":1', 'n":2', 'n":3']);
    emit(4, 5, 6);
    expect(await next(quick)).toEqual(['n":4', 'n":5', 'n":6']);
    for (const stream of stalled)
      expect([await next(stream), await next(stream)]).toEqual([['overflow":{'], undefined]);
    expect(listeners.size).toBe(1);
    quick.close();
    expect(listeners.size).toBe(0);
  });
});

describe("a long answer", () => {
  it("is made only as it is read, with other work in between", async () => {
    let made = 0;
    function* endless() {
      for (;;) yield String(++made).padEnd(PIECE_LENGTH);
    }
    const stream = bodyOf(endless()) as BodyStream;
    const otherWork = vi.fn();
    setImmediate(otherWork);
    expect((await stream.read())!.trim()).toBe("1");
    expect(otherWork).toHaveBeenCalled();
    expect(made).toBe(2);
  });

  it.each(["json", "xml"])("streams a table whole in %s", async (encoding) => {
    const { send } = await testServer({ port: 0 });
    const routes = Array.from({ length: 700 }, (_, index) => route(index));
    await send("PUT", BGP, SPEAKER);
    await send("PUT", ROUTES, tableBody(...routes));
    const { headers, text } = await send("GET", LOC_RIB, undefined, { accept: `application/${encoding}` });
    expect(headers.get("transfer-encoding")).toBe("chunked");
    expect(Object.values(readPayload(model, text).document!.members)).toEqual([{ "mvpn-route": routes }]);
  });
});
