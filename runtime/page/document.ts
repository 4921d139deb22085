// The page as one HTML document, with its script and style inside.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { PeerRoute } from "../mvpn/analysis/explanation.js";
import { RouteSieve, type Snapshot } from "../mvpn/analysis/snapshot.js";

export interface PageDocument {
  /** Its content security policy. */
  readonly policy: string;
  readonly html: Iterable<string>;
}

export interface SnapshotSource extends Pick<Snapshot, "origin" | "query" | "notes"> {
  /** The MCAST-VPN routes must come first. */
  readonly routes: Iterable<PeerRoute>;
}

/** With a source it is a report that needs no server. Without, it reads the server that it is loaded from. */
export async function pageDocument(source?: SnapshotSource): Promise<PageDocument> {
  const built = join(dirname(createRequire(import.meta.url).resolve("yangcast/package.json")), "dist/viewer");
  const [script, style] = await Promise.all([
    readFile(join(built, "main.js"), "utf8"),
    readFile(join(built, "style.css"), "utf8"),
  ]);
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(style)}`,
    "img-src data:",
    ...(source ? [] : ["connect-src 'self'"]),
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");

  function* html(): Generator<string> {
    yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Multicast VPNs - yangcast</title>
<style>${style}</style>
</head>
<body>
<div id="app"></div>
<noscript>This page needs JavaScript. The command yangcast explain prints the same as text.</noscript>
`;
    if (source) {
      yield '<script type="application/json" id="snapshot">';
      // With no "<" in it, no route key can end the element.
      for (const piece of snapshotJson(source)) yield piece.replaceAll("<", "\\u003c");
      yield "</script>\n";
    }
    yield `<script>${script}</script>\n</body>\n</html>\n`;
  }
  return { policy, html: html() };
}

/** A `Snapshot` in pieces. A route that is left out gives an empty piece, so that the reader can pause. */
export function* snapshotJson({ routes, ...facts }: SnapshotSource): Generator<string> {
  const sieve = new RouteSieve(facts.query);
  yield `${JSON.stringify({ ...facts, time: new Date().toISOString() }).slice(0, -1)},"routes":[`;
  let separator = "";
  for (const each of routes) {
    if (sieve.keeps(each)) {
      yield separator + JSON.stringify({ family: each.family, peer: each.peer, route: each.route });
      separator = ",\n";
    } else yield "";
  }
  yield `],"omitted":${sieve.omitted}}`;
}
