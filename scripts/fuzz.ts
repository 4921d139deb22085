// A long seeded run of the decoder and the capture readers: npm run fuzz -- [--runs N] [--seed N]
import { parseArgs } from "node:util";
import fc from "fast-check";
import { damagedInput, survivesDecoding } from "../test/support/damaged-captures.js";

/** Inputs take about a millisecond each, so one that takes this long has found a loop. */
const SLOW_MILLISECONDS = 5000;

const { values } = parseArgs({
  options: { runs: { type: "string", default: "200000" }, seed: { type: "string", default: "1" } },
});
const [numRuns, seed] = [Number(values.runs), Number(values.seed)];
if (!Number.isInteger(numRuns) || numRuns < 1 || !Number.isInteger(seed)) {
  console.error("--runs and --seed take whole numbers, and --runs at least 1");
  process.exit(2);
}

const property = fc.property(damagedInput, fc.integer({ min: 1, max: 200 }), (input, chunkSize) => {
  const start = performance.now();
  survivesDecoding(input, chunkSize);
  return performance.now() - start < SLOW_MILLISECONDS;
});
fc.assert(property, { numRuns, seed });
console.log(`${numRuns} damaged inputs from seed ${seed} gave only typed results.`);
