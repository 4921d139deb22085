import { isIP } from "node:net";
import { isLoopback } from "../../net/loopback.js";
import { formatIpv6, parseIpv6 } from "../../yang/text.js";

const MAPPED_PREFIX = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff];

/** One spelling for each address. A dual-stack listener reports IPv4 peers in the mapped form, which is undone. */
export function canonicalAddress(text: string): string {
  const [address = "", ...zone] = text.split("%");
  const bytes = parseIpv6(address);
  if (!bytes) return text;
  const isMapped = MAPPED_PREFIX.every((octet, index) => bytes[index] === octet);
  return isMapped ? bytes.subarray(MAPPED_PREFIX.length).join(".") : [formatIpv6(bytes), ...zone].join("%");
}

export interface Endpoints {
  readonly address: string;
  readonly localAddress?: string;
  readonly passive: boolean;
}

/** Why a speaker bound to `host` cannot connect with a neighbor, if it cannot. All addresses are canonical. */
export function whyOutOfReach(host: string, { address, localAddress, passive }: Endpoints): string | undefined {
  // Node would look anything else up as a host name.
  if (isIP(address) === 0) return `${address} is not an IP address to connect to`;
  if (isLoopback(host)) {
    const outside = [address, localAddress].find((each) => each !== undefined && !isLoopback(each));
    if (outside) return `the speaker is bound to loopback (${host}) and ${outside} is not; set --bgp-host to reach it`;
  }
  const source = localAddress ?? (isLoopback(host) || isWildcard(host) ? address : host);
  if (!passive && isIP(source) !== isIP(address)) return `${address} cannot be reached from ${source}`;
  return undefined;
}

/** The address to connect from, or nothing if the system should choose. */
export function sourceAddress(host: string, { address, localAddress }: Endpoints): string | undefined {
  return localAddress ?? (isWildcard(host) || isIP(host) !== isIP(address) ? undefined : host);
}

function isWildcard(address: string): boolean {
  return address === "0.0.0.0" || address === "::";
}
