import type { Document } from "../check/document.js";
import { isPresent } from "../data/values.js";
import { writeJson } from "../json/write.js";
import { writeXml } from "../xml/write.js";

/** XML has no document without an element. */
const EMPTY_DATASTORE = '<data xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"/>\n';

/** A document as a file for people to read, in chunks. */
export function writeDocument({ node, members, rootName }: Document, encoding: "json" | "xml"): Iterable<string> {
  if (encoding === "json") return writeJson(node, members, { indent: 2, rootName });
  return Object.values(members).some(isPresent) ? writeXml(node, members, { indent: 2, rootName }) : [EMPTY_DATASTORE];
}
