import type { Bgp, Bgp_Neighbors_Neighbor$steps, Bgp$steps } from "../../../generated/bgp-openconfig-extensions.js";
import { paths } from "../../../generated/paths.js";
import type { PathBuilder } from "../../codegen/path.js";
import { BGP_PROTOCOL, type NeighborTree, type SpeakerTree } from "../tables/speakers.js";

type SpeakerName = Omit<SpeakerTree, "bgp">;

export type NeighborPath = PathBuilder<NeighborTree, "config", Bgp_Neighbors_Neighbor$steps>;

export function speakerPath({ networkInstance, name }: SpeakerName): PathBuilder<Bgp, "config", Bgp$steps> {
  return paths
    .child("openconfig-network-instance:network-instances")
    .child("network-instance", { name: networkInstance })
    .child("protocols")
    .child("protocol", { identifier: BGP_PROTOCOL, name })
    .child("bgp-openconfig-extensions:bgp");
}

export function neighborPath(speaker: SpeakerName, address: string): NeighborPath {
  return speakerPath(speaker).child("neighbors").child("neighbor", { "neighbor-address": address });
}
