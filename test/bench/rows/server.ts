import { print, rowsOf } from "../report.js";

export const serverRows = {
  posts() {
    const [{ ours, peer }] = rowsOf("posts.ts");
    const [full, empty] = [ours, peer].map((rate) => `${Math.round(rate)} a second`);
    const ratio = `${(ours / peer).toFixed(2)} of the rate`;
    print(
      "durable POSTs into a table of 100,000",
      full,
      `an empty table: ${empty}`,
      ratio,
      "0.8 or more",
      ours / peer >= 0.8,
    );
  },
};
