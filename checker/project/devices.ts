// The models of the devices behind a controller's mount points.
import type { Model, Mounts } from "../../runtime/yang/schema.js";
import { TextError, toUtf8 } from "../../runtime/yang/text.js";
import type { ModelSettings } from "./settings.js";

/** Our copies of these modules are subsets, so they cannot tell what a device accepts. */
const PARTLY_BUNDLED = /^(?:openconfig|ietf)-/;

const PROTOCOL_MODULES = ["ietf-yang-library", "ietf-restconf-monitoring", "ietf-netconf-monitoring", "ietf-netconf"];

/** Whether a module describes the server itself. A vendor's bundle often lacks those. */
export function isProtocolModule(module: string | undefined): module is string {
  return module !== undefined && PROTOCOL_MODULES.includes(module);
}

export interface Device {
  /** A name in which `*` stands for any text. */
  readonly pattern: string;
  readonly settings: ModelSettings;
}

/** The first device that fits a name has its model used. Any other is checked against the project's own modules. */
export function mountsOf(
  devices: readonly Device[],
  loaded: ReadonlyMap<Device, { readonly model: Model }>,
  own: Model,
  isBundled: boolean,
): Mounts {
  return (name, module) => {
    const device = devices.find(({ pattern }) => fits(name, pattern));
    if (!device) return isBundled && PARTLY_BUNDLED.test(module ?? "") ? undefined : own;
    const model = loaded.get(device)?.model;
    return isProtocolModule(module) && !model?.implements(module) ? undefined : model;
  };
}

/** A device's model takes long to load, so it is loaded only for a text that may name the device. */
export function devicesNamedIn(text: string | Uint8Array, devices: readonly Device[]): Device[] {
  if (devices.length === 0) return [];
  try {
    const { buffer, byteOffset, length } = toUtf8(text);
    const bytes = Buffer.from(buffer, byteOffset, length);
    // Other characters may be escaped in a URL, in XML or in JSON.
    return devices.filter(({ pattern }) => pattern.split(/[^\w.-]+/).every((part) => bytes.includes(part)));
  } catch (error) {
    if (error instanceof TextError) return [];
    throw error;
  }
}

function fits(name: string, pattern: string): boolean {
  const literals = pattern.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  return new RegExp(`^${literals.join(".*")}$`, "s").test(name);
}
