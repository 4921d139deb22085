// YANG's built-in types and patterns.
export { accepts, builtInTypes, CANONICAL_SCOPE, leafType, Mismatch, memberTypes } from "./types/leaf-type.js";
export { formatDecimal, INTEGER_BOUNDS, parseDecimal } from "./types/numbers.js";
export { ILLEGAL_CHARACTER } from "./types/strings.js";
export { mayRunAway, PatternError, translatePattern } from "./types/xsd-pattern.js";
