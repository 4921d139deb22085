/** The most bytes in one payload. */
export const LARGEST_PAYLOAD = 2 ** 31 - 1;

/** The most levels of elements, or of objects and arrays. */
export const DEEPEST_NESTING = 256;

/** The most bytes in one value, name or comment. */
export const LONGEST_TOKEN = 64 * 2 ** 20;

/** The most members of one JSON object. */
export const MOST_MEMBERS = 2 ** 20;

/** How many diagnostics of each severity are kept unless the caller says otherwise; the rest are counted. */
export const MOST_DIAGNOSTICS = 1000;

/** Past this many errors, long lists are let go, and with them the rules that compare their entries. */
export const MOST_ERRORS = 10_000;

export const TOO_DEEP = `the payload is nested more than ${DEEPEST_NESTING} levels deep`;
export const TOO_LONG = `a single value is longer than ${LONGEST_TOKEN / 2 ** 20} MiB`;
export const TOO_WIDE = `an object has more than ${MOST_MEMBERS} members`;
