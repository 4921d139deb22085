import { formatLsp, formatTunnelIdentity } from "../../runtime/mvpn/routes/format.js";
import type { RouteType } from "../../runtime/mvpn/routes/summary.js";
import { type ListedRoute, queryOf, TYPE_NUMBERS } from "../../runtime/mvpn/tables/filter.js";
import type { HeldRoute } from "../../runtime/mvpn/tables/held-route.js";
import { listRoutes } from "../../runtime/mvpn/tables/list.js";
import { CommandFailure } from "../failure.js";
import type { RoutesOptions } from "../flags/routes.js";
import { asFlagValue, printRows, readServer } from "../remote/session.js";
import { type Columns, sortedBy } from "../remote/table.js";

const COLUMNS: Columns<ListedRoute> = {
  RIB: ({ rib }) => rib,
  PEER: ({ peer }) => peer,
  FAMILY: ({ family }) => family,
  TYPE: ({ type }) => type,
  RD: ({ rd }) => rd,
  PREFIX: ({ prefix }) => prefix,
  "SOURCE-AS": ({ sourceAs, answers }) => answers?.sourceAs ?? sourceAs,
  SOURCE: ({ source }) => source,
  GROUP: ({ group }) => group,
  FEC: ({ fec }) => fec && formatLsp(fec),
  ORIGINATOR: ({ originator }) => originator,
  ANSWERS: answered,
  "NEXT-HOP": ({ nextHop }) => nextHop,
  TUNNEL: ({ tunnel }) => tunnel?.type,
  "TUNNEL-ID": ({ tunnel }) => tunnel && formatTunnelIdentity(tunnel),
  LABEL: ({ tunnel, labels }) => tunnel?.label ?? labels?.join("/"),
  "LEAF-INFO": ({ tunnel }) => (tunnel?.leafInfoRequired ? "required" : undefined),
  TARGETS: ({ targets }) => targets.join(","),
  "ROUTE-IMPORT": ({ routeImport }) => routeImport,
  REJECTED: ({ rejected }) => rejected,
  "PATH-ID": ({ pathId }) => pathId || undefined,
  KEY: ({ key }) => key,
};

export async function run(_operands: string[], options: RoutesOptions): Promise<number> {
  const { table, rib, peer, family, rd, routeTarget: target, source, group, originator, prefix } = options;
  if (peer !== undefined && (table === "loc-rib" || table === "application-rib")) {
    throw new CommandFailure("--peer goes with --table adj-rib-in, effective-rib-in or adj-rib-out.");
  }
  const type = options.type as RouteType | undefined;
  const query = asFlagValue(() =>
    queryOf({ table, rib, peer, family, type, rd, target, source, group, originator, prefix }),
  );
  const rows = (await readServer(options, (client) => listRoutes(client, query))) ?? [];
  await printRows(options, "routes", COLUMNS, options.format === "text" ? sorted(rows) : rows, heldRoute);
  return 0;
}

function sorted(rows: readonly ListedRoute[]): ListedRoute[] {
  return sortedBy(rows, ({ rib, peer, family, rd, type, prefix, source, group, originator, pathId }) => {
    return [rib, peer, family, rd, TYPE_NUMBERS[type], prefix, source, group, originator, pathId];
  });
}

/** The leaf's own columns have the rest of its key. */
function answered({ answers }: ListedRoute): string | undefined {
  if (!answers) return undefined;
  const sender = answers.originator ?? answers.ingress;
  return sender === undefined ? answers.type : `${answers.type} from ${sender}`;
}

function heldRoute({ rib, table, peer, family, route, rejected }: HeldRoute): HeldRoute {
  return { rib, table, peer, family, route, rejected };
}
