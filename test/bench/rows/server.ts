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
  stalls() {
    const rows = rowsOf("stalls.ts");
    const delayOf = ({ get, keepalive }) => Math.max(get, keepalive);
    const worst = rows.reduce((a, b) => (delayOf(b) > delayOf(a) ? b : a));
    print(
      `longest delay of a keepalive or a small GET, during ${rows.length} kinds of request at the limits`,
      `${delayOf(worst)} ms`,
      `the request (${worst.name}): ${worst.total} ms`,
      `${(delayOf(worst) / worst.total).toFixed(2)} of its time`,
      "1 s or less",
      delayOf(worst) <= 1000,
    );
  },
};
