import type { Logger } from "pino";
import { formatValuePath } from "../bgp/errors.js";
import type { MvpnRoute } from "../bgp/model.js";
import { routePath } from "../bgp/route-writer.js";
import type { RuleFinding } from "../yang/payloads.js";
import { printable } from "../yang/text.js";
import type { TableId } from "./route-list.js";

const MOST_LOGGED = 10;

/** The warnings on the routes of one write. RESTCONF has no place for them in an answer, so they go to the log. */
export class RouteWarnings {
  private readonly found: (TableId & { readonly path: string; readonly message: string })[] = [];

  add(table: TableId, route: MvpnRoute, warnings: readonly RuleFinding[] = []): void {
    if (this.found.length > MOST_LOGGED) return;
    for (const { at, message } of warnings) {
      this.found.push({ ...table, path: routePath(route) + formatValuePath(at), message });
    }
  }

  log(logger: Logger): void {
    for (const { ribId, family, path, message } of this.found.slice(0, MOST_LOGGED)) {
      logger.warn({ rib: printable(ribId), family, path: printable(path) }, printable(message));
    }
    if (this.found.length > MOST_LOGGED) logger.warn("the write has more warnings; yangcast validate lists them");
  }
}
