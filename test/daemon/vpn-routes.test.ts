import { expect, it } from "vitest";
import { model } from "../../generated/model.js";
import { FAMILY, VPN_FAMILIES } from "../../runtime/bgp/families.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { vpnRoute } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import { BGP, RIB, ROUTES, SPEAKER, testServer } from "../support/server.js";

it.each(VPN_FAMILIES)("%s routes are written, selected, reported, counted and kept", async (family) => {
  const { tableKeys, container, list, module, version, labelled } = FAMILY[family];
  const table = `${RIB}/tables=${tableKeys.afi},${tableKeys.safi}/${container}`;
  const { "label-stack": labels, ...unlabelled } = vpnRoute(1, version) as any;
  const route = labelled ? { ...unlabelled, "label-stack": labels } : unlabelled;
  const data = scratch();
  const first = await testServer({ data });
  const { send, store } = first;
  await send("PUT", BGP, SPEAKER);
  const mvpnChanges: unknown[] = [];
  store.subscribe((change) => mvpnChanges.push(change));
  const streams = await Promise.all(
    ["json", "xml"].map((encoding) => first.fetch(`/rests/streams/vpn-rib/${encoding}`)),
  );

  expect((await send("POST", table, { [`${module}:${list}`]: [route] })).status).toBe(201);
  expect((await send("PUT", ROUTES.replace(/[^/]+$/, container), { [container]: { [list]: [route] } })).status).toBe(
    400,
  );
  const locRib = table.replace(RIB, "/rests/data/bgp-rib:bgp-rib/rib=pe/loc-rib");
  expect((await send("GET", locRib)).json).toEqual({ [container]: { [list]: [route] } });
  expect((await send("GET", "/metrics")).text).toContain(`{table="loc-rib",rib="pe",family="${family}"} 1`);
  for (const stream of streams) {
    let text = "";
    for await (const piece of stream.body!.pipeThrough(new TextDecoderStream()))
      if ((text += piece).includes("data: ")) break;
    const event = /^data: (.*)/m.exec(text)![1];
    expect(readPayload(model, event).document!.members["yangcast-events:vpn-route-change"]).toMatchObject({ family });
    expect(event).toContain(route.prefix);
  }
  expect(mvpnChanges).toEqual([]);

  await first.close();
  const second = await testServer({ data });
  expect([...second.store.instance("pe")!.locRib(family)]).toEqual([route]);
  expect((await second.send("DELETE", table)).status).toBe(204);
  expect(second.store.applicationRibIds()).toEqual([]);
});
