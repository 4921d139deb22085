import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

export interface Measurement {
  ms: number;
  peakBytes: number;
}

/** The wall time and peak memory of one whole process, which must succeed. GNU time reports the memory. */
export function measure(command: string[], folder: string): Measurement {
  const report = `${folder}/peak.txt`;
  // Extra certificates slow the start of every Node process alike, which would flatter a ratio against `node -e 0`.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const start = performance.now();
  const run = spawnSync("/usr/bin/time", ["-f", "%M", "-o", report, ...command], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const ms = performance.now() - start;
  if (run.status !== 0) throw new Error(`${command.join(" ")} failed: ${run.error?.message ?? run.stderr.toString()}`);
  return { ms, peakBytes: Number(readFileSync(report, "utf8")) * 1024 };
}

/** Runs the commands in turn, `rounds` times over, and gives each one's median time and highest peak. */
export function inTurn(commands: string[][], rounds: number, folder: string): Measurement[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => measure(command, folder)));
  return commands.map((_, index) => ({
    ms: runs.map((round) => round[index].ms).sort((a, b) => a - b)[Math.floor(rounds / 2)],
    peakBytes: Math.max(...runs.map((round) => round[index].peakBytes)),
  }));
}
