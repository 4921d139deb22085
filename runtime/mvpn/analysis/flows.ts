// The flows of one customer family, while they are being worked out.
import { append, upsert } from "./collections.js";
import { flowKey, type InferredVpn, type Vrf } from "./network.js";
import type { SeenRoute } from "./seen-routes.js";

export type JoinRoute = SeenRoute<"shared-tree-join" | "source-tree-join">;

/** How a join finds its upstream PE. */
export type Delivery =
  | "route-import" // its target is a VRF Route Import that was seen
  | "member" // its target names a member, and there are no VPN-IP routes to say more
  | "vpn-target" // it has the VPN's own target, so every member imports it
  | "inter-as" // it goes to a border router
  | "unmatched";

export interface Join {
  readonly route: JoinRoute;
  readonly receiver: string;
  /** The receiver is a reflector or border router that stands for PEs that cannot be seen. */
  readonly isProxy: boolean;
  readonly delivery: Delivery;
}

export interface FlowKey {
  readonly vpn: InferredVpn;
  readonly upstream: Vrf | undefined;
  /** The source, or the rendezvous point of a shared tree. */
  readonly root: string;
  readonly group: string;
  readonly isSharedTree: boolean;
}

export interface FlowDraft extends FlowKey {
  readonly id: string;
  readonly source: string;
  readonly joins: Join[];
}

export function formatFlow({ source, group }: { readonly source: string; readonly group: string }): string {
  return `(${source}, ${group})`;
}

export class Flows {
  private readonly byId = new Map<string, FlowDraft>();
  private readonly byAddresses = new Map<string, FlowDraft[]>();

  [Symbol.iterator](): Iterator<FlowDraft> {
    return this.byId.values();
  }

  /** The flow, which is added if it is new. */
  get(key: FlowKey): FlowDraft {
    const { vpn, upstream, root, group, isSharedTree } = key;
    const id = `${vpn.id}/${isSharedTree ? "*@" : ""}${root}/${group}${upstream ? `/${upstream.address}/${upstream.rd}` : ""}`;
    return upsert(this.byId, id, () => {
      const flow = { vpn, upstream, root, group, isSharedTree, id, source: isSharedTree ? "*" : root, joins: [] };
      append(this.byAddresses, `${vpn.id} ${flowKey(flow.source, group)}`, flow);
      return flow;
    });
  }

  has(vpn: InferredVpn, source: string, group: string): boolean {
    return this.byAddresses.has(`${vpn.id} ${flowKey(source, group)}`);
  }
}
