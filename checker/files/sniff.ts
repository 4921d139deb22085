// Tells what a file is from its first bytes. A name only decides where the content cannot.
import { basename } from "node:path";

export const HEAD_BYTES = 1 << 16;

export type InputKind = "payload" | "http" | "postman";

const REQUEST_NAME = /\.(http|rest)$/i;
const PAYLOAD_NAME = /\.(xml|json)$/i;
const TOOL_FILE_NAME =
  /^(package|package-lock|npm-shrinkwrap|yangcast(-manifest)?|composer|renovate|deno|biome|pom|[jt]sconfig(\..*)?|http-client\..*env)\.(json|xml)$|[._]postman_(environment|globals)(\.\w+)?$/i;
/** Prose and shell scripts may well begin with a request line, or with markup. */
const PROSE_OR_CODE_NAME = /\.(md|mdx|rst|adoc|html?|svg|vue|[cm]?[jt]sx?|jsonc|map|sh|py|ya?ml|yang|yin)$/i;

const LEADING_COMMENTS = /^(?:\s+|(?:#|\/\/|@[^\s=]+\s*=).*|\/\*[\s\S]*?\*\/|<\s*\{%[\s\S]*?%\})*/;
const XML_PROLOG = /^(?:\s+|<\?[\s\S]*?\?>|<!--[\s\S]*?-->)*/;
export const REQUEST_LINE = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)[ \t]+(?:https?:|[/{$]|[\w.-]+(?::\d+)?\/)/;
const POSTMAN_NAME = /[._]postman_collection(?:\.\w+)?$/i;
/** The schema that formats 2.0 and 2.1 name, or what only format 1 has. */
const POSTMAN_SCHEMA =
  /"schema"\s*:\s*"https?:[\\/]+schema\.(?:get)?postman\.com[^"]*collection|"_postman_id"\s*:|"requests"\s*:\s*\[\s*\{[\s\S]*"(?:collectionId|dataMode)"\s*:/;
/** The schema may come after the items, too far on to be seen. */
const POSTMAN_ITEMS =
  /^\{\s*"(?:collection|info|item|event|variables?|auth|protocolProfileBehavior)"[\s\S]*"request"\s*:\s*\{[\s\S]*"url"/;
const YAML_NAME = /\.ya?ml(?:\.(?:j2|jinja2?|tmpl|tpl))?$/i;
const YAML_PROLOG = /^(?:\s+|#.*|%(?:YAML|TAG).*|---(?=\s)|\.\.\.(?=\s))*/;
const YAML_KEY = /^(?:\{\s*)?(["']?)([A-Za-z_][\w.-]*(?::[\w.-]+)?)\1[ \t]*:(?:\s|$)/;
const XML_OR_JSON = /^(?:<[A-Za-z_!]|\{(?![\\%#]))/;
const QUALIFIED_FIRST_MEMBER = /^\{\s*(?:"\$schema"\s*:\s*"[^"]*"\s*,\s*)?"[\w.-]+:[\w.-]+"\s*:/;
/** A root in a URN namespace other than YIN's, or a first member that names its module. */
const UNMISTAKABLE_PAYLOAD = [/^<[^<>]*\sxmlns=["']urn:(?!ietf:params:xml:ns:yang:yin:)/, QUALIFIED_FIRST_MEMBER];
const OTHER_JSON = [
  /^\{\s*"(?:\$schema|\$id|openapi|swagger)"\s*:/,
  /"\$schema"\s*:\s*"https?:\/\/json-schema\.org|"_postman_variable_scope"\s*:/,
  /^\[\s*\{\s*"file"\s*:.*\s*"valid"\s*:/,
];
const OTHER_XML = /^<(?:!doctype\s+html|html|svg|testsuites?|(?:xsd?:schema|xsl:\w+)|project\s[^>]*maven)\b/i;

/** The kind of a file that the user named: whatever is no request file is checked as a payload. */
export function kindOfNamed(file: string, head: Uint8Array): InputKind {
  return requestKind(file, significantText(head)) ?? "payload";
}

/** The kind of a file met in a folder, or none if it is plainly something else. A broken payload is still one. */
export function kindOfFound(file: string, head: Uint8Array): InputKind | undefined {
  if (TOOL_FILE_NAME.test(basename(file))) return undefined;
  const text = significantText(head);
  const root = text.replace(XML_PROLOG, "");
  if (UNMISTAKABLE_PAYLOAD.some((pattern) => pattern.test(root))) return "payload";
  if (PROSE_OR_CODE_NAME.test(file)) return undefined;
  const requests = requestKind(file, text);
  if (requests) return requests;
  if (OTHER_XML.test(root) || OTHER_JSON.some((pattern) => pattern.test(text))) return undefined;
  return PAYLOAD_NAME.test(file) || text.startsWith("<?xml") || XML_OR_JSON.test(root) ? "payload" : undefined;
}

/** Whether a payload is YAML. Under a YAML name, XML and JSON are still read as what they are. */
export function isYaml(file: string, content: Uint8Array): boolean {
  if (PAYLOAD_NAME.test(file)) return false;
  if (YAML_NAME.test(file)) return !/^\s*(?:<|\{\s*")/.test(plainText(content));
  const text = plainText(content);
  const start = text.replace(YAML_PROLOG, "");
  return (
    !start.startsWith("{") && (/^\s*(?:---\s|%YAML)/.test(text) || YAML_KEY.exec(start)?.[2]?.includes(":") === true)
  );
}

/** The first member of a file that has a YAML name, if that member names its module. */
export function topMemberOfYaml(file: string, head: Uint8Array): string | undefined {
  const member = /\.ya?ml$/i.test(file) ? YAML_KEY.exec(plainText(head).replace(YAML_PROLOG, ""))?.[2] : undefined;
  return member?.includes(":") ? member : undefined;
}

/** The start of a payload, from its root on. */
export function rootText(content: string | Uint8Array): string {
  const head = typeof content === "string" ? Buffer.from(content.slice(0, HEAD_BYTES)) : content;
  return significantText(head).replace(XML_PROLOG, "");
}

function requestKind(file: string, text: string): InputKind | undefined {
  const isObject = text.startsWith("{") && !QUALIFIED_FIRST_MEMBER.test(text);
  if (isObject && (POSTMAN_NAME.test(file) || POSTMAN_SCHEMA.test(text) || POSTMAN_ITEMS.test(text))) return "postman";
  if (REQUEST_LINE.test(text)) return "http";
  return REQUEST_NAME.test(file) && !/^(?:<[?!A-Za-z]|\{\s*")/.test(text) ? "http" : undefined;
}

function significantText(head: Uint8Array): string {
  return plainText(head).replace(LEADING_COMMENTS, "");
}

/** Syntax is ASCII, so dropping zero bytes and marks reads every encoding well enough, even cut off mid-character. */
function plainText(head: Uint8Array): string {
  return Buffer.from(head.subarray(0, HEAD_BYTES))
    .toString("latin1")
    .replaceAll("\0", "")
    .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, "");
}
