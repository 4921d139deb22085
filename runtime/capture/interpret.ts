import { decodeMessage } from "../bgp/decode.js";
import { DecodeError, type ErrorAction } from "../bgp/errors.js";
import { ROUTE_FAMILIES } from "../bgp/families.js";
import type { Message } from "../bgp/messages.js";
import type { RouteFamily } from "../bgp/model.js";
import type { DecodeOptions, Field } from "../bgp/options.js";
import type { CapturedMessage } from "./items.js";

export interface InterpretOptions {
  /** Routes have path identifiers, unless the input itself settles the matter. */
  readonly addPath?: boolean;
  /** Collects the field trace. */
  readonly explain?: boolean;
}

export interface Interpretation {
  /** Undefined when an error ended decoding. */
  readonly message: Message<RouteFamily> | undefined;
  readonly errors: readonly DecodeError[];
  readonly fields: readonly Field[];
  /** The other setting of `addPath`, when the message makes sense only with that. */
  readonly fittingAddPath?: boolean;
  /** With `explain`: what a receiver that knows only the RFCs finds wrong in a message that was read all the same. */
  readonly departure?: DecodeError;
}

/** Decodes a message by what is known of its session. What is only likely gives way if it does not fit. */
export function interpret({ bytes, session }: CapturedMessage, options: InterpretOptions = {}): Interpretation {
  const attempt = (form: DecodeOptions): Interpretation => decodeAs(bytes, form, options.explain);
  if (session.certain) {
    const agreed = attempt(session.options);
    if (agreed.errors.length === 0) return agreed;
    // OpenDaylight's routes lack the path identifiers that it agreed to.
    const asOdl = attempt({ ...session.options, dialect: "odl" });
    return asOdl.errors.length < agreed.errors.length || agreed.message === undefined ? asOdl : agreed;
  }
  const stated = options.addPath ? { addPath: true } : {};
  const likely = attempt({ ...session.options, ...stated });
  if (likely.errors.length === 0) return likely;
  const plain = attempt(stated);
  if (plain.errors.length === 0) return plain;
  const addPath = !options.addPath;
  return attempt({ addPath }).errors.length === 0 ? { ...likely, fittingAddPath: addPath } : likely;
}

function decodeAs(bytes: Uint8Array, form: DecodeOptions, explain = false): Interpretation {
  const fields: Field[] = [];
  try {
    const message = decodeMessage(bytes, { ...form, families: ROUTE_FAMILIES, fields: explain ? fields : undefined });
    const errors = message.type === "update" ? message.errors : [];
    const departure = explain && errors.length === 0 ? decodeAs(bytes, { ...form, strict: true }).errors[0] : undefined;
    return { message, errors, fields, departure };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { message: undefined, errors: [error], fields };
  }
}

const CONSEQUENCES: Readonly<Record<ErrorAction, string>> = {
  "discard-attribute": "discard the attribute",
  "discard-route": "discard the route",
  "treat-as-withdraw": "treat the routes as withdrawn",
  "disable-family": "disable the family",
  "reset-session": "reset the session",
};

/** A message's errors in words. */
export function describeErrors({ errors, fittingAddPath }: Interpretation): string[] {
  const hint =
    fittingAddPath === undefined
      ? ""
      : `; the message is well formed ${fittingAddPath ? "with" : "without"} --add-path`;
  return errors.map(({ message, action }) => `${message} (a receiver would ${CONSEQUENCES[action]})${hint}`);
}
