// One saved message: its envelope, and what it holds, say how it is to be read.
import type { PayloadType } from "../check/context.js";
import { type BareDiagnostic, type Diagnostic, errorDiagnostic, inTextOrder } from "../data/diagnostics.js";
import type { CheckResult, ReadOptions } from "../document/check-placed.js";
import { placeAndCheck } from "../document/choose-place.js";
import type { Payload } from "../document/payload.js";
import { payloadOf, type Source } from "../document/read.js";
import { isActionWrapper } from "../place/wrappers.js";
import { resultWith } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { ietfNamespace, NETCONF_NAMESPACE } from "../schema/protocol-annotations.js";
import { isOperation } from "../schema/schema-node.js";
import { withErrorReply } from "./error-reply.js";
import { isProtocolRoot, protocolModelFor } from "./protocol-model.js";

/** The errors that data can have only for want of other data. */
const INCOMPLETE_TAGS = ["missing-element", "data-missing", "operation-failed", "unknown-element"];

export function checkMessage(model: Model, source: Source, given: ReadOptions): CheckResult {
  const options = { ...given, saved: {} };
  const payload = payloadOf(model, source, options);
  const result = options.target
    ? placeAndCheck(model, payload, options)
    : checkUnaddressed(model, source, payload, options);
  return withErrorReply(result, source, payload);
}

function checkUnaddressed(model: Model, source: Source, payload: Payload, options: ReadOptions): CheckResult {
  const { root } = payload;
  const protocol = root && (protocolModelFor(model, root) ?? (isProtocolRoot(model, root) ? model : undefined));
  if (!protocol)
    return options.type ? placeAndCheck(model, payload, options) : checkOfUnknownType(model, payload, options);
  const saved = { content: { model, type: options.type } };
  const result = placeAndCheck(protocol, payloadOf(protocol, source, options), { ...options, type: undefined, saved });
  const { document } = result;
  // Under the name "input", nothing would say which operation it is.
  return document && isOperation(document.node)
    ? { ...result, document: { ...document, rootName: document.node.name } }
    : result;
}

/** Read as whole data first: where that finds no error, every reference has been checked. */
function checkOfUnknownType(model: Model, payload: Payload, options: ReadOptions): CheckResult {
  const signs = new Set<"edit" | "operation">();
  const saved = { nestsOperations: true, onMeet: (sign: "edit" | "operation") => void signs.add(sign) };
  const checkAs = (type: PayloadType | undefined): CheckResult =>
    placeAndCheck(model, payload, { ...options, type, saved });
  const isCall = payload.wrappers.some(isActionWrapper);
  const whole = checkAs(isCall ? "partial" : undefined);
  if (isCall)
    return whole.valid && !signs.has("operation")
      ? resultWith([atStart(errorDiagnostic("missing-element", "the <action> holds no action"), payload)])
      : whole;
  if (signs.has("edit")) return checkAs("edit");
  if (signs.has("operation")) return checkAs("partial");

  const type = typeByEnvelope(model, payload);
  const lacking = whole.diagnostics.find(({ severity, tag }) => severity === "error" && INCOMPLETE_TAGS.includes(tag));
  if (!type || !(lacking || whole.waived)) return whole;
  const result = checkAs(type);
  if (!lacking || !result.valid || payload.wrappers[0]?.name === "rpc-reply") return result;
  // Outside its RPC, the same wrapper also holds whole datastores.
  const what = type === "edit" ? "a NETCONF edit" : "a filtered reply";
  const message = `this is read as ${what}, since it is not whole: ${lacking.message}; say which with --type ${type} or --type config`;
  const { path, line, column } = lacking;
  const warning: Diagnostic = {
    severity: "warning",
    tag: "assumed-type",
    path,
    ...(line && { line, column }),
    message,
  };
  return { ...result, diagnostics: [...result.diagnostics, warning].sort(inTextOrder) };
}

/** NETCONF's `data` is a reply, which a filter may have cut, and its `config` an edit. Both start at the top level. */
function typeByEnvelope(model: Model, { wrappers, root }: Payload): PayloadType | undefined {
  const { name, module, namespace = "" } = wrappers.at(-1) ?? {};
  if (name === "data" && wrappers[0]?.name === "rpc-reply") return "partial";
  // Scripts for ncclient and Ansible leave the namespace off.
  const isBareConfig = name === "config" && module === undefined && namespace === "";
  const isNetconf =
    isBareConfig ||
    namespace === NETCONF_NAMESPACE ||
    module?.startsWith("ietf-netconf") ||
    namespace === ietfNamespace("ietf-netconf-nmda");
  if (!isNetconf || !root || !model.root.childIn(root.module ?? "", root.name)) return undefined;
  return name === "data" ? "partial" : name === "config" ? "edit" : undefined;
}

function atStart(diagnostic: BareDiagnostic, { locator }: Payload): Diagnostic {
  return { ...diagnostic, path: "/", ...(locator && { line: 1, column: 1 }) };
}
