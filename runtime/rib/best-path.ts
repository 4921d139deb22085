// The decision process of RFC 4271, section 9.1.2, with the additions of RFC 4456, section 9.
import { DEFAULT_LOCAL_PREF } from "./metrics.js";
import type { Path, PeerRole } from "./path.js";

/** Negative when `a` is the better path. */
type Comparison = (a: Path, b: Path) => number;

function lowest(measure: (path: Path) => number | string): Comparison {
  return (a, b) => {
    const ofA = measure(a);
    const ofB = measure(b);
    return ofA < ofB ? -1 : Number(ofA > ofB);
  };
}

function inTurn(...comparisons: Comparison[]): Comparison {
  return (a, b) => {
    for (const compare of comparisons) {
      const order = compare(a, b);
      if (order !== 0) return order;
    }
    return 0;
  };
}

const ROLE_RANKS: Record<PeerRole, number> = { internal: 0, ebgp: 1, ibgp: 2, "rr-client": 2 };

const highestLocalPref = lowest(({ source, attributes }) =>
  source.role === "ebgp" ? -DEFAULT_LOCAL_PREF : -attributes.metrics.localPref,
);
const shortestAsPath = lowest((path) => path.attributes.metrics.asPathLength);
const lowestOrigin = lowest((path) => path.attributes.metrics.origin);
const lowestNeighborAs = lowest((path) => path.attributes.metrics.neighborAs);
const lowestMed = lowest((path) => path.attributes.metrics.med);
const ownThenExternal = lowest((path) => ROLE_RANKS[path.source.role]);
const lowestRouterId = lowest((path) => path.attributes.metrics.originator ?? path.source.sortableRouterId);
const shortestClusterList = lowest((path) => path.attributes.metrics.clusterListLength);
const lowestPeerAddress = lowest((path) => path.source.sortableAddress);
const newestSession = lowest((path) => -path.source.serial);
const lowestPathId = lowest((path) => path.pathId);
const lowestRouteKey = lowest((path) => path.written?.routeKey ?? "");

const beforeMed = inTurn(highestLocalPref, shortestAsPath, lowestOrigin);
const afterMed = inTurn(
  ownThenExternal,
  lowestRouterId,
  shortestClusterList,
  lowestPeerAddress,
  newestSession,
  lowestPathId,
  lowestRouteKey,
);
const byMedGroup = inTurn(beforeMed, lowestNeighborAs);
const byPosition = inTurn(byMedGroup, lowestMed, afterMed);

/**
 * The paths to one destination. MED ranks only paths from one AS, so comparing them in pairs is no order and would
 * make the winner depend on arrival. They are kept sorted in groups within which MED counts; the best path is the
 * best of the leading groups' first paths.
 */
export class CandidatePaths {
  constructor(private readonly paths: Path[]) {}

  get size(): number {
    return this.paths.length;
  }

  add(path: Path): void {
    this.paths.splice(this.indexAfter(path, byPosition), 0, path);
  }

  remove(path: Path): void {
    this.paths.splice(this.indexAfter(path, byPosition) - 1, 1);
  }

  best(): Path | undefined {
    let best = this.paths[0];
    if (!best) return undefined;
    for (let next = this.nextGroup(best); next && beforeMed(next, best) === 0; next = this.nextGroup(next)) {
      if (afterMed(next, best) < 0) best = next;
    }
    return best;
  }

  /** The best path, then the best of the rest, and so on. */
  *ranked(): Generator<Path> {
    const rest = new CandidatePaths([...this.paths]);
    for (let best = rest.best(); best; best = rest.best()) {
      yield best;
      rest.remove(best);
    }
  }

  private nextGroup(path: Path): Path | undefined {
    return this.paths[this.indexAfter(path, byMedGroup)];
  }

  private indexAfter(path: Path, compare: Comparison): number {
    let low = 0;
    let high = this.paths.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.paths[middle]!, path) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
