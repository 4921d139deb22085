import { spawn } from "node:child_process";
import { once } from "node:events";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { type ServerOptions, startServer } from "../../runtime/daemon/index.js";
import { CLI } from "./cli.js";

export const JSON_TYPE = "application/yang-data+json";
export const XML_TYPE = "application/yang-data+xml";
export const ODL = "urn:opendaylight:params:xml:ns:yang:";
export const SAFI = "bgp-mvpn:mcast-vpn-subsequent-address-family";

export const RIB = "/rests/data/bgp-rib:application-rib=10.1.1.1";
export const TABLE = `${RIB}/tables=bgp-types:ipv4-address-family,${SAFI}`;
export const ROUTES = `${TABLE}/bgp-mvpn-ipv4:mvpn-routes-ipv4`;
const PROTOCOLS = "/rests/data/openconfig-network-instance:network-instances/network-instance=lab/protocols";
export const BGP = `${PROTOCOLS}/protocol=openconfig-policy-types:BGP,pe/bgp-openconfig-extensions:bgp`;
export const LOC_RIB = ROUTES.replace(RIB, "/rests/data/bgp-rib:bgp-rib/rib=pe/loc-rib");

/** A speaker whose application peer is the owner of `RIB`. */
export const SPEAKER = {
  "bgp-openconfig-extensions:bgp": {
    global: {
      config: { as: 64500, "router-id": "10.1.1.9" },
      "afi-safis": { "afi-safi": [{ "afi-safi-name": "bgp-openconfig-extensions:IPV4-MCAST-VPN" }] },
    },
    neighbors: { neighbor: [{ "neighbor-address": "10.1.1.1", config: { "peer-group": "application-peers" } }] },
  },
};

export function routeBody(...routes: object[]) {
  return { "bgp-mvpn-ipv4:mvpn-route": routes };
}

export function tableBody(...routes: object[]) {
  return { "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": routes } };
}

/** Sends requests through a `fetch`. An object goes as JSON and a string as XML. */
export function sender(fetcher: typeof fetch, base = "") {
  return async (method: string, path: string, body?: unknown, headers: Record<string, string> = {}) => {
    const isText = typeof body === "string" || body instanceof Uint8Array;
    const response = await fetcher(base + path, {
      method,
      headers: { ...(body !== undefined && { "content-type": isText ? XML_TYPE : JSON_TYPE }), ...headers },
      body: isText || body === undefined ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const json = text && response.headers.get("content-type")?.endsWith("json") ? JSON.parse(text) : undefined;
    const error = json?.["ietf-restconf:errors"]?.error[0];
    return { status: response.status, headers: response.headers, text, json, error, tag: error?.["error-tag"] };
  };
}

/** A server for one test. With a port, `send` goes over real HTTP. */
export async function testServer(options: ServerOptions = {}) {
  const logs: any[] = [];
  const logger = pino({ level: "debug" }, { write: (line) => void logs.push(JSON.parse(line)) });
  const server = await startServer({ logger, ...options });
  onTestFinished(() => server.close());
  return { ...server, logs, send: sender(options.port === undefined ? server.fetch : fetch, server.url) };
}

/** The built `yangcast serve` on free ports, for one test. */
export async function serveProcess(args: string[], options: { cwd?: string; env?: object } = {}) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0", "--bgp-port", "0", ...args], {
    cwd: options.cwd,
    env: { ...process.env, YANGCAST_USER: "", YANGCAST_PASSWORD: "", ...options.env },
  });
  const output = { stdout: "", stderr: "" };
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const exited = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      output.stdout += chunk;
      if (output.stdout.includes("\nData")) resolve(/https?:\S+/.exec(output.stdout)![0]);
    });
    child.on("close", () => reject(new Error(`serve ended: ${output.stderr}`)));
  });
  return { child, url, output, exited, send: sender(fetch, url) };
}
