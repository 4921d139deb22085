import { AS_TRANS } from "../../bgp/attributes/codes.js";
import { addressFamily } from "../../bgp/families.js";
import type { Capability, Open } from "../../bgp/messages.js";
import type { RouteFamily } from "../../bgp/model.js";

export interface FamilySettings {
  readonly family: RouteFamily;
  readonly receivesPaths: boolean;
  /** How many paths of a destination to send under ADD-PATH, which is not offered if this is left out. */
  readonly sendMax?: number;
}

interface OpenSettings {
  readonly localAs: number;
  readonly routerId: string;
  readonly holdTime: number;
  readonly families: readonly FamilySettings[];
  readonly helpsRestarts: boolean;
}

/** It names no family: we keep the routes of a peer that restarts, and do not ask the same of it. */
const RESTART_HELPER: Capability = {
  type: "graceful-restart",
  restarting: false,
  notification: false,
  restartTime: 0,
  families: [],
};

export function buildOpen({ localAs, routerId, holdTime, families, helpsRestarts }: OpenSettings): Open {
  const capabilities: Capability[] = [
    ...families.map(({ family }): Capability => ({ type: "multiprotocol", ...addressFamily(family) })),
    { type: "route-refresh" },
    { type: "extended-message" },
    { type: "four-octet-as", as: localAs },
  ];
  const pathFamilies = families
    .map((each) => ({ ...addressFamily(each.family), receive: each.receivesPaths, send: each.sendMax !== undefined }))
    .filter(({ receive, send }) => receive || send);
  if (pathFamilies.length > 0) capabilities.push({ type: "add-path", families: pathFamilies });
  if (helpsRestarts) capabilities.push(RESTART_HELPER);
  return { type: "open", myAs: localAs > 0xffff ? AS_TRANS : localAs, holdTime, identifier: routerId, capabilities };
}
