import type { Model } from "../yang/model.js";
import type { SchemaNode } from "../yang/schema-node.js";
import { isPresent } from "../yang/values.js";
import { type Binding, bind } from "./binding.js";
import type { PresentCase } from "./choices.js";

/** The binding of an object that has choices. */
export interface BindingWithChoices<Value, Choices> extends Binding<Value> {
  /** Which case of a choice the value has. A `switch` over its `name` narrows its `value`, and can be exhaustive. */
  caseOf<Choice extends keyof Choices & string>(value: Value, choice: Choice): PresentCase<Value, Choices[Choice]>;
}

export function bindWithChoices<Value extends object, Choices>(
  model: Model,
  schemaPath: string,
): BindingWithChoices<Value, Choices> {
  let node: SchemaNode | undefined;
  const caseOf = (value: Value, choice: string): unknown => {
    node ??= model.node(schemaPath);
    return { name: presentCase(node, value, choice), value };
  };
  return Object.assign(bind<Value>(model, schemaPath), { caseOf }) as BindingWithChoices<Value, Choices>;
}

/** Choices and cases are named as members are: with their module where it is not the object's. */
function presentCase(node: SchemaNode, value: object, choice: string): string | undefined {
  const nameOf = ({ module, spec }: { module: string; spec: { name: string } }): string =>
    module === node.module ? spec.name : `${module}:${spec.name}`;
  for (const [member, content] of Object.entries(value)) {
    const found = node.child(member)?.cases.find((inCase) => nameOf(inCase.choice) === choice);
    if (found && isPresent(content)) return nameOf(found);
  }
  return undefined;
}
