// UPDATE messages, with the error handling of RFC 7606.
import { isConfederation, mergeAs4Path } from "../attributes/as-path.js";
import {
  AS_TRANS,
  AttributeCode,
  attributeName,
  describeFlags,
  OPTIONAL,
  OPTIONAL_TRANSITIVE,
  requiredFlags,
} from "../attributes/codes.js";
import {
  type Conflict,
  peAddressSize,
  peFamilyConflict,
  peUnicastConflict,
  tunnelConflict,
} from "../attributes/conflicts.js";
import { enterSpan, readSpan, type Span } from "../attributes/frame.js";
import {
  BAD_FLAGS,
  BAD_FRAMING,
  BAD_OPTIONAL,
  BAD_PATH,
  DISCARD,
  isAs4Attribute,
  MISSING,
  Reading,
  readAttribute,
  setNextHop,
} from "../attributes/read.js";
import { readSafi } from "../capabilities.js";
import { DecodeError, type Verdict, Verdicts } from "../errors.js";
import { familyName, mvpnFamily } from "../families.js";
import { HEADER_SIZE } from "../header.js";
import type { AddressFamily, OtherFamily, Update } from "../messages.js";
import type { AnyRoute, Attributes, Family, MvpnRoute, Withdrawal } from "../model.js";
import type { Reader } from "../octets/reader.js";
import { type DecodeOptions, hasPathIds, STANDARD_MAX_SIZE } from "../options.js";
import { readRoutes, readsWithoutPathIds } from "./routes.js";

const { MP_REACH_NLRI, MP_UNREACH_NLRI, LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST } = AttributeCode;
const INTERNAL_ONLY: readonly number[] = [LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST];
const IPV4_UNICAST: AddressFamily = { afi: 1, safi: 1 };
const DISCARD_ROUTE: Verdict = { ...DISCARD, action: "discard-route" };
const DISABLE: Readonly<Record<Family, Verdict>> = {
  ipv4: { ...DISCARD, action: "disable-family", family: "ipv4" },
  ipv6: { ...DISCARD, action: "disable-family", family: "ipv6" },
};
/** One message can hold thousands of faults that cost its sender nothing. */
const MOST_DISCARDS_LISTED = 256;
const MOST_NOTIFICATION_DATA = STANDARD_MAX_SIZE - HEADER_SIZE - 2;
const NONE: readonly never[] = Object.freeze([]);

/** Reads one UPDATE. */
export class UpdateReader {
  readonly reading: Reading;
  /** The attributes in the order they came, without repeats and without those that were discarded. */
  spans: Span[] = [];
  /** The offset of the next hop's length. */
  nextHopAt = 0;
  private readonly reader: Reader;
  private readonly options: DecodeOptions;
  private reach: Span | undefined = undefined;
  private unreach: Span | undefined = undefined;
  private family: Family | undefined = undefined;
  private withdrawFamily: Family | undefined = undefined;
  private announced: readonly AnyRoute[] = NONE;
  private withdrawn: readonly AnyRoute[] = NONE;
  private otherFamilies: readonly OtherFamily[] = NONE;
  private errors: readonly DecodeError[] = NONE;
  /** The first fault that calls for treat-as-withdraw. */
  private rejection: DecodeError | undefined = undefined;
  /** Whether any family has a route announced, even one that is passed over. */
  private announces = false;
  private endOfRib: Family | undefined = undefined;

  constructor(reader: Reader, options: DecodeOptions) {
    const { fourOctetAs } = options;
    this.reader = reader;
    this.options = options;
    this.reading = new Reading({}, fourOctetAs === undefined ? undefined : fourOctetAs ? 4 : 2);
  }

  read(): Update {
    this.readSections();
    if (this.reach !== undefined) this.readMultiprotocol(this.reach);
    if (this.unreach !== undefined) this.readMultiprotocol(this.unreach);
    if (this.family === undefined && this.otherFamilies.length > 0) this.passOverAttributes();
    else this.readAttributes();
    if (this.announced.length > 0 && this.rejection === undefined) this.checkAnnouncement();
    // With nothing to withdraw, there is no telling that the message was understood (RFC 7606, section 5.2).
    if (this.rejection !== undefined && !this.announces) throw escalated(this.rejection);
    return this.result();
  }

  private result(): Update {
    const accepted = this.rejection === undefined;
    if (accepted) for (const route of this.announced) route.attributes = this.reading.attributes as Attributes;
    return {
      type: "update",
      family: this.family,
      announce: accepted ? (this.announced as readonly MvpnRoute[]) : NONE,
      rejected: accepted ? NONE : (this.announced as readonly Withdrawal[]),
      withdrawFamily: this.withdrawFamily,
      withdraw: this.withdrawn as readonly Withdrawal[],
      endOfRib: this.endOfRib,
      otherFamilies: this.otherFamilies,
      errors: this.errors,
    };
  }

