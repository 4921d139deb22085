import { formatIpv6, parseIpv6 } from "../yang/text.js";

const IPV4_LOOPBACK = /^127(?:\.(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}$/;
const IPV6_LOOPBACK = /^::(?:1|ffff:7f\w\w:\w+)$/;

/** Whether the text is an address of 127/8, in either form, or ::1. A name never is. */
export function isLoopback(text: string): boolean {
  const bytes = parseIpv6(text);
  return bytes ? IPV6_LOOPBACK.test(formatIpv6(bytes)) : IPV4_LOOPBACK.test(text);
}
