// Every path in a saved reply of a server: the whole RIB, or any part of it down to one route.
import { model } from "../../../generated/model.js";
import { familyOfContainer } from "../../bgp/families.js";
import type { Route } from "../../bgp/model.js";
import { isObject, type JsonObject, ValidationError } from "../../yang/data.js";
import { readSavedPayload } from "../../yang/payloads.js";
import type { SchemaNode } from "../../yang/schema.js";
import { type HeldRoute, TABLE_NAMES } from "./held-route.js";
import { BEST_PATHS_ONLY, type Paths, withApplicationPeer } from "./paths.js";

type Place = Pick<HeldRoute, "rib" | "table" | "peer">;

const RIB_ROOTS = ["bgp-rib:bgp-rib", "bgp-rib:application-rib"];

/** Takes XML or JSON, as text, bytes or a parsed value. Throws a `ValidationError` for one that is no valid RIB. */
export function savedPaths(payload: string | Uint8Array | object): Paths {
  const { document, diagnostics } = readSavedPayload(model, payload, { type: "partial", unknown: "skip" });
  if (!document) throw new ValidationError(diagnostics);
  const top = document.parent[0]?.node.qualifiedName;
  if (!RIB_ROOTS.some((root) => root === top || (!top && root in document.members))) {
    const message = "the document is no RIB: it has neither bgp-rib nor application-rib, nor a part of them";
    throw new ValidationError([{ severity: "error", tag: "invalid-value", path: "/", message }]);
  }
  const contents = new Contents();
  // A bare table or route does not say where it was.
  contents.add(document.node, document.members, { rib: "", table: "loc-rib" });
  const paths = contents.paths();
  const isCut = diagnostics.some(({ tag, message }) => tag === "not-checked" && message.endsWith("left out"));
  const notes = [
    paths.some(({ table }) => table === "loc-rib" || table === "adj-rib-out") && BEST_PATHS_ONLY,
    isCut && "The document has nodes that the model lacks, such as tables of other families. They are left out.",
  ];
  return { paths, notes: notes.filter((note) => note !== false) };
}

class Contents {
  private readonly routes: HeldRoute[] = [];
  private readonly places: Place[] = [];

  add(parent: SchemaNode, members: JsonObject, place: Place): void {
    const family = familyOfContainer(parent.qualifiedName);
    for (const [member, value] of Object.entries(members)) {
      const node = parent.child(member);
      for (const entry of node ? [value].flat().filter(isObject) : []) {
        if (family) this.routes.push({ ...place, family, route: entry as Route });
        else this.add(node!, entry, this.enter(node!, entry, place));
      }
    }
  }

  /** Each route once: from the table that is nearest to what its sender announced and the server accepted. */
  paths(): HeldRoute[] {
    const effective = this.places.filter(({ table }) => table === "effective-rib-in");
    const received = this.places.filter(({ table }) => table === "adj-rib-in");
    const accepted = new Set(effective.map(({ rib, peer }) => `${rib} ${peer}`));
    const peers = new Set([...effective, ...received].map(({ peer }) => peer));
    const ribsWithPeers = new Set([...effective, ...received].map(({ rib }) => rib));
    const ribsWithBest = new Set(this.places.filter(({ table }) => table === "loc-rib").map(({ rib }) => rib));
    return this.routes
      .map(withApplicationPeer)
      .filter(({ rib, table, peer }) => {
        if (table === "adj-rib-in") return !accepted.has(`${rib} ${peer}`);
        if (table === "application-rib") return !peers.has(peer);
        if (table === "adj-rib-out") return !ribsWithPeers.has(rib) && !ribsWithBest.has(rib);
        return table === "effective-rib-in" || !ribsWithPeers.has(rib);
      })
      .map((held) => (held.table === "adj-rib-out" ? { ...held, peer: undefined } : held));
  }

  private enter({ name }: SchemaNode, entry: JsonObject, place: Place): Place {
    if (name === "rib") return { ...place, rib: entry.id as string };
    if (name === "peer") return { ...place, peer: entry["peer-id"] as string };
    const table = TABLE_NAMES.find((each) => each === name);
    if (!table) return place;
    const inner = table === "application-rib" ? { rib: entry.id as string, table } : { ...place, table };
    this.places.push(inner);
    return inner;
  }
}
