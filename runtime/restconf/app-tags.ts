/** The `error-app-tag` of a 404 for a URL outside the API. Without it, a client would take that for absent data. */
export const NO_SUCH_API = "no-such-api";
