// The path attributes of an UPDATE, with the error handling of RFC 7606.
import { isConfederation, mergeAs4Path } from "../attributes/as-path.js";
import {
  AS_TRANS,
  AttributeCode,
  attributeName,
  isAs4Attribute,
  isMultiprotocol,
  OPTIONAL,
  requiredFlags,
} from "../attributes/codes.js";
import { peAddressSize, peFamilyConflict, peUnicastConflict, tunnelConflict } from "../attributes/conflicts.js";
import { enterSpan, flagsError, readSpan, Span } from "../attributes/frame.js";
import { Reading, readAttribute } from "../attributes/read.js";
import { DecodeError, Handling } from "../errors.js";
import type { AnyNlri } from "../model.js";
import type { Reader } from "../octets/reader.js";
import type { DecodeOptions } from "../options.js";
import { type ErrorList, escalated } from "./error-list.js";

const { LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST, AIGP } = AttributeCode;
/** Every known code is lower, so a set of them fits in one small integer. */
const LOW_CODES = 30;
const INTERNAL_ONLY: readonly number[] = [LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST, AIGP];

/** Messages are read one at a time, and each uses these again: new ones were half of the decoder's garbage. */
const spans: Span[] = [];

/** It holds only until the next one is located. */
export class AttributeList {
  readonly reading: Reading;
  /** How many attributes there are, without repeats and without those that were discarded. */
  count = 0;
  reach: Span | undefined = undefined;
  unreach: Span | undefined = undefined;
  /** A bit for each low code among them. */
  private codes = 0;
  private readonly reader: Reader;
  private readonly errors: ErrorList;
  private readonly external: boolean;

  constructor(reader: Reader, errors: ErrorList, { fourOctetAs, external }: DecodeOptions) {
    this.reading = new Reading(fourOctetAs);
    this.reader = reader;
    this.errors = errors;
    this.external = external === true;
  }

  /** Finds where each attribute lies, up to the reader's end. */
  locate(): void {
    const { reader } = this;
    reader.handling = Handling.badFraming;
    while (reader.left > 0) {
      const start = reader.at;
      const span = (spans[this.count] ??= new Span());
      try {
        readSpan(reader, span);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
        if (start + 1 < reader.end && isMultiprotocol(reader.bytes[start + 1]!)) throw escalated(error);
        return this.errors.add(error);
      }
      this.admit(span);
    }
  }

  /** In the order they came. */
  at(index: number): Span {
    return spans[index]!;
  }

  has(code: number): boolean {
    return code < LOW_CODES ? (this.codes & (1 << code)) !== 0 : this.find(code) !== undefined;
  }

  /** Reads all but the attributes that carry routes. `route` is the first one announced. */
  read(route: AnyNlri | undefined): void {
    const { reading } = this;
    for (let index = 0; index < this.count; index++) {
      const span = spans[index]!;
      if (isMultiprotocol(span.code)) continue;
      if (span.code === AttributeCode.PE_DISTINGUISHER_LABELS) {
        reading.originatorSize = peAddressSize(route ?? {}, reading.attributes);
      }
      if (span.code !== AttributeCode.NEXT_HOP && this.isAcceptable(span)) this.readValue(span);
      else this.skipValue(span);
      // A discarded attribute leaves its place to the next.
      if (spans[index] !== span) index--;
    }
    if (reading.likelyAsSize === 2) this.mergeAs4Attributes();
  }

  /** For attributes that belong to routes of another family, whose rules may differ. */
  skip(): void {
    for (const span of this.all()) if (!isMultiprotocol(span.code)) this.skipValue(span);
  }

