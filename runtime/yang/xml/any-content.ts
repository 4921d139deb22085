import { isObject } from "../data/values.js";
import { contentAsRead, xmlOrigins } from "./any.js";

/** What an anydata or anyxml node holds, as a payload of its own in the encoding that it was read from. */
export function anyContent(value: unknown): { readonly encoding: "xml" | "json"; readonly text: string } {
  const origin = isObject(value) ? xmlOrigins.get(value) : undefined;
  if (origin) return { encoding: "xml", text: contentAsRead(origin, new Map()) };
  return { encoding: "json", text: JSON.stringify(value) };
}
