// RESTCONF URLs, in RFC 8040's style and in that of the draft which older OpenDaylight releases follow.
import { errorDiagnostic } from "../data/diagnostics.js";
import { scalarText, splitName } from "../data/values.js";
import type { Model } from "../schema/model.js";
import type { Scalar } from "../schema/tables.js";
import { alternatives, quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";
import type { DataPath } from "./data-path.js";
import { PathReader, type UrlOptions, type UrlStyle } from "./path-reader.js";

export interface ResourceUrl {
  readonly style: UrlStyle;
  readonly resource: "data" | "operations";
  readonly datastore?: "config" | "operational";
  /** The identity in an RFC 8527 URL, such as "ietf-datastores:running". */
  readonly nmdaDatastore?: string;
  /** The model that `path` is in. Behind a mount point it is the device's, and the path starts there. */
  readonly model: Model;
  readonly path: DataPath;
  readonly query: URLSearchParams;
  /** Set behind a mount point whose model is the one that was given, which may lack some of the device's modules. */
  readonly mayLackModules?: boolean;
  /** Why the URL could not be read beyond a mount point. */
  readonly unchecked?: string;
}

const URL_PARTS = /^(?:[a-z][a-z0-9+.-]*:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/i;
const API_ROOT = /(?:^|\/)(restconf|rests)\/(?:(data|operations|config|operational)|ds\/([^/]+))(?=\/|$)/;
export const DATASTORES = ["running", "candidate", "startup", "intended", "operational"].map(
  (name) => `ietf-datastores:${name}`,
);

/** Reads a whole URL, or its path. A path with no API root is taken to start below the datastore. */
export function parseUrl(model: Model, url: string, options: UrlOptions = {}): ResourceUrl {
  const [, pathname = "", search = ""] = URL_PARTS.exec(url)!;
  const [matched = "", apiRoot, resource = "data", nmdaName] = API_ROOT.exec(pathname) ?? [];
  const reader: PathReader = new PathReader(model, [], options);
  const draftDatastore = resource === "config" || resource === "operational" ? resource : undefined;
  if (options.strict && (draftDatastore || apiRoot === "rests")) {
    reader.fail(errorDiagnostic("invalid-value", `${quote(matched)} is OpenDaylight's; RFC 8040 has /restconf/data`));
  }
  if (!apiRoot && pathname !== "/" && !/^\/?[^/=]+(:|%3a)/i.test(pathname)) {
    const roots =
      "/restconf/data, /rests/data, /restconf/ds/DATASTORE, /restconf/config, /restconf/operational or /restconf/operations";
    reader.fail(errorDiagnostic("invalid-value", `${quote(url)} is no RESTCONF URL; expected ${roots} and a path`));
  }
  const datastore =
    nmdaName === undefined ? draftDatastore && { datastore: draftDatastore } : nmdaDatastore(reader, nmdaName);
  const style = draftDatastore ? "draft" : "rfc8040";
  const path = reader.read(pathname.slice(pathname.indexOf(matched) + matched.length), style);
  const top = path[0]?.node;
  if (top && (resource === "operations" ? top.kind !== "rpc" && path.at(-1)?.node.kind !== "action" : !top.isData)) {
    reader.fail(errorDiagnostic("unknown-element", `the ${top.kind} "${top.name}" is not found under /${resource}`));
  }
  return {
    style,
    resource: resource === "operations" ? resource : "data",
    ...(datastore as Pick<ResourceUrl, "datastore" | "nmdaDatastore"> | undefined),
    model: reader.model,
    path,
    query: new URLSearchParams(search),
    ...(reader.isMounted && reader.model === model && { mayLackModules: true }),
    ...(reader.unchecked !== undefined && { unchecked: reader.unchecked }),
  };
}

/** Other modules may define datastores of their own (RFC 8342 section 3). */
function nmdaDatastore(reader: PathReader, written: string): Pick<ResourceUrl, "datastore" | "nmdaDatastore"> {
  const identity = written.replace(/%3a/i, ":");
  const [module, name] = splitName(identity);
  if (DATASTORES.includes(identity)) {
    return { nmdaDatastore: identity, datastore: name === "operational" ? "operational" : "config" };
  }
  const suggestion = DATASTORES.find((known) => splitName(known)[1] === name) ?? nearest(identity, DATASTORES);
  if (module !== undefined && module !== "ietf-datastores" && !suggestion) return { nmdaDatastore: identity };
  const expected = alternatives(DATASTORES);
  const message = `${quote(identity)} is no datastore${suggestion ? "" : `; expected ${expected}`}`;
  return reader.fail(errorDiagnostic("invalid-value", message, { value: identity, expected, suggestion }));
}

/** Reads an RFC 8040 path that goes on from `base`, as the target of a YANG Patch edit does. */
export function parseRelativePath(model: Model, base: DataPath, text: string, options: UrlOptions = {}): DataPath {
  return new PathReader(model, [...base], options).read(text, "rfc8040");
}

/** The part of a URL after the API root and the datastore, with a leading slash unless it is empty. */
export function formatUrlPath(path: DataPath, style: UrlStyle): string {
  const steps = path.map(({ node, keys }) => {
    const texts = keys?.map(encodeKey);
    if (!texts) return `/${node.member}`;
    return style === "draft" ? `/${node.member}/${texts.join("/")}` : `/${node.member}=${texts.join(",")}`;
  });
  return steps.join("");
}

function encodeKey(key: Scalar): string {
  return encodeURIComponent(scalarText(key)).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}
