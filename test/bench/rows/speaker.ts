import { rowsOf, timeOnly, within } from "../report.js";

export const speakerRows = {
  speaker() {
    const [{ ours, peer, peakBytes }] = rowsOf("speaker.ts");
    within("reflecting 1,000,000 routes", { ms: ours, peakBytes }, "100,000", timeOnly(peer), 12, 1536);
  },
};
