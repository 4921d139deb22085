import type { Measurement } from "../process.js";
import { folder, print, rowsOf, show, timeOnly, within } from "../report.js";

const WORK = "reflecting 1,000,000";

function beside(work: string, ours: Measurement, name: string, peer: Measurement, most?: number) {
  const [time, memory] = [ours.ms / peer.ms, ours.peakBytes / peer.peakBytes];
  const ratios = `${time.toFixed(2)} times the time, ${memory.toFixed(2)} times the memory`;
  const isMet = most === undefined || Math.max(time, memory) <= most;
  print(work, show(ours), `${name}: ${show(peer)}`, ratios, most ? `${most} or less, each` : "none", isMet);
}

export const speakerRows = {
  reflect() {
    const [{ peer, vpn, mvpn }] = rowsOf("speaker.ts", "bird", folder);
    beside(`${WORK} VPN-IPv4 routes, five to an UPDATE`, vpn, "BIRD 2", peer, 3);
    beside(`${WORK} MCAST-VPN routes, five to an UPDATE`, mvpn, "BIRD 2, with VPN-IPv4", peer, 3);
  },
  gobgpd() {
    const [{ peer, vpn }] = rowsOf("speaker.ts", "gobgpd", folder);
    beside(`${WORK} VPN-IPv4 routes, five to an UPDATE`, vpn, "gobgpd", peer);
  },
  speaker() {
    const [{ whole, tenth }] = rowsOf("speaker.ts", "scaling", folder);
    within(`${WORK} MCAST-VPN routes, one to an UPDATE`, whole, "100,000", timeOnly(tenth.ms), 12, 1536);
  },
};
