// The speaker's part of the configuration, in generated types.
import type {
  Bgp,
  Bgp_Global_AfiSafis_AfiSafi,
  Bgp_Neighbors_Neighbor,
  Bgp_Neighbors_Neighbor_AfiSafis_AfiSafi,
  Bgp_PeerGroups_PeerGroup,
  Bgp_PeerGroups_PeerGroup_AfiSafis_AfiSafi,
} from "../../../generated/bgp-openconfig-extensions.js";
import { type BgpProtocol, bgpProtocols } from "../../rib/settings.js";
import type { JsonObject } from "../../yang/data.js";
import { referencedName } from "../../yang/dialect.js";

export type BgpTree = Bgp;
export type NeighborTree = Bgp_Neighbors_Neighbor;
export type NeighborFamilyTree = Bgp_Neighbors_Neighbor_AfiSafis_AfiSafi;

/** A neighbor or its group: the two have the same settings. */
export type PeerLayer = NeighborTree | Bgp_PeerGroups_PeerGroup;
export type FamilyLayer = NeighborFamilyTree | Bgp_PeerGroups_PeerGroup_AfiSafis_AfiSafi | Bgp_Global_AfiSafis_AfiSafi;

export interface Protocol extends BgpProtocol {
  readonly bgp: BgpTree;
}

/** The BGP speakers of a configuration that has been validated. */
export function protocolsOf(config: JsonObject): Protocol[] {
  return bgpProtocols(config);
}

/** Where a neighbor's settings are looked for, in order. */
export function layersOf(neighbor: NeighborTree, bgp: BgpTree): PeerLayer[] {
  const groups = bgp["peer-groups"]?.["peer-group"] ?? [];
  const reference = neighbor.config?.["peer-group"];
  const name = reference && referencedName(reference);
  return [neighbor, ...groups.filter((group) => group["peer-group-name"] === name)];
}

/** The first value that any layer has. */
export function inherited<Layer, Value>(
  layers: readonly Layer[],
  read: (layer: Layer) => Value | undefined,
): Value | undefined {
  return layers.map(read).find((value) => value !== undefined);
}