  private readSections(): void {
    const { reader } = this;
    const messageEnd = reader.end;
    reader.verdict = Verdicts.malformedList;
    const withdrawnLength = reader.u16("withdrawn routes length");
    reader.skip(withdrawnLength, "IPv4 unicast withdrawals");
    const attributesLength = reader.u16("path attributes length");
    reader.narrow(attributesLength, "the list of attributes");
    const attributesEnd = reader.end;
    this.findAttributes();
    reader.at = attributesEnd;
    reader.end = messageEnd;
    this.announces = reader.left > 0;
    reader.skip(reader.left, "IPv4 unicast routes");
    const hasRoutes = this.announces || withdrawnLength > 0;
    if (hasRoutes || attributesLength === 0) this.passOver(IPV4_UNICAST, !hasRoutes);
  }

  private findAttributes(): void {
    const { reader } = this;
    reader.verdict = BAD_FRAMING;
    while (reader.left > 0) {
      const carriesRoutes = isMultiprotocol(reader.peek(1));
      let span: Span;
      try {
        span = readSpan(reader);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
        if (carriesRoutes) throw escalated(error);
        return this.record(error);
      }
      this.admit(span);
    }
  }

  private admit(span: Span): void {
    const { code } = span;
    if (this.find(code) !== undefined) {
      if (isMultiprotocol(code)) throw this.fault(span, "it appears twice", Verdicts.malformedList);
      return this.report(span, "it appears again; the first one counts", DISCARD);
    }
    if (requiredFlags(code) === 0 && (span.flags & OPTIONAL) === 0) {
      throw this.fault(span, "it is unknown but not optional", Verdicts.unknownWellKnown);
    }
    if (code === MP_REACH_NLRI) this.reach = span;
    else if (code === MP_UNREACH_NLRI) this.unreach = span;
    else if (isAs4Attribute(code)) this.reading.likelyAsSize = 2;
    this.spans.push(span);
  }

  private find(code: number): Span | undefined {
    for (const span of this.spans) if (span.code === code) return span;
    return undefined;
  }

  private readMultiprotocol(span: Span): void {
    const { reader } = this;
    enterSpan(reader, span);
    reader.verdict = Verdicts.badOptionalAttribute;
    try {
      const numbers = readSafi(reader, reader.u16("AFI"));
      const family = mvpnFamily(numbers);
      if (family === undefined) return this.passOverRoutes(span, numbers);
      // Disabling one family would lose what the message says of the other.
      if (!this.mixesFamilies()) reader.verdict = DISABLE[family];
      if (hasWrongFlags(span)) reader.fail(flagsReason(span), span.start);
      if (span === this.reach) this.readReach(family);
      else this.readUnreach(family);
    } catch (error) {
      throw this.restate(span, error);
    }
  }

  private mixesFamilies(): boolean {
    const { reach, unreach, reader } = this;
    if (reach === undefined || unreach === undefined) return false;
    return reader.bytes[reach.valueStart + 1] !== reader.bytes[unreach.valueStart + 1];
  }

  private readReach(family: Family): void {
    const { reader } = this;
    this.family = family;
    this.nextHopAt = reader.at;
    const size = reader.u8("next hop length");
    setNextHop(this.reading.attributes, reader.address(size, "next hop"), size);
    reader.skip(1, "reserved");
    this.announces ||= reader.left > 0;
    this.announced = this.readRouteList(family, true);
  }

  private readUnreach(family: Family): void {
    if (this.reader.left === 0 && this.reach === undefined) this.endOfRib = family;
    this.withdrawFamily = family;
    this.withdrawn = this.readRouteList(family, false);
  }

  private readRouteList(family: Family, announced: boolean): AnyRoute[] {
    const { reader, options } = this;
    const pathIds = hasPathIds(options, family) && !(options.dialect === "odl" && readsWithoutPathIds(reader));
    const discard = (offset: number, reason: string): void => {
      if (this.errors.length < MOST_DISCARDS_LISTED) this.record(new DecodeError(offset, reason, DISCARD_ROUTE));
    };
    return readRoutes(reader, { announced, pathIds, discard });
  }

  private passOverRoutes(span: Span, family: AddressFamily): void {
    const { reader } = this;
    this.announces ||= span === this.reach;
    this.passOver(family, reader.left === 0 && this.reach === undefined);
    reader.skip(reader.left, "routes of another family");
  }

  private passOver({ afi, safi }: AddressFamily, endOfRib: boolean): void {
    if (this.otherFamilies.some((other) => other.afi === afi && other.safi === safi)) return;
    this.otherFamilies = [...this.otherFamilies, { afi, safi, name: familyName({ afi, safi }), endOfRib }];
  }

  /** The attributes belong to routes of another family, whose rules may differ. */
  private passOverAttributes(): void {
    for (const span of this.spans) if (!isMultiprotocol(span.code)) this.skipValue(span);
  }

  private skipValue(span: Span): void {
    enterSpan(this.reader, span);
    this.reader.skip(this.reader.left, "value, not read");
  }

