import { quote } from "../../../runtime/yang/text.js";
import type { Binding, Client, RequestScope } from "../../templates/substitution.js";
import { assignmentsIn, type Store } from "../scripts.js";

const POSTMAN: Client = {
  name: "Postman",
  dynamicNames: /^\$(?:guid|timestamp|isoTimestamp|random[A-Z]\w*)$|^vault:/,
  trimsNames: false,
};
/** Later stores win. */
const PRECEDENCE: readonly Store[] = ["globals", "collectionVariables", "environment", "variables"];

/** Follows the variables of a collection through a run of its requests in order, as newman makes it. */
export class RunVariables {
  private readonly stores = new Map(PRECEDENCE.map((store) => [store, new Map<string, Binding>()]));
  private merged: ReadonlyMap<string, Binding> | undefined;

  constructor(ofCollection: ReadonlyMap<string, string>) {
    for (const [name, value] of ofCollection) this.stores.get("collectionVariables")!.set(name, { value });
  }

  run(scripts: readonly string[]): void {
    for (const { store, name, value } of scripts.flatMap(assignmentsIn)) {
      this.stores.get(store)!.set(name, { value });
      this.merged = undefined;
    }
  }

  /** The format lets folders and items have variables, but Postman and newman ignore them. */
  scope(ofFolders: ReadonlyMap<string, string>): RequestScope {
    const merged = (this.merged ??= new Map([...this.stores.values()].flatMap((store) => [...store])));
    const ignored = [...ofFolders].flatMap(([name, value]): [string, Binding][] => {
      const sent = merged.get(name);
      if (sent && (sent.value === undefined || sent.value === value)) return [];
      const outcome = sent?.value === undefined ? "leave it without a value" : `send ${quote(sent.value)}`;
      const caveat = `a folder or an item sets the variable ${quote(name)} to ${quote(value)}, but Postman and newman ignore that and ${outcome}`;
      return [[name, { value: sent?.value ?? value, caveat }]];
    });
    return { variables: ignored.length > 0 ? new Map([...merged, ...ignored]) : merged, client: POSTMAN };
  }
}
