import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/cli.js";
import type { Measurement } from "./process.js";

const MIB = 2 ** 20;
export const node = process.execPath;
export const folder = mkdtempSync(join(tmpdir(), "yangcast-bench-"));

export function show({ ms, peakBytes }: Measurement) {
  return `${ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(2)} s`}${peakBytes ? `, ${(peakBytes / MIB).toFixed(0)} MiB` : ""}`;
}

export function print(work: string, ours: string, peer: string, ratio: string, target: string, isMet: boolean) {
  console.log(`| ${work} | ${ours} | ${peer} | ${ratio} | ${target} | ${isMet ? "yes" : "NO"} |`);
}

export function faster(work: string, ours: Measurement, name: string, peer: Measurement, least: number) {
  const ratio = peer.ms / ours.ms;
  const isMet = ratio >= least && ours.peakBytes <= peer.peakBytes;
  const target = `${least} or more${peer.peakBytes ? ", less memory" : ""}`;
  print(work, show(ours), `${name}: ${show(peer)}`, `${ratio.toFixed(2)} times as fast`, target, isMet);
}

export function within(
  work: string,
  ours: Measurement,
  name: string,
  peer: Measurement,
  most: number,
  mostMib = Infinity,
) {
  const ratio = ours.ms / peer.ms;
  const target = `${most} or less${mostMib < Infinity ? `, under ${mostMib} MiB` : ""}`;
  const isMet = ratio <= most && ours.peakBytes < mostMib * MIB;
  print(work, show(ours), `${name}: ${show(peer)}`, `${ratio.toFixed(2)} times the time`, target, isMet);
}

/** The JSON lines of a benchmark that runs in its own process. */
export function rowsOf(script: string, ...args: string[]) {
  const output = execFileSync(node, ["--expose-gc", "--import", "tsx", join(ROOT, "test/bench", script), ...args], {
    encoding: "utf8",
  });
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export const timeOnly = (ms: number) => ({ ms, peakBytes: 0 });
