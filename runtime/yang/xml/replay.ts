import { TextError } from "../text/position.js";
import type { AnyElement } from "./any.js";
import type { XmlSource } from "./read.js";
import type { Namespaces, XmlHandler } from "./scanner.js";

/** Elements that were kept without a schema, to be read again with one. */
export class Replay implements XmlSource {
  namespaces: Namespaces = new Map();
  start = 0;

  constructor(private readonly elements: readonly AnyElement[]) {}

  run(handler: XmlHandler): void {
    for (const element of this.elements) this.play(element, handler);
  }

  /** Text is placed at the element around it. */
  afterSpace(offset: number): number {
    return offset;
  }

  fail(message: string, _offset: number, tag?: TextError["tag"]): never {
    throw new TextError(message, { line: 1, column: 1 }, tag);
  }

  private play(element: AnyElement, handler: XmlHandler): void {
    this.enter(element);
    handler.open(element.name, element.namespace, element.attributes);
    for (const item of element.content) {
      if (typeof item === "string") handler.text(item);
      else this.play(item, handler);
      this.enter(element);
    }
    handler.close();
  }

  private enter({ namespaces, offset }: AnyElement): void {
    this.namespaces = namespaces;
    this.start = offset;
  }
}
