import type { Logger } from "pino";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { isMvpnFamily, MVPN_FAMILIES, ROUTE_FAMILIES } from "../bgp/families.js";
import type { HttpResponse } from "../restconf/server/http/messages.js";
import type { RibStore } from "../rib/store.js";
import type { NeighborReport } from "../speaker/report.js";
import type { Speaker } from "../speaker/speaker.js";
import type { Backend } from "./backend.js";
import { droppedLines } from "./log.js";

type Labels = Readonly<Record<string, string>>;
type Sample = readonly [value: number, labels?: Labels];

/** A number that is kept elsewhere, and read at each scrape. A name that ends in `_total` is a counter's. */
interface Reading<Source> {
  readonly name: string;
  readonly help: string;
  readonly labelNames?: readonly string[];
  readonly samples: (source: Source) => readonly Sample[];
}

/** Any other method is counted as "other", so that clients cannot make up series. */
const METHODS = new Set(["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"]);

const NEIGHBOR_READINGS: readonly Reading<NeighborReport>[] = [
  {
    name: "yangcast_bgp_session_state",
    help: "1 for the state that a neighbor's session is in.",
    labelNames: ["state"],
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
    labelNames: ["direction", "type"],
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
    labelNames: ["table", "family"],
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
  labelNames: ["table", "rib", "family"],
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

  constructor({ store, speaker }: Pick<Backend, "store" | "speaker">, logger: Logger) {
    if (speaker) {
      this.follow(store, ROUTES_READING);
      for (const reading of NEIGHBOR_READINGS) this.follow(speaker, perNeighbor(reading));
    }
    this.follow(logger, LOG_READING);
    for (const reading of PROCESS_READINGS) this.follow(process, reading);
  }

  countRequest(method: string, status: number, seconds: number): void {
    const labels = { method: METHODS.has(method) ? method : "other" };
    this.requests.inc({ ...labels, status });
    this.durations.observe(labels, seconds);
  }

  async report(): Promise<HttpResponse> {
    return { status: 200, headers: { "content-type": this.registry.contentType }, body: await this.registry.metrics() };
  }

  private follow<Source>(source: Source, { samples, ...description }: Reading<Source>): void {
    const collect = (): void => {
      metric.reset();
      for (const [value, labels = {}] of samples(source)) metric.inc(labels, value);
    };
    const options = { ...description, registers: [this.registry], collect };
    const metric: Counter | Gauge = description.name.endsWith("_total") ? new Counter(options) : new Gauge(options);
  }
}

function perNeighbor(reading: Reading<NeighborReport>): Reading<Pick<Speaker, "neighbors">> {
  return {
    ...reading,
    labelNames: ["rib", "neighbor", ...(reading.labelNames ?? [])],
    samples: (speaker) =>
      speaker.neighbors().flatMap((report) => {
        const own = { rib: report.instance, neighbor: report.address };
        return reading.samples(report).map(([value, labels]): Sample => [value, { ...own, ...labels }]);
      }),
  };
}
