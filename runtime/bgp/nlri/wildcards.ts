// A wildcard source or group is a length of zero with no address after it (RFC 6625, section 2).
import { IPV4_SIZE, IPV6_SIZE, isAddressSize } from "../octets/address.js";
import type { Reader } from "../octets/reader.js";
import { ANY, ANY_BIDIR, BIDIR_LENGTH } from "./route-types.js";

/** No padded route has the length of an RFC one. Where both paddings fit, the shorter leaves an originator in ::/96. */
const PADDINGS = [0, IPV6_SIZE, IPV4_SIZE];

/**
 * How many zero octets follow each wildcard of the S-PMSI flow that comes next. Junos is reported to send an address
 * of zeros there, unless `omit-wildcard-address` is set.
 */
export function wildcardPadding(reader: Reader): number {
  const sourceLength = reader.peek();
  if (sourceLength !== 0 && reader.peek(1 + (sourceLength >> 3)) !== 0) return 0;
  return PADDINGS.find((padding) => fitsFlow(reader, padding)) ?? 0;
}

/** Whether a source, a group and an originator fill the route, with this padding. */
function fitsFlow(reader: Reader, padding: number): boolean {
  let ahead = 0;
  for (let field = 0; field < 2; field++) {
    const length = reader.peek(ahead++);
    if (length === 0 && !reader.hasZeros(ahead, padding)) return false;
    ahead += length === 0 ? padding : length >> 3;
  }
  return isAddressSize(reader.left - ahead);
}

export function readWildcard(reader: Reader, label: string, padding: number = 0): typeof ANY | undefined {
  if (reader.peek() !== 0) return undefined;
  reader.note(reader.take(1, label), label, ANY);
  if (padding > 0) {
    reader.tolerate(
      `a wildcard is padded with ${padding} zero octets, which RFC 6625 does not allow; on Junos, set omit-wildcard-address`,
    );
    reader.skip(padding, "zero padding");
  }
  return ANY;
}

export function readWildcardGroup(reader: Reader, padding: number): string | undefined {
  const label = "multicast group";
  if (reader.peek() !== BIDIR_LENGTH || reader.peek(1) !== 0) return readWildcard(reader, label, padding);
  return reader.note(reader.take(2, label), label, ANY_BIDIR);
}
