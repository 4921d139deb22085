import { AttributeCode } from "../attributes/codes.js";
import { enterSpan, flagsError, type Span } from "../attributes/frame.js";
import { isVpnNextHopSize, readNextHop, readVpnNextHop } from "../attributes/next-hop.js";
import { type DecodeError, type ErrorHandling, Handling } from "../errors.js";
import { type AddressFamily, isMvpnFamily, perFamily, routeFamily } from "../families.js";
import { familyName, readSafi } from "../family-names.js";
import type { OtherFamily, UpdateOf } from "../messages.js";
import type { AnyNlri, Attributes, RouteFamily } from "../model.js";
import type { NlriCodec } from "../nlri/codec.js";
import { codecOf } from "../nlri/codecs.js";
import { Reader, u16At } from "../octets/reader.js";
import { type DecodeOptions, type FamilyOption, hasPathIds, isOdl } from "../options.js";
import { AttributeList } from "./attribute-list.js";
import { ErrorList, escalated } from "./error-list.js";
import { type EntryForm, readRoutes, syntaxOfRoutes } from "./routes.js";

export type ReadOptions = DecodeOptions & Partial<FamilyOption<RouteFamily>>;

const IPV4_UNICAST: AddressFamily = { afi: 1, safi: 1 };
const DISABLE = perFamily(
  (family): ErrorHandling => ({ ...Handling.badOptionalAttribute, action: "disable-family", family }),
);

/** Reads one UPDATE. Its announced routes do not get their attributes here. */
export class UpdateReader<Entry extends object> {
  /**
   * Never used. With no reader alive, each full garbage collection makes V8 forget the shapes of these classes and
   * throw away the decoder's optimised code, which costs up to half of its speed.
   */
  static readonly specimen = new UpdateReader(
    new Reader(new Uint8Array(0), 0, Handling.badLength, {}),
    {},
    {
      read: () => "",
      nlriOf: () => ({}),
    },
  );

  readonly attributes: AttributeList;
  /** The offset of the next hop's length. */
  nextHopAt = 0;
  private readonly reader: Reader;
  private readonly options: ReadOptions;
  private readonly form: EntryForm<Entry>;
  private readonly errors: ErrorList;
  private family: RouteFamily | undefined = undefined;
  private withdrawFamily: RouteFamily | undefined = undefined;
  private endOfRib: RouteFamily | undefined = undefined;
  private announced: readonly Entry[] = [];
  private withdrawn: readonly Entry[] = [];
  private otherFamilies: readonly OtherFamily[] = [];
  /** Whether any family has a route announced, even one that is skipped. */
  private announces = false;

  constructor(reader: Reader, options: ReadOptions, form: EntryForm<Entry>) {
    this.reader = reader;
    this.options = options;
    this.form = form;
    this.errors = new ErrorList(reader.bytes);
    this.attributes = new AttributeList(reader, this.errors, options);
  }

  /** `ignoredFlags` are not checked on the attributes that carry routes. */
  read(ignoredFlags: number): UpdateOf<RouteFamily, Entry, Entry> {
    const { attributes, errors } = this;
    this.readSections();
    if (attributes.reach !== undefined) this.readMultiprotocol(attributes.reach, ignoredFlags);
    if (attributes.unreach !== undefined) this.readMultiprotocol(attributes.unreach, ignoredFlags);
    const labelledRoutes = this.routesWithPeLabels();
    if (this.family === undefined && this.otherFamilies.length > 0) attributes.skip();
    else attributes.read(labelledRoutes?.[0]);
    if (this.announced.length > 0 && errors.rejection === undefined) attributes.checkAnnouncement(labelledRoutes);
    // With nothing to withdraw, there is no telling that the message was understood (RFC 7606, section 5.2).
    if (errors.rejection !== undefined && !this.announces) throw escalated(errors.rejection);
    return this.result();
  }

  private result(): UpdateOf<RouteFamily, Entry, Entry> {
    const accepted = this.errors.rejection === undefined;
    const { notes } = this.reader;
    const update = {
      type: "update" as const,
      family: this.family,
      announce: accepted ? this.announced : [],
      rejected: accepted ? [] : this.announced,
      withdrawFamily: this.withdrawFamily,
      withdraw: this.withdrawn,
      endOfRib: this.endOfRib,
      otherFamilies: this.otherFamilies,
      errors: this.errors.errors,
    };
    return notes === undefined ? update : { ...update, notes };
  }

