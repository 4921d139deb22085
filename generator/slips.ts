// The breaches of YANG that are tolerated unless compiling strictly, because their meaning is clear.
import type { Located } from "./model-error.js";

export interface Slip {
  /** Names the breach in a summary and in docs/models.md. */
  readonly form: string;
  readonly rule: string;
  /** See `ModelWarning`. */
  readonly kind: "harmless" | "slip" | "broken-rule";
  /** What is done about it. With none, the module means just what it says. */
  readonly outcome?: string;
  /** Left out for a slip that is tolerated as kin to one that was seen. */
  readonly seenIn?: string;
}

const rfc7950 = (section: string): string => `RFC 7950 section ${section}`;

export const SLIPS = {
  misencodedNote: {
    form: "documentation that is not UTF-8",
    rule: rfc7950("6"),
    kind: "harmless",
    outcome: "such bytes are replaced",
  },
  unknownEscape: {
    form: "unknown escapes in YANG 1.0",
    rule: rfc7950("6.1.3"),
    kind: "slip",
    outcome: "the backslash is kept",
    seenIn: "OpenDaylight, OpenConfig, Cisco IOS XR 6 and NX-OS, ietf-ipfix-psamp",
  },
  strayNote: {
    form: "misplaced or repeated statements that say nothing new",
    rule: rfc7950("14"),
    kind: "harmless",
    outcome: "it is ignored",
  },
  looseArgument: {
    form: "arguments with spaces around them",
    rule: rfc7950("14"),
    kind: "slip",
    outcome: "it is read as meant",
    seenIn: "SONiC",
  },
  impossibleDate: { form: "revisions that are no date", rule: rfc7950("7.1.9"), kind: "harmless" },
  submoduleRevision: {
    form: "includes of a revision that is not there",
    rule: rfc7950("7.1.6"),
    kind: "slip",
    outcome: "the newest is taken",
  },
  laterStatement: {
    form: "YANG 1.1 statements in YANG 1.0",
    rule: rfc7950("1.1"),
    kind: "harmless",
  },
  unknownExtension: {
    form: "unknown extensions",
    rule: rfc7950("7.19"),
    kind: "harmless",
    outcome: "the statement is ignored",
    seenIn: "Cisco IOS XR 6",
  },
  hiddenDefinition: {
    form: "definitions that hide another",
    rule: rfc7950("6.2.1"),
    kind: "harmless",
    outcome: "the nearest is taken",
  },
  deprecatedReference: {
    form: "references to deprecated definitions",
    rule: rfc7950("7.21.2"),
    kind: "harmless",
  },
  branchName: {
    form: "choices and cases with a name that is taken",
    rule: rfc7950("6.2.1"),
    kind: "harmless",
    outcome: "a second choice or case of that name is numbered",
    seenIn: "FRR",
  },
  namesakeInCases: {
    form: "the same node in two cases",
    rule: rfc7950("6.2.1"),
    kind: "slip",
    outcome: "they become one optional node beside the choice",
    seenIn: "older OpenDaylight releases",
  },
  repeatedUses: {
    form: "groupings that are used twice in one place",
    rule: rfc7950("6.2.1"),
    kind: "slip",
    outcome: "the first use is taken",
  },
  unusedGrouping: {
    form: "errors in the tree of a grouping that nothing uses",
    rule: rfc7950("7.12"),
    kind: "harmless",
    outcome: "the grouping is ignored",
  },
  looseTarget: {
    form: "targets whose path leaves out a choice, a case or a prefix",
    rule: rfc7950("6.5"),
    kind: "slip",
    outcome: "the only node that fits is taken",
  },
  keylessList: {
    form: "lists without a key",
    rule: rfc7950("7.8.2"),
    kind: "harmless",
    seenIn: "OpenDaylight, Cisco IOS XR 6",
  },
  keylessAncestor: {
    form: "actions and notifications in lists without a key",
    rule: rfc7950("7.15"),
    kind: "harmless",
  },
  conditionalKey: {
    form: "keys that are conditional, state or not supported",
    rule: "RFC 7950 sections 7.8.2, 7.20.2 and 7.21.5",
    kind: "slip",
    outcome: "the key stays as its list is",
    seenIn: "OpenConfig in Cisco IOS XE",
  },
  brokenUnique: {
    form: "unique statements that name no fitting leaf",
    rule: rfc7950("7.8.3"),
    kind: "broken-rule",
    outcome: "it is not checked",
  },
  configInState: { form: "configuration inside state", rule: rfc7950("7.21.1"), kind: "slip", outcome: "it is state" },
  mandatoryAugment: { form: "augments that add a mandatory node", rule: rfc7950("7.17"), kind: "harmless" },
  yangDataContent: {
    form: "yang-data that is no container",
    rule: "RFC 8040 section 8",
    kind: "slip",
    outcome: "it is left out",
  },
  strayRestriction: {
    form: "restrictions that do not apply",
    rule: "RFC 7950 sections 7.13.2 and 9",
    kind: "broken-rule",
    outcome: "it is ignored",
    seenIn: "Cisco IOS XR 6",
  },
  looseRange: {
    form: "ranges that overlap or exceed a built-in type",
    rule: rfc7950("9.2.4"),
    kind: "slip",
    outcome: "it allows the values that it names and the type has",
  },
  anchoredPattern: {
    form: "patterns with anchors in YANG 1.0",
    rule: rfc7950("9.4.5"),
    kind: "slip",
    outcome: "they are read as anchors",
    seenIn: "OpenConfig",
  },
  brokenPattern: {
    form: "patterns that do not compile",
    rule: rfc7950("9.4.5"),
    kind: "broken-rule",
    outcome: "it is not checked",
    seenIn: "OpenDaylight, Cisco NX-OS",
  },
  repeatedEnum: {
    form: "enums and bits that are defined twice",
    rule: rfc7950("9.6.4"),
    kind: "harmless",
    outcome: "the first is taken",
  },
  enumValue: { form: "enums and bits whose numbers clash", rule: rfc7950("9.6.4.2"), kind: "harmless" },
  unfitDefault: {
    form: "defaults that do not fit",
    rule: "RFC 7950 sections 7.6.4 and 7.9.3",
    kind: "slip",
    outcome: "it is ignored",
    seenIn: "OpenDaylight",
  },
  idleDefault: {
    form: "defaults that cannot apply",
    rule: "RFC 7950 sections 7.6.4 and 7.7.4",
    kind: "slip",
    outcome: "the default is ignored",
    seenIn: "OpenDaylight",
  },
  conditionalDefault: { form: "defaults that depend on a feature", rule: rfc7950("7.6.4"), kind: "harmless" },
  pathPrefixes: {
    form: "leafref paths with missing or wrong prefixes",
    rule: rfc7950("6.4.1"),
    kind: "slip",
    outcome: "each name is read as the node that has it",
    seenIn: "OpenDaylight, OpenROADM 7.1 and 13.1",
  },
  nonKeyPredicate: { form: "leafref predicates on a leaf that is no key", rule: rfc7950("9.9.2"), kind: "harmless" },
  leafrefToState: {
    form: "leafrefs from configuration to state",
    rule: rfc7950("9.9"),
    kind: "slip",
    outcome: "only the value's type is checked",
    seenIn: "TAPI in TransportPCE",
  },
  removedTarget: {
    form: "leafrefs whose target was removed",
    rule: rfc7950("9.9"),
    kind: "slip",
    outcome: "only the value's type is checked",
    seenIn: "Cisco IOS XR, Arista EOS",
  },
  danglingLeafref: {
    form: "leafrefs of a grouping or typedef that have no target",
    rule: rfc7950("9.9.2"),
    kind: "broken-rule",
    outcome: "the value is not checked",
    seenIn: "early OpenConfig",
  },
  unreadableRule: {
    form: "when and must that are no valid XPath",
    rule: rfc7950("6.4"),
    kind: "broken-rule",
    outcome: "it is not checked",
  },
  unknownIdentity: {
    form: "when that names an unknown identity",
    rule: rfc7950("9.10.3"),
    kind: "broken-rule",
    outcome: "the condition is not checked",
    seenIn: "OpenDaylight, OpenConfig, Cisco IOS XE, ietf-l2vpn-ntw",
  },
  circularWhen: {
    form: "when that depends on itself",
    rule: rfc7950("7.21.5"),
    kind: "broken-rule",
    outcome: "it refuses no data",
  },
  deviateVerb: {
    form: "deviations that add what is there or replace what is not",
    rule: rfc7950("7.20.3.2"),
    kind: "slip",
    outcome: "it is applied all the same",
    seenIn: "Cisco IOS XE",
  },
  idleDelete: {
    form: "deviations that delete what is not there",
    rule: rfc7950("7.20.3.2"),
    kind: "slip",
    outcome: "it is ignored",
  },
} as const satisfies Record<string, Slip>;

export type SlipName = keyof typeof SLIPS;

/** Something wrong that is found before it is known whether the run is strict. With no `slip` it is an error. */
export interface Breach {
  readonly place: Located;
  readonly text: string;
  readonly slip?: SlipName;
}
