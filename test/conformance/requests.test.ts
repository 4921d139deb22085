import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { validateIn } from "../cli/support.js";
import { conformancePath } from "../support/conformance.js";

const read = (...parts) => readFileSync(conformancePath(...parts), "utf8");
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");

test.each([[[]], [["--yang", conformancePath("models/odl-2.0.1")]]])(
  "the guide's and OpenDaylight's requests pass as a .http file, with %j",
  async (flags) => {
    const guide = read("guide/mcast-vpn-guide.txt");
    const [protocols, neighbors, locRib4, locRib6, routes, route] = guide.match(/(?<=^URL: ).*/gm)!;
    const post = (url, ...file) => `POST ${url}\nContent-Type: application/xml\n\n< ${conformancePath(...file)}`;
    const requests = [
      post(protocols, "guide/payloads/ok-speaker.xml"),
      post(neighbors, "guide/payloads/ok-neighbor.xml"),
      post(routes, "guide/payloads/ok-intra-as-i-pmsi-a-d.xml"),
      `GET ${locRib4}`,
      `GET ${locRib6}`,
      `DELETE ${route}`,
      ...readdirSync(conformancePath("odl-vectors")).flatMap((name) => [
        post(read("odl-vectors", name, "request.url").trim(), "odl-vectors", name, "request.xml"),
        `GET {{host}}/${read("odl-vectors", name, "rib.url")}`,
      ]),
    ];
    const variables = ["IP=192.0.2.9", "BGP_RIB=lab", "PATH=peer=bgp:%2F%2F192.0.2.9/adj-rib-in", "host=http://odl"];
    const files = { "all.http": requests.join("\n###\n") };
    const result = await validateIn(files, "all.http", ...flags, ...variables.flatMap((each) => ["--var", each]));
    expect(errorsOf(result)).toEqual([]);
    expect(result.reports[0].diagnostics).toEqual([]);
    expect(result.stderr).toContain(`(${requests.length} requests)`);
  },
);

test("the guide's folder of payloads has exactly its four errors", async () => {
  const result = await validateIn({}, conformancePath("guide/payloads"));
  expect(result.reports.map(({ valid }) => valid)).toEqual(result.files.map((file) => file.includes("/ok-")));
  expect(errorsOf(result).map(({ path }) => path.split("/").at(-1))).toEqual(Array(4).fill("opaque"));
});