  private readAttributes(): void {
    const { reading } = this;
    for (const span of this.spans) {
      if (isMultiprotocol(span.code)) continue;
      if (span.code === AttributeCode.NEXT_HOP) this.skipValue(span);
      else if (this.isAcceptable(span)) this.readValue(span);
    }
    if (reading.likelyAsSize === 2) this.mergeAs4Attributes();
  }

  private isAcceptable(span: Span): boolean {
    if (this.options.external && INTERNAL_ONLY.includes(span.code)) {
      this.drop(span, "it came from an external peer");
    } else if (!hasWrongFlags(span)) {
      return true;
    } else if (isAs4Attribute(span.code) || span.code === AttributeCode.AIGP) {
      this.drop(span, flagsReason(span));
    } else {
      this.report(span, flagsReason(span), BAD_FLAGS);
    }
    this.skipValue(span);
    return false;
  }

  private readValue(span: Span): void {
    const { reading } = this;
    if (span.code === AttributeCode.PE_DISTINGUISHER_LABELS) {
      reading.originatorSize = peAddressSize(this.announced[0] ?? {}, reading.attributes);
    }
    try {
      readAttribute(this.reader, span, reading);
    } catch (error) {
      this.record(this.restate(span, error));
      this.forget(span);
    }
  }

  /** RFC 6793, sections 4.1 and 4.2.3. */
  private mergeAs4Attributes(): void {
    const { attributes, asSize, as4Path, as4Aggregator } = this.reading;
    if (asSize === 4) {
      for (const span of this.spans) if (isAs4Attribute(span.code)) this.drop(span, "AS numbers have four octets here");
      return;
    }
    if (attributes.aggregator !== undefined && as4Aggregator !== undefined) {
      if (attributes.aggregator["as-number"] !== AS_TRANS) return;
      attributes.aggregator = as4Aggregator;
    }
    const segments = attributes["as-path"]?.segments;
    if (segments && as4Path) attributes["as-path"] = { segments: mergeAs4Path(segments, as4Path) };
  }

  private checkAnnouncement(): void {
    const { attributes } = this.reading;
    this.require(AttributeCode.ORIGIN);
    this.require(AttributeCode.AS_PATH);
    if (this.options.external && attributes["as-path"]?.segments?.some(isConfederation)) {
      this.report(this.find(AttributeCode.AS_PATH)!, "an external peer sent a confederation segment", BAD_PATH);
    }
    let conflict: Conflict | undefined = tunnelConflict(attributes) ?? peUnicastConflict(attributes);
    for (const route of this.announced) conflict ??= peFamilyConflict(route, attributes);
    if (conflict !== undefined) this.report(this.find(conflict.code)!, conflict.reason, BAD_OPTIONAL);
  }

  private require(code: AttributeCode): void {
    if (this.find(code) !== undefined) return;
    const reason = `routes are announced without ${attributeName(code)}`;
    this.record(new DecodeError(this.spans[0]!.start, reason, MISSING, Uint8Array.of(code)));
  }

  private drop(span: Span, reason: string): void {
    this.report(span, reason, DISCARD);
    this.forget(span);
  }

  private forget(span: Span): void {
    this.spans = this.spans.filter((other) => other !== span);
  }

  private report(span: Span, reason: string, verdict: Verdict): void {
    if (verdict !== DISCARD || this.errors.length < MOST_DISCARDS_LISTED)
      this.record(this.fault(span, reason, verdict));
  }

  private record(error: DecodeError): void {
    this.errors = [...this.errors, error];
    if (error.action === "treat-as-withdraw") this.rejection ??= error;
  }

  /** The reader's error, with the attribute that it is in. */
  private restate(span: Span, error: unknown): DecodeError {
    if (!(error instanceof DecodeError)) throw error;
    return this.fault(span, error.reason, this.reader.verdict, error.offset);
  }

  private fault(span: Span, reason: string, verdict: Verdict, offset: number = span.start): DecodeError {
    const end = Math.min(span.end, span.start + MOST_NOTIFICATION_DATA);
    const attribute = new Uint8Array(this.reader.bytes.subarray(span.start, end));
    return new DecodeError(offset, `${attributeName(span.code)}: ${reason}`, verdict, attribute);
  }
}

export function isMultiprotocol(code: number): boolean {
  return code === MP_REACH_NLRI || code === MP_UNREACH_NLRI;
}

function hasWrongFlags({ code, flags }: Span): boolean {
  return requiredFlags(code) !== 0 && (flags & OPTIONAL_TRANSITIVE) !== requiredFlags(code);
}

function flagsReason({ code, flags }: Span): string {
  return `it is flagged ${describeFlags(flags)}, not ${describeFlags(requiredFlags(code))}`;
}

function escalated({ offset, reason, notification }: DecodeError): DecodeError {
  const { code, subcode, data } = notification;
  return new DecodeError(offset, reason, { action: "reset-session", code, subcode }, data);
}