  /** Checks that the attributes are complete and fit each other. `routes` are given if there are PE labels. */
  checkAnnouncement(routes: readonly AnyNlri[] | undefined): void {
    const { attributes } = this.reading;
    this.require(AttributeCode.ORIGIN);
    this.require(AttributeCode.AS_PATH);
    if (this.external && attributes["as-path"]?.segments?.some(isConfederation)) {
      const reason = "an external peer sent a confederation segment";
      this.errors.addIn(this.find(AttributeCode.AS_PATH)!, reason, Handling.badAsPath);
    }
    let conflict = this.has(AttributeCode.PMSI_TUNNEL) ? tunnelConflict(attributes) : undefined;
    if (routes !== undefined) {
      conflict ??= peUnicastConflict(attributes);
      for (const route of routes) conflict ??= peFamilyConflict(route, attributes);
    }
    if (conflict !== undefined) this.errors.addIn(this.find(conflict.code)!, conflict.reason, Handling.badValue);
  }

  private all(): Span[] {
    return spans.slice(0, this.count);
  }

  private find(code: number): Span | undefined {
    for (let index = 0; index < this.count; index++) if (spans[index]!.code === code) return spans[index];
    return undefined;
  }

  private admit(span: Span): void {
    const { code } = span;
    if (this.has(code)) {
      if (isMultiprotocol(code)) throw this.errors.errorIn(span, "it appears twice", Handling.malformedList);
      return this.errors.addIn(span, "it appears again; the first one counts", Handling.discardAttribute);
    }
    if (requiredFlags(code) === 0 && (span.flags & OPTIONAL) === 0) {
      throw this.errors.errorIn(span, "it is unknown but not optional", Handling.unknownWellKnown);
    }
    if (isAs4Attribute(code)) this.reading.likelyAsSize = 2;
    else if (code === AttributeCode.MP_REACH_NLRI) this.reach = span;
    else if (code === AttributeCode.MP_UNREACH_NLRI) this.unreach = span;
    if (code < LOW_CODES) this.codes |= 1 << code;
    this.count++;
  }

  private isAcceptable(span: Span): boolean {
    const foreign = this.external && INTERNAL_ONLY.includes(span.code);
    const error = foreign ? "it came from an external peer" : flagsError(span.code, span.flags);
    if (error === undefined) return true;
    if (foreign || isAs4Attribute(span.code) || span.code === AttributeCode.AIGP) this.discard(span, error);
    else this.errors.addIn(span, error, Handling.badFlags);
    return false;
  }

  private readValue(span: Span): void {
    try {
      readAttribute(this.reader, span, this.reading);
    } catch (error) {
      this.errors.add(this.errors.restate(span, error, this.reader.handling));
      this.forget(span);
    }
  }

  private skipValue(span: Span): void {
    enterSpan(this.reader, span);
    this.reader.skip(this.reader.left, "value, not read");
  }

  /** RFC 6793, sections 4.1 and 4.2.3. */
  private mergeAs4Attributes(): void {
    const { attributes, asSize, as4Path, as4Aggregator } = this.reading;
    if (asSize === 4) {
      for (const span of this.all()) if (isAs4Attribute(span.code)) this.discard(span, "AS numbers have four octets");
      return;
    }
    if (attributes.aggregator !== undefined && as4Aggregator !== undefined) {
      if (attributes.aggregator["as-number"] !== AS_TRANS) return;
      attributes.aggregator = as4Aggregator;
    }
    const segments = attributes["as-path"]?.segments;
    if (segments && as4Path) attributes["as-path"] = { segments: mergeAs4Path(segments, as4Path) };
  }

  private require(code: AttributeCode): void {
    if (this.has(code)) return;
    const reason = `routes are announced without ${attributeName(code)}`;
    this.errors.add(new DecodeError(spans[0]!.start, reason, Handling.missingAttribute, Uint8Array.of(code)));
  }

  private discard(span: Span, reason: string): void {
    this.errors.addIn(span, reason, Handling.discardAttribute);
    this.forget(span);
  }

  private forget(span: Span): void {
    if (span.code < LOW_CODES) this.codes &= ~(1 << span.code);
    spans.splice(spans.indexOf(span), 1);
    this.count--;
  }
}
