/**
 * The nodes whose positions a report needs, as a tree. Valid payloads never pay for positions: the text is read a
 * second time, along this tree, only when there is something to say.
 */
export class Wanted {
  /** Under each spelling that the payload could have used. */
  readonly members = new Map<string, Wanted>();
  readonly entries = new Map<number, Wanted>();
  /** Where it starts in the text, once it is found. */
  offset: number | undefined;

  /** The first spelling is the node's own; the others yield to a node that has them as its own. */
  member(spellings: readonly string[]): Wanted {
    const [own = ""] = spellings;
    const wanted = this.members.get(own) ?? new Wanted();
    for (const spelling of spellings)
      if (spelling === own || !this.members.has(spelling)) this.members.set(spelling, wanted);
    return wanted;
  }

  entry(index: number): Wanted {
    const wanted = this.entries.get(index) ?? new Wanted();
    this.entries.set(index, wanted);
    return wanted;
  }
}

/** Finds places in one payload's text. */
export interface Locator {
  readonly bytes: Uint8Array;
  /** Sets the offset of every wanted node that the text has. */
  find(payload: Wanted): void;
}

/** How an XML element in a namespace is spelt among the wanted nodes. */
export function expandedName(namespace: string, name: string): string {
  return `{${namespace}}${name}`;
}