  /** PE Distinguisher Labels are the one attribute whose meaning depends on the routes. */
  private routesWithPeLabels(): AnyNlri[] | undefined {
    if (!this.attributes.has(AttributeCode.PE_DISTINGUISHER_LABELS)) return undefined;
    return this.announced.map((entry) => this.form.nlriOf(entry, this.family!));
  }

  private readSections(): void {
    const { reader } = this;
    reader.handling = Handling.malformedList;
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
    if (hasRoutes || attributesLength === 0) this.noteOtherFamily(IPV4_UNICAST, !hasRoutes);
  }

  private readMultiprotocol(span: Span, ignoredFlags: number): void {
    const { reader } = this;
    enterSpan(reader, span);
    reader.handling = Handling.badOptionalAttribute;
    try {
      const numbers = readSafi(reader, reader.u16("AFI"));
      const family = this.wantedFamily(numbers);
      if (family === undefined) return this.skipRoutes(span, numbers);
      // Disabling one family would lose what the message says of the other.
      if (!this.mixesFamilies(span, numbers)) reader.handling = DISABLE[family];
      const error = flagsError(span.code, span.flags & ~ignoredFlags);
      if (error !== undefined) reader.fail(error, span.start);
      if (span === this.attributes.reach) this.readReach(family);
      else this.readUnreach(family);
    } catch (error) {
      throw this.withAttributes(this.errors.restate(span, error, reader.handling));
    }
  }

  /** The attributes say who sent the routes and for which VPN, which is what it takes to find the sender's error. */
  private withAttributes(error: DecodeError): DecodeError {
    this.attributes.read(undefined);
    error.attributes = this.attributes.reading.attributes as Partial<Attributes>;
    return error;
  }

  private wantedFamily(numbers: AddressFamily): RouteFamily | undefined {
    const family = routeFamily(numbers);
    const { families } = this.options;
    return family !== undefined && (families?.includes(family) ?? isMvpnFamily(family)) ? family : undefined;
  }

  private mixesFamilies(span: Span, { afi, safi }: AddressFamily): boolean {
    const other = span === this.attributes.reach ? this.attributes.unreach : this.attributes.reach;
    if (other === undefined) return false;
    const { bytes } = this.reader;
    const numbers = { afi: u16At(bytes, other.valueStart), safi: bytes[other.valueStart + 2]! };
    return numbers.afi !== afi || (numbers.safi !== safi && this.wantedFamily(numbers) !== undefined);
  }

  private readReach(family: RouteFamily): void {
    const { reader } = this;
    const { reading } = this.attributes;
    const codec = codecOf(family);
    this.family = family;
    this.nextHopAt = reader.at;
    reading.isVpnIp = !isMvpnFamily(family);
    const hasOdlNextHop = codec.odl !== undefined && !reader.strict && !isVpnNextHopSize(reader.peek());
    if (codec.hasVpnNextHop && !hasOdlNextHop) readVpnNextHop(reader, reading.attributes);
    else readNextHop(reader, reading.attributes, reading.isVpnIp);
    reader.skip(1, "reserved");
    this.announces ||= reader.left > 0;
    this.announced = this.readList(family, codec, false, hasOdlNextHop);
  }

  private readUnreach(family: RouteFamily): void {
    if (this.reader.left === 0 && this.attributes.reach === undefined) this.endOfRib = family;
    // OpenDaylight sends a withdrawal with the attributes that the route had.
    const hasOdlAttributes = this.attributes.reach === undefined && this.attributes.has(AttributeCode.ORIGIN);
    this.withdrawFamily = family;
    this.withdrawn = this.readList(family, codecOf(family), true, hasOdlAttributes);
  }

  private readList(family: RouteFamily, codec: NlriCodec, withdrawn: boolean, looksLikeOdl: boolean): Entry[] {
    const { reader, options } = this;
    const agreed = { codec, pathIds: hasPathIds(options, family), withdrawn };
    return readRoutes(reader, syntaxOfRoutes(reader, agreed, isOdl(options), looksLikeOdl), this.form, this.errors);
  }

  private skipRoutes(span: Span, family: AddressFamily): void {
    const { reader } = this;
    this.announces ||= span === this.attributes.reach;
    this.noteOtherFamily(family, reader.left === 0 && this.attributes.reach === undefined);
    reader.skip(reader.left, "routes of another family");
  }

  private noteOtherFamily({ afi, safi }: AddressFamily, endOfRib: boolean): void {
    if (this.otherFamilies.some((other) => other.afi === afi && other.safi === safi)) return;
    this.otherFamilies = [...this.otherFamilies, { afi, safi, name: familyName({ afi, safi }), endOfRib }];
  }
}
