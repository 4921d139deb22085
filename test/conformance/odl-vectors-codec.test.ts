import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";
import { model } from "../../generated/model.js";
import { encodeAnnouncements, encodeWithdrawals } from "../../runtime/bgp/index.js";
import { routeRules } from "../../runtime/bgp/route-rules.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { attributesOf, bytes, decodeUpdate } from "../bgp/support.js";
import { conformancePath } from "../support/conformance.js";

describe.each(readdirSync(conformancePath("odl-vectors")))("%s", (name) => {
  const read = (file: string) => readFileSync(conformancePath("odl-vectors", name, file), "utf8");
  const routes = JSON.parse(read("rib.json"))["bgp-mvpn-ipv4:mvpn-routes-ipv4"]["mvpn-route"];

  test("announce.hex decodes to rib.json", () => {
    expect(decodeUpdate(bytes(read("announce.hex"))).announce).toStrictEqual(routes);
  });

  test("request.xml passes the rules and encodes to the same attributes", () => {
    expect(readPayload(model, read("request.xml"), { rules: routeRules }).valid).toBe(true);
    const request = MvpnRoutesIpv4_MvpnRoute.fromXml(read("request.xml"));
    expect(encodeAnnouncements("ipv4", [request]).map(attributesOf)).toEqual([
      attributesOf(bytes(read("announce.hex"))),
    ]);
    expect(attributesOf(encodeWithdrawals("ipv4", [request])[0])[15]).toBe(
      attributesOf(bytes(read("withdraw.hex")))[15],
    );
  });

  test("withdraw.hex decodes to its key", () => {
    const { announce, withdraw, errors } = decodeUpdate(bytes(read("withdraw.hex")));
    expect([announce, withdraw.map((route) => route["route-key"]), errors]).toEqual([[], [routes[0]["route-key"]], []]);
  });
});
