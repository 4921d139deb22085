// Routes that this project did not make: each is summarized, and built again from its summary.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DecodeError, decodeMessage, routeKey } from "../../runtime/bgp/index.js";
import { savedPaths, summarize } from "../../runtime/mvpn/index.js";
import { rebuild } from "../mvpn/support.js";
import { conformancePath } from "../support/conformance.js";

const read = (...parts: string[]) => readFileSync(conformancePath(...parts), "utf8");

function announced(hex: string, addPath = false) {
  try {
    return decodeMessage(Buffer.from(hex, "hex"), { addPath }).announce ?? [];
  } catch (error) {
    if (error instanceof DecodeError) return [];
    throw error;
  }
}

test.each([
  [
    "OpenDaylight's RIBs",
    8,
    () =>
      readdirSync(conformancePath("odl-vectors")).flatMap((name) =>
        savedPaths(read("odl-vectors", name, "rib.json")).paths.map(({ route }) => route),
      ),
  ],
  [
    "the guide",
    20,
    () =>
      readdirSync(conformancePath("guide/payloads"))
        .filter((name) => /^ok-(?!neighbor|speaker)/.test(name))
        .flatMap((name) => savedPaths(read("guide/payloads", name)).paths.map(({ route }) => route)),
  ],
  [
    "freeRtr",
    10,
    () =>
      read("freertr-updates.hex")
        .match(/^f{32}\w+/gm)
        .flatMap((hex) => announced(hex)),
  ],
  [
    "the wire vectors",
    10,
    () =>
      JSON.parse(read("wire-vectors.json"))
        .filter(({ kind }) => kind === "update")
        .flatMap((vector) => announced(vector.hex, vector["add-path"])),
  ],
])("the routes of %s come back from their summaries", (_, least, routesOf) => {
  const routes = routesOf();
  expect(routes.length).toBeGreaterThanOrEqual(least);
  for (const route of routes) {
    const summary = summarize(route);
    const built = rebuild({ ...summary, lenient: true });
    expect(summarize(built)).toEqual({ ...summary, originatorId: undefined });
    // The guide gives an extended type to an opaque value that can have none, so that route has no encoding.
    if (!summary.group?.startsWith("opaque")) expect(routeKey(built)).toBe(routeKey(route));
  }
});
