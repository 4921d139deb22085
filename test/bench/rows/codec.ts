import { faster, rowsOf, show, timeOnly } from "../report.js";

/** A row with no target. */
function beside(work: string, name: string, { ours, peer }: { ours: number; peer: number }) {
  const ratio = `${(peer / ours).toFixed(2)} times as fast`;
  console.log(`| ${work} | ${show(timeOnly(ours))} | ${name}: ${show(timeOnly(peer))} | ${ratio} | | |`);
}

export const codecRows = {
  codec() {
    const [parse, stringify] = ["`JSON.parse`", "`JSON.stringify`"];
    const [decode, uncollected, vpn, encode, encodeMixed] = [
      "decode",
      "uncollected",
      "vpn",
      "encode",
      "encodeMixed",
    ].map((row) => rowsOf("codec.ts", row)[0]);
    faster("decoding 100,000 mixed UPDATEs", timeOnly(decode.cpu.ours), parse, timeOnly(decode.cpu.peer), 1.5);
    beside("the same, by the clock", parse, decode.wall);
    beside("the same, with no collection between turns", parse, uncollected.cpu);
    beside("decoding 100,000 VPN-IPv4 routes, five to an UPDATE", parse, vpn.cpu);
    faster("encoding 100,000 plain routes", timeOnly(encode.cpu.ours), stringify, timeOnly(encode.cpu.peer), 1);
    beside("encoding 100,000 mixed routes", stringify, encodeMixed.cpu);
  },
};
