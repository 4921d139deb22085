// The BGP speakers in a server's OpenConfig tree.
import type { Bgp, Bgp_Neighbors_Neighbor } from "../../../generated/bgp-openconfig-extensions.js";
import { paths } from "../../../generated/paths.js";
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import { referencedName } from "../../yang/dialect.js";

export type NeighborTree = Bgp_Neighbors_Neighbor;

export interface SpeakerTree {
  readonly networkInstance: string;
  /** The id of its RIB too. */
  readonly name: string;
  readonly bgp: Bgp;
}

export const APPLICATION_GROUP = "application-peers";
export const BGP_PROTOCOL = "openconfig-policy-types:BGP";

/** Configuration and state are read apart, since draft URLs cannot give both at once. */
export async function readSpeakers(
  client: RestconfClient,
  content: "config" | "nonconfig",
  options: CallOptions = {},
): Promise<SpeakerTree[]> {
  const root = paths.child("openconfig-network-instance:network-instances");
  const tree = await client.get(root, { ...options, content, lenient: true });
  return (tree?.["network-instance"] ?? []).flatMap(({ name: networkInstance, protocols }) =>
    (protocols?.protocol ?? []).flatMap(({ identifier, name, "bgp-openconfig-extensions:bgp": bgp }) =>
      bgp && identifier === BGP_PROTOCOL ? [{ networkInstance, name, bgp }] : [],
    ),
  );
}

export function neighborsOf({ bgp }: SpeakerTree): readonly NeighborTree[] {
  return bgp.neighbors?.neighbor ?? [];
}

export function isApplicationPeer(neighbor: NeighborTree): boolean {
  return referencedName(neighbor.config?.["peer-group"] ?? "") === APPLICATION_GROUP;
}
