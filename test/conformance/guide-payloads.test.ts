import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert, validate } from "../../runtime/index.js";
import { scratch, yangcast } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { odlRibArguments, yanglint } from "../support/yanglint.js";

const folder = conformancePath("guide/payloads");
const files = readdirSync(folder);
const good = files.filter((file) => file.startsWith("ok-"));
const textOf = (file) => readFileSync(join(folder, file), "utf8");

test.each([
  ["the bundled model", []],
  ["ODL 2.0.1", ["--yang", conformancePath("models/odl-2.0.1")]],
  ["ODL Fluorine", ["--yang", conformancePath("models/odl-fluorine")]],
])("with %s, the good payloads pass and the bad ones fail at opaque", (_, model) => {
  const { status, stdout } = yangcast(["validate", ...files, ...model, "--format", "json"], { cwd: folder });
  const errors = JSON.parse(stdout).map(({ file, diagnostics }) => [
    file,
    diagnostics.filter(({ severity }) => severity === "error").map(({ path }) => path.split("/").at(-1)),
  ]);
  expect(Object.fromEntries(errors)).toEqual(
    Object.fromEntries(files.map((file) => [file, good.includes(file) ? [] : ["opaque"]])),
  );
  expect([files.length, good.length, status]).toEqual([30, 26, 1]);
});

describe.each(good)("%s", (file) => {
  test("converts to standard JSON and XML that say the same", () => {
    const json = convert(textOf(file), "json");
    const xml = convert(json, "xml");
    expect(convert(xml, "json")).toBe(json);
    // A conversion adds nothing, so a key may still lack the config leaf that it refers to.
    const errors = [json, xml].flatMap((text) => validate(text, { strict: true }).diagnostics);
    expect(
      errors.filter(({ severity, expected }) => severity === "error" && !expected?.includes("../config/")),
    ).toEqual([]);
  });

  test("is valid without its namespaces", () => {
    expect(validate(textOf(file).replace(/ xmlns="[^"]*"/g, ""))).toMatchObject({ valid: true });
  });
});

test("yanglint accepts the routes as we write them", () => {
  const routes = good
    .flatMap((file) => JSON.parse(convert(textOf(file), "json"))["bgp-mvpn-ipv4:mvpn-route"] ?? [])
    .map((route, index) => ({ ...route, "route-key": `route-${index}` }));
  const table = {
    afi: "bgp-types:ipv4-address-family",
    safi: "bgp-mvpn:mcast-vpn-subsequent-address-family",
    "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": routes },
  };
  const rib = { "bgp-rib:bgp-rib": { rib: [{ id: "guide", "loc-rib": { tables: [table] } }] } };
  const output = scratch({ "rib.json": convert(rib, "json"), "rib.xml": convert(rib, "xml") });
  expect(routes).toHaveLength(22);
  expect(yanglint([...odlRibArguments(), join(output, "rib.json"), join(output, "rib.xml")])).toMatchObject({
    valid: true,
  });
});
