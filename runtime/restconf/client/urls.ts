// Where a path is, below the API root, in each URL style.
import { type DataPath, formatUrlPath, type UrlStyle } from "../../yang/paths.js";
import type { ApiRoot } from "./connection.js";
import { isWholeList, refusal } from "./payload.js";

export type { UrlStyle };

const STYLES = {
  rfc8040: {
    api: { root: "/rests", probe: "/yang-library-version" },
    mediaType: "application/yang-data+json",
    patchHeaders: { "content-type": "application/yang-patch+json" },
  },
  draft: {
    api: { root: "/restconf", probe: "/operational/ietf-yang-library:modules-state/module-set-id" },
    mediaType: "application/json",
    patchHeaders: {
      "content-type": "application/yang.patch+json",
      accept: "application/yang.patch-status+json, application/json",
    },
  },
};

export class Urls {
  readonly api: ApiRoot;
  readonly mediaType: string;
  readonly patchHeaders: Readonly<Record<string, string>>;

  constructor(
    private readonly style: UrlStyle,
    /** Leads to the mount point of a device. */
    private readonly mount: string = "",
  ) {
    if (!Object.hasOwn(STYLES, style)) throw new RangeError('The style must be "rfc8040" or "draft"');
    ({ api: this.api, mediaType: this.mediaType, patchHeaders: this.patchHeaders } = STYLES[style]);
  }

  mounted(topology: string, node: string): Urls {
    const entry = (list: string, key: string): string => {
      if (typeof key !== "string" || isDotSegment(key)) throw new RangeError(`The ${list} of a mount needs a name`);
      return `/${list}${this.style === "draft" ? "/" : "="}${encodeURIComponent(key)}`;
    };
    const path = `/network-topology:network-topology${entry("topology", topology)}${entry("node", node)}`;
    return new Urls(this.style, `${this.mount}${path}/yang-ext:mount`);
  }

  read(steps: DataPath, content: "config" | "nonconfig" | undefined, depth: number | undefined): string {
    const isDraft = this.style === "draft";
    const query = new URLSearchParams();
    if (content && !isDraft) query.set("content", content);
    if (depth !== undefined) query.set("depth", String(depth));
    const datastore = isDraft ? (content === "nonconfig" ? "operational" : "config") : "data";
    return this.resource(datastore, steps) + (query.size > 0 ? `?${query.toString()}` : "");
  }

  write(steps: DataPath): string {
    return this.resource(this.style === "draft" ? "config" : "data", steps);
  }

  operation(steps: DataPath): string {
    const isOperationResource = steps.at(-1)?.node.kind === "rpc" || this.style === "draft";
    return isOperationResource ? this.resource("operations", steps) : this.write(steps);
  }

  private resource(top: string, steps: DataPath): string {
    if (isWholeList(steps)) throw refusal(steps, "give the keys of one entry, or write the list's parent");
    if (this.style === "draft" && steps.some(({ keys }) => keys?.some(isDotSegment))) {
      throw refusal(steps, 'a draft URL cannot hold the keys "", "." and "..": use the style "rfc8040"');
    }
    return `/${top}${this.mount}${formatUrlPath(steps, this.style)}`;
  }
}

/** As segments of their own, these would be resolved away and leave the URL of another resource. */
function isDotSegment(key: unknown): boolean {
  return key === "" || key === "." || key === "..";
}
