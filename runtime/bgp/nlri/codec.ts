import type { PackedLabels, RouteId } from "../messages.js";
import type { AnyNlri, AnyRoute } from "../model.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";

/** Why a well-formed route is discarded. */
export type Objection = string;

/** Reads and writes the routes of one family. A route has one key, whatever its labels and its form on the wire. */
export interface NlriCodec {
  /** Each address of the next hop follows a route distinguisher of zeros. */
  readonly hasVpnNextHop: boolean;
  /** The form that OpenDaylight uses, where it is another. */
  readonly odl?: NlriCodec;
  /** A form with a label, which some speakers use where the RFC has none. It is only read. */
  readonly withLabel?: NlriCodec;

  /** Reads one route of an UPDATE. It has no attributes yet. */
  readRoute(reader: Reader, pathId: number, withdrawn: boolean): AnyRoute | Objection;
  /** The same, for a RIB. */
  readId(reader: Reader, pathId: number, withdrawn: boolean): RouteId | Objection;
  writeRoute(writer: Writer, route: AnyNlri, withdrawn: boolean): void;
  writeId(writer: Writer, id: RouteId, withdrawn: boolean): void;

  readKey(reader: Reader, into: AnyNlri, labels?: PackedLabels): void;
  writeKey(writer: Writer, route: AnyNlri): void;
  packLabels(writer: Writer, route: AnyNlri): PackedLabels | undefined;
}
