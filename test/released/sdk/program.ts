// A user's program, written against the release that generated this SDK. It prints what it saw as JSON.
import { convert, validate } from "yangcast";
import { RestconfClient } from "yangcast/client";
import { Depot, Depot_Van as Van, Wash_Input } from "./generated/depot.js";
import { model, paths } from "./generated/index.js";

const van: Van = {
  plate: "AB12",
  bay: 2,
  fuel: "depot:diesel",
  litres: "40.5",
  extras: "ramp cooler",
  limit: "none",
  stop: ["north", "east"],
  staff: { name: "A & B" },
  "depot-tolls:toll": { tag: "AAE=" },
};
const depot: Depot = { van: [van], spare: "AB12" };
const tags = (value: object) => Depot.validate(value).diagnostics.map(({ tag, path }) => `${tag} ${path}`);

const requests: string[] = [];
const client = new RestconfClient({
  url: "http://127.0.0.1",
  fetch: async (url, init) => {
    requests.push(`${init?.method} ${new URL(url as string).pathname}`);
    return new Response(Van.toJson(van), { headers: { "content-type": "application/yang-data+json" } });
  },
});

console.log(
  JSON.stringify({
    van,
    fromXml: Depot.fromXml(Depot.toXml(depot)).van?.[0],
    converted: Depot.fromJson(convert(Depot.toXml(depot), "json", { model })).van?.[0],
    fetched: await client.get(paths.child("depot:depot").child("van", { plate: "AB12" })),
    requests,
    driver: Van.caseOf(van, "driver").name,
    valid: [validate({ "depot:depot": depot }, { model }).valid, Wash_Input.validate({}).valid],
    errors: [
      tags({ van: [{ ...van, plate: "12" }] }),
      tags({ van: [{ ...van, bay: 5 }] }),
      tags({ van: [{ ...van, fuel: undefined }] }),
      tags({ van: [van, { ...van, plate: "CD34" }] }),
      tags({ ...depot, spare: "CD34" }),
    ],
  }),
);
