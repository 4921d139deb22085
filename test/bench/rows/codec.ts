import { faster, rowsOf, show, timeOnly } from "../report.js";

/** A row with no target. */
function besideJsonParse(work: string, { ours, peer }: { ours: number; peer: number }) {
  const ratio = `${(peer / ours).toFixed(2)} times as fast`;
  console.log(`| ${work} | ${show(timeOnly(ours))} | \`JSON.parse\`: ${show(timeOnly(peer))} | ${ratio} | | |`);
}

export const codecRows = {
  codec() {
    const [decode, uncollected, reflected, encode] = ["decode", "uncollected", "reflected", "encode"].map(
      (row) => rowsOf("codec.ts", row)[0],
    );
    faster("decoding 100,000 UPDATEs", timeOnly(decode.cpu.ours), "`JSON.parse`", timeOnly(decode.cpu.peer), 2);
    besideJsonParse("the same, by the clock", decode.wall);
    besideJsonParse("the same, with no collection between turns", uncollected.cpu);
    besideJsonParse("the same routes from a reflector", reflected.cpu);
    faster("encoding 100,000 routes", timeOnly(encode.cpu.ours), "`JSON.stringify`", timeOnly(encode.cpu.peer), 1);
  },
};
