// Values in RFC 7951 form, and the diagnostics about them.

export { type Diagnostic, errorDiagnostic, notChecked, ValidationError } from "./data/diagnostics.js";
export { asAnyContent } from "./data/embedded.js";
export { LARGEST_PAYLOAD } from "./data/limits.js";
export {
  getMember,
  isObject,
  isPresent,
  isScalar,
  type JsonObject,
  RawNumber,
  setMember,
  splitName,
} from "./data/values.js";
export { anyContent } from "./xml/any-content.js";
