import { formatValuePath } from "../../bgp/errors.js";
import type { Route } from "../../bgp/model.js";
import { routePath } from "../../bgp/route-writer.js";
import type { WriteWarnings } from "../../restconf/server/datastore.js";
import { routesPath } from "../../rib/check.js";
import type { TableId } from "../../rib/draft.js";
import { formatPath } from "../../yang/paths.js";
import type { RuleDiagnostic } from "../../yang/payloads.js";

const MOST_KEPT = 10;

/** Keeps the first warnings about the routes of one write, and counts the rest. */
export class RouteWarnings {
  private readonly kept: WriteWarnings["warnings"][number][] = [];
  private omitted = 0;

  add({ ribId, family }: TableId, route: Route, { at, message }: RuleDiagnostic): void {
    if (this.kept.length === MOST_KEPT) {
      this.omitted++;
      return;
    }
    const path = formatPath(routesPath(ribId, family)) + routePath(route, family) + formatValuePath(at);
    this.kept.push({ path, message });
  }

  summary(): WriteWarnings {
    return { warnings: this.kept, omitted: this.omitted };
  }
}
