// The speaker takes a new configuration in one piece, so its size is what bounds the pause.
import { RestconfError } from "../../restconf/server/errors.js";
import { bgpProtocols, objectsAt } from "../../rib/settings.js";
import type { JsonObject } from "../../yang/data.js";

/** A neighbor costs the speaker about as much time as this much other configuration, however few leaves it has. */
const BYTES_FOR_A_PEER = 512;

interface ConfigSize {
  readonly bytes: number;
  /** Neighbors, peer groups and BGP instances. */
  readonly peers: number;
}

export function sizeOf(config: JsonObject, json: string = JSON.stringify(config)): ConfigSize {
  const counts = bgpProtocols(config).map(
    ({ bgp }) =>
      1 + objectsAt(bgp, "neighbors", "neighbor").length + objectsAt(bgp, "peer-groups", "peer-group").length,
  );
  return { bytes: Buffer.byteLength(json), peers: counts.reduce((sum, count) => sum + count, 0) };
}

/** A configuration that is past the limit already may still be changed, as long as it does not grow. */
export function roomFor({ bytes, peers }: ConfigSize, maxConfigBytes: number): ConfigSize {
  return {
    bytes: Math.max(bytes, maxConfigBytes),
    peers: Math.max(peers, Math.floor(maxConfigBytes / BYTES_FOR_A_PEER)),
  };
}

export function requireRoom(size: ConfigSize, room: ConfigSize): undefined {
  const units = { bytes: "bytes as JSON without its routes", peers: "neighbors, peer groups and BGP instances" };
  for (const measure of ["bytes", "peers"] as const) {
    if (size[measure] <= room[measure]) continue;
    const message = `the configuration would have ${size[measure]} ${units[measure]}; the limit is ${room[measure]}`;
    throw RestconfError.of(413, "too-big", `${message} (see --max-config)`);
  }
}
