export const AttributeCode = {
  ORIGIN: 1,
  AS_PATH: 2,
  NEXT_HOP: 3,
  MULTI_EXIT_DISC: 4,
  LOCAL_PREF: 5,
  ATOMIC_AGGREGATE: 6,
  AGGREGATOR: 7,
  COMMUNITIES: 8,
  ORIGINATOR_ID: 9,
  CLUSTER_LIST: 10,
  MP_REACH_NLRI: 14,
  MP_UNREACH_NLRI: 15,
  EXTENDED_COMMUNITIES: 16,
  AS4_PATH: 17,
  AS4_AGGREGATOR: 18,
  PMSI_TUNNEL: 22,
  IPV6_EXTENDED_COMMUNITIES: 25,
  AIGP: 26,
  PE_DISTINGUISHER_LABELS: 27,
} as const;

export type AttributeCode = (typeof AttributeCode)[keyof typeof AttributeCode];

/** Stands in for an AS number that needs four octets (RFC 6793). */
export const AS_TRANS = 23456;

export const OPTIONAL = 0x80;
export const TRANSITIVE = 0x40;
export const PARTIAL = 0x20;
export const EXTENDED_LENGTH = 0x10;
/** Zero when sent, and ignored when received (RFC 4271, section 4.3). */
export const UNUSED_FLAGS = 0x0f;
export const OPTIONAL_TRANSITIVE = OPTIONAL | TRANSITIVE;

const { ORIGIN, AS_PATH, NEXT_HOP, LOCAL_PREF, ATOMIC_AGGREGATE } = AttributeCode;
const { MULTI_EXIT_DISC, ORIGINATOR_ID, CLUSTER_LIST, MP_REACH_NLRI, MP_UNREACH_NLRI, AIGP } = AttributeCode;
const WELL_KNOWN: readonly number[] = [ORIGIN, AS_PATH, NEXT_HOP, LOCAL_PREF, ATOMIC_AGGREGATE];
const LOCAL: readonly number[] = [MULTI_EXIT_DISC, ORIGINATOR_ID, CLUSTER_LIST, MP_REACH_NLRI, MP_UNREACH_NLRI, AIGP];

const NAMES = new Map<number, string>(Object.entries(AttributeCode).map(([name, code]) => [code, name]));
const FLAGS = Uint8Array.from({ length: 256 }, (_, code) => {
  if (!NAMES.has(code)) return 0;
  return WELL_KNOWN.includes(code) ? TRANSITIVE : LOCAL.includes(code) ? OPTIONAL : OPTIONAL_TRANSITIVE;
});

/** The Optional and Transitive flags that a known attribute must have; 0 for any other. */
export function requiredFlags(code: number): number {
  return FLAGS[code] ?? 0;
}

export function attributeName(code: number): string {
  return NAMES.get(code) ?? `attribute ${code}`;
}

/** Whether the attribute carries routes. */
export function isMultiprotocol(code: number): boolean {
  return code === MP_REACH_NLRI || code === MP_UNREACH_NLRI;
}

export function isAs4Attribute(code: number): boolean {
  return code === AttributeCode.AS4_PATH || code === AttributeCode.AS4_AGGREGATOR;
}

export function isMvpnAttribute(code: number): boolean {
  return code === AttributeCode.PMSI_TUNNEL || code === AttributeCode.PE_DISTINGUISHER_LABELS;
}

export function describeFlags(flags: number): string {
  const kind = `${flags & OPTIONAL ? "optional" : "well-known"} ${flags & TRANSITIVE ? "" : "non-"}transitive`;
  return flags & PARTIAL ? `${kind} partial` : kind;
}
