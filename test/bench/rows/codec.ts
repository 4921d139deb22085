import { faster, rowsOf, show, timeOnly } from "../report.js";

/** A row with no target. */
function besideJsonParse(work: string, { ours, peer }: { ours: number; peer: number }) {
  const ratio = `${(peer / ours).toFixed(2)} times as fast`;
  console.log(`| ${work} | ${show(timeOnly(ours))} | \`JSON.parse\`: ${show(timeOnly(peer))} | ${ratio} | | |`);
}

export const codecRows = {
  codec() {
    const [decode, uncollected, vpn, encode] = ["decode", "uncollected", "vpn", "encode"].map(
      (row) => rowsOf("codec.ts", row)[0],
    );
    faster("decoding 100,000 mixed UPDATEs", timeOnly(decode.cpu.ours), "`JSON.parse`", timeOnly(decode.cpu.peer), 1.5);
    besideJsonParse("the same, by the clock", decode.wall);
    besideJsonParse("the same, with no collection between turns", uncollected.cpu);
    besideJsonParse("decoding 100,000 VPN-IPv4 routes, five to an UPDATE", vpn.cpu);
    faster(
      "encoding 100,000 mixed routes",
      timeOnly(encode.cpu.ours),
      "`JSON.stringify`",
      timeOnly(encode.cpu.peer),
      1,
    );
  },
};
