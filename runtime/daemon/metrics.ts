import type { Logger } from "pino";
import { Counter, Histogram, Registry } from "prom-client";
import { isMvpnFamily, MVPN_FAMILIES, ROUTE_FAMILIES } from "../bgp/families.js";
import { bodyOf } from "../restconf/server/http/body.js";
import type { HttpResponse } from "../restconf/server/http/messages.js";
import type { RibStore } from "../rib/store.js";
import type { NeighborReport } from "../speaker/report.js";
import type { Backend } from "./backend.js";
import { droppedLines } from "./log.js";

type Labels = Readonly<Record<string, string>>;
type Sample = readonly [value: number, labels?: Labels];

/** A number that is kept elsewhere, and read at each scrape. A name that ends in `_total` is a counter's. */
interface Reading<Source> {
  readonly name: string;
  readonly help: string;
  readonly samples: (source: Source) => Iterable<Sample>;
}

/** Any other method is counted as "other", so that clients cannot make up series. */
const METHODS = new Set(["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"]);

const NEIGHBOR_READINGS: readonly Reading<NeighborReport>[] = [
  {
    name: "yangcast_bgp_session_state",
    help: "1 for the state that a neighbor's session is in.",
    samples: ({ state }) => [[1, { state }]],
  },
  {
    name: "yangcast_bgp_established_total",
    help: "Times that a session came up.",
    samples: (neighbor) => [[neighbor.establishedTransitions]],
  },
  {
    name: "yangcast_bgp_messages_total",
    help: "BGP messages sent and received.",
    samples: (neighbor) =>
      (["sent", "received"] as const).flatMap((direction) =>
        Object.entries(neighbor[direction]).map(([type, count]): Sample => [count, { direction, type }]),
      ),
  },
  {
    name: "yangcast_bgp_erroneous_updates_total",
    help: "UPDATE messages received with an error.",
    samples: (neighbor) => [[neighbor.erroneousUpdates]],
  },
  {
    name: "yangcast_bgp_routes_held_back_total",
    help: "Routes not sent because the neighbor could not read them.",
    samples: (neighbor) => [[neighbor.routesHeldBack]],
  },
  {
    name: "yangcast_bgp_routes",
    help: "Routes in a neighbor's tables.",
    samples: ({ families }) =>
      families.flatMap(({ family, received, installed, sent }): Sample[] => [
        [received, { table: "adj-rib-in", family }],
        [installed, { table: "effective-rib-in", family }],
        [sent, { table: "adj-rib-out", family }],
      ]),
  },
];

const ROUTES_READING: Reading<RibStore> = {
  name: "yangcast_rib_routes",
  help: "Routes in the application RIBs and the Loc-RIBs.",
  // A table of VPN-IP routes has a series only where it is in use.
  samples: (store) => [
    ...store.applicationRibIds().flatMap((rib) =>
      ROUTE_FAMILIES.flatMap((family): Sample[] => {
        const { size } = store.applicationTable(rib, family);
        return size > 0 || isMvpnFamily(family) ? [[size, { table: "application-rib", rib, family }]] : [];
      }),
    ),
    ...store.instances().flatMap((instance) =>
      [...new Set([...MVPN_FAMILIES, ...instance.allFamilies])].map((family): Sample => {
        return [instance.locRib(family).size, { table: "loc-rib", rib: instance.id, family }];
      }),
    ),
  ],
};

const LOG_READING: Reading<Logger> = {
  name: "yangcast_log_lines_dropped_total",
  help: "Log lines that could not be written.",
  samples: (logger) => [[droppedLines(logger)]],
};

const PROCESS_READINGS: readonly Reading<NodeJS.Process>[] = [
  { name: "process_resident_memory_bytes", help: "Memory in use.", samples: (own) => [[own.memoryUsage.rss()]] },
  {
    name: "process_cpu_seconds_total",
    help: "Processor time used.",
    samples: (own) => [[(own.cpuUsage().user + own.cpuUsage().system) / 1e6]],
  },
];

/** The Prometheus metrics of one server. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Counter({
    name: "yangcast_http_requests_total",
    help: "HTTP requests answered.",
    labelNames: ["method", "status"],
    registers: [this.registry],
  });
  private readonly durations = new Histogram({
    name: "yangcast_http_request_duration_seconds",
    help: "Time until the answer to a request begins.",
    labelNames: ["method"],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers: [this.registry],
  });

  constructor(
    private readonly backend: Pick<Backend, "store" | "speaker">,
    private readonly logger: Logger,
  ) {}

  countRequest(method: string, status: number, seconds: number): void {
    const labels = { method: METHODS.has(method) ? method : "other" };
    this.requests.inc({ ...labels, status });
    this.durations.observe(labels, seconds);
  }

  async report(): Promise<HttpResponse> {
    const body = bodyOf(this.lines(await this.registry.metrics()));
    return { status: 200, headers: { "content-type": this.registry.contentType }, body };
  }

  /** The readings are written here, a line at a time: in the registry, a few thousand neighbors take seconds. */
  private *lines(registered: string): Generator<string> {
    const { store, speaker } = this.backend;
    yield registered;
    if (speaker) {
      const neighbors = speaker.neighbors();
      yield* linesOf(ROUTES_READING, store);
      for (const reading of NEIGHBOR_READINGS) yield* linesOf(perNeighbor(reading), neighbors);
    }
    yield* linesOf(LOG_READING, this.logger);
    for (const reading of PROCESS_READINGS) yield* linesOf(reading, process);
  }
}

function* linesOf<Source>({ name, help, samples }: Reading<Source>, source: Source): Generator<string> {
  yield `\n# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}\n`;
  for (const [value, labels = {}] of samples(source)) {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escapeLabel(text)}"`);
    yield `${name}${pairs.length > 0 ? `{${pairs.join()}}` : ""} ${value}\n`;
  }
}

function escapeLabel(text: string): string {
  return text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
}

function perNeighbor(reading: Reading<NeighborReport>): Reading<readonly NeighborReport[]> {
  return {
    ...reading,
    *samples(reports): Generator<Sample> {
      for (const report of reports) {
        const own = { rib: report.instance, neighbor: report.address };
        for (const [value, labels] of reading.samples(report)) yield [value, { ...own, ...labels }];
      }
    },
  };
}
