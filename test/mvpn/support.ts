import * as mvpn from "../../runtime/mvpn/index.js";

const BUILDERS = {
  "intra-as-i-pmsi-a-d": mvpn.intraAsIPmsi,
  "inter-as-i-pmsi-a-d": mvpn.interAsIPmsi,
  "s-pmsi-a-d": mvpn.sPmsi,
  "leaf-a-d": (leaf) => mvpn.leafAd(leaf.answers, leaf),
  "source-active-a-d": mvpn.sourceActive,
  "shared-tree-join": mvpn.sharedTreeJoin,
  "source-tree-join": mvpn.sourceTreeJoin,
};

/** Gives a summary to the builder of its type. */
export const rebuild = (summary) => BUILDERS[summary.type.replace("mldp-", "")](summary);
