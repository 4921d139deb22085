// JSON and XML below the level of a schema.
export { JsonCursor, OPEN_BRACE, OPEN_BRACKET } from "./json/cursor.js";
export { parseJson } from "./json/parse.js";
export { escapeAttribute, escapeText } from "./xml/escape.js";
export { XmlScanner } from "./xml/scanner.js";
