import { AttributeCode, TRANSITIVE } from "../attributes/codes.js";
import { enterSpan, flagsFault, type Span } from "../attributes/frame.js";
import { readNextHop } from "../attributes/read.js";
import { type Verdict, Verdicts } from "../errors.js";
import { familyName, mvpnFamily, readSafi } from "../families.js";
import type { AddressFamily, OtherFamily, Update } from "../messages.js";
import type { AnyRoute, Attributes, Family, MvpnRoute, Withdrawal } from "../model.js";
import { Reader } from "../octets/reader.js";
import { type DecodeOptions, hasPathIds, isOdl } from "../options.js";
import { AttributeList } from "./attribute-list.js";
import { escalated, Faults } from "./faults.js";
import { readRoutes, readsWithoutPathIds } from "./routes.js";

const IPV4_UNICAST: AddressFamily = { afi: 1, safi: 1 };
const DISABLE: Readonly<Record<Family, Verdict>> = {
  ipv4: { ...Verdicts.badOptionalAttribute, action: "disable-family", family: "ipv4" },
  ipv6: { ...Verdicts.badOptionalAttribute, action: "disable-family", family: "ipv6" },
};

/** Reads one UPDATE. */
export class UpdateReader {
  /**
   * Never used. With no reader alive, each full garbage collection makes V8 forget the shapes of these classes and
   * throw away the decoder's optimised code, which costs up to half of its speed.
   */
  static readonly specimen = new UpdateReader(new Reader(new Uint8Array(0), 0, Verdicts.badLength, {}), {});

  readonly attributes: AttributeList;
  /** The offset of the next hop's length. */
  nextHopAt = 0;
  private readonly reader: Reader;
  private readonly options: DecodeOptions;
  private readonly faults: Faults;
  private reach: Span | undefined = undefined;
  private unreach: Span | undefined = undefined;
  private family: Family | undefined = undefined;
  private withdrawFamily: Family | undefined = undefined;
  private endOfRib: Family | undefined = undefined;
  private announced: readonly AnyRoute[] = [];
  private withdrawn: readonly AnyRoute[] = [];
  private otherFamilies: readonly OtherFamily[] = [];
  /** Whether any family has a route announced, even one that is passed over. */
  private announces = false;

  constructor(reader: Reader, options: DecodeOptions) {
    this.reader = reader;
    this.options = options;
    this.faults = new Faults(reader.bytes);
    this.attributes = new AttributeList(reader, this.faults, options);
  }

  /** Old routers flag the attributes that carry routes transitive, so by default that flag is not checked there. */
  read(ignoredFlags: number = this.reader.strict ? 0 : TRANSITIVE): Update {
    const { attributes, faults } = this;
    this.readSections();
    this.reach = attributes.find(AttributeCode.MP_REACH_NLRI);
    this.unreach = attributes.find(AttributeCode.MP_UNREACH_NLRI);
    if (this.reach !== undefined) this.readMultiprotocol(this.reach, ignoredFlags);
    if (this.unreach !== undefined) this.readMultiprotocol(this.unreach, ignoredFlags);
    if (this.family === undefined && this.otherFamilies.length > 0) attributes.passOver();
    else attributes.read(this.announced[0]);
    if (this.announced.length > 0 && faults.rejection === undefined) attributes.checkAnnouncement(this.announced);
    // With nothing to withdraw, there is no telling that the message was understood (RFC 7606, section 5.2).
    if (faults.rejection !== undefined && !this.announces) throw escalated(faults.rejection);
    return this.result();
  }

  private result(): Update {
    const accepted = this.faults.rejection === undefined;
    if (accepted)
      for (const route of this.announced) route.attributes = this.attributes.reading.attributes as Attributes;
    return {
      type: "update",
      family: this.family,
      announce: accepted ? (this.announced as readonly MvpnRoute[]) : [],
      rejected: accepted ? [] : (this.announced as readonly Withdrawal[]),
      withdrawFamily: this.withdrawFamily,
      withdraw: this.withdrawn as readonly Withdrawal[],
      endOfRib: this.endOfRib,
      otherFamilies: this.otherFamilies,
      errors: this.faults.errors,
    };
  }

  private readSections(): void {
    const { reader } = this;
    reader.verdict = Verdicts.malformedList;
    const withdrawnLength = reader.u16("withdrawn routes length");
    reader.skip(withdrawnLength, "IPv4 unicast withdrawals");
    const attributesLength = reader.u16("path attributes length");
    const messageEnd = reader.narrow(attributesLength, "the list of attributes");
    this.attributes.locate();
    reader.at = reader.end;
    reader.end = messageEnd;
    this.announces = reader.left > 0;
    reader.skip(reader.left, "IPv4 unicast routes");
    const hasRoutes = this.announces || withdrawnLength > 0;
    if (hasRoutes || attributesLength === 0) this.passOver(IPV4_UNICAST, !hasRoutes);
  }

  private readMultiprotocol(span: Span, ignoredFlags: number): void {
    const { reader } = this;
    enterSpan(reader, span);
    reader.verdict = Verdicts.badOptionalAttribute;
    try {
      const numbers = readSafi(reader, reader.u16("AFI"));
      const family = mvpnFamily(numbers);
      if (family === undefined) return this.passOverRoutes(span, numbers);
      // Disabling one family would lose what the message says of the other.
      if (!this.mixesFamilies()) reader.verdict = DISABLE[family];
      const fault = flagsFault(span.code, span.flags & ~ignoredFlags);
      if (fault !== undefined) reader.fail(fault, span.start);
      if (span === this.reach) this.readReach(family);
      else this.readUnreach(family);
    } catch (error) {
      throw this.faults.restate(span, error, reader.verdict);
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
    readNextHop(reader, this.attributes.reading.attributes);
    reader.skip(1, "reserved");
    this.announces ||= reader.left > 0;
    this.announced = readRoutes(reader, this.faults, this.readsPathIds(family), "announced");
  }

  private readUnreach(family: Family): void {
    if (this.reader.left === 0 && this.reach === undefined) this.endOfRib = family;
    this.withdrawFamily = family;
    this.withdrawn = readRoutes(this.reader, this.faults, this.readsPathIds(family), "withdrawn");
  }

  private readsPathIds(family: Family): boolean {
    return hasPathIds(this.options, family) && !(isOdl(this.options) && readsWithoutPathIds(this.reader));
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
}
