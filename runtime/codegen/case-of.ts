import { getMember, isPresent, type JsonObject } from "../yang/data.js";
import { type Case, type Choice, type Model, perNode, type SchemaNode } from "../yang/schema.js";
import { type Binding, bind, type ValueOperations } from "./binding.js";
import type { PresentCase } from "./choices.js";

/** The binding of an object that has choices. */
export interface BindingWithChoices<Value, Choices> extends Binding<Value> {
  /** Which case of a choice the value has. A `switch` over its `name` narrows its `value`, and can be exhaustive. */
  caseOf<Name extends keyof Choices & string>(value: Value, choice: Name): PresentCase<Value, Choices[Name]>;
}

export function bindWithChoices<Value extends object, Choices>(
  model: Model,
  schemaPath: string,
): BindingWithChoices<Value, Choices> & ValueOperations<Value> {
  let node: SchemaNode | undefined;
  const caseOf = <Name extends keyof Choices & string>(
    value: Value,
    choice: Name,
  ): PresentCase<Value, Choices[Name]> => {
    node ??= model.node(schemaPath);
    return { name: presentCase(node, value as JsonObject, choice), value } as PresentCase<Value, Choices[Name]>;
  };
  return Object.assign(bind<Value>(model, schemaPath), { caseOf });
}

function presentCase(node: SchemaNode, value: JsonObject, choiceName: string): string | undefined {
  const choice = choicesOf(node).get(choiceName);
  if (!choice) throw new RangeError(`${node.schemaPath} has no choice ${choiceName}`);
  const found = choice.cases.find(({ nodes }) => nodes.some(({ member }) => isPresent(getMember(value, member))));
  return found && nameIn(node, found);
}

const choicesOf = perNode((node: SchemaNode) => {
  const choices = new Map<string, Choice>();
  const collect = ({ content }: SchemaNode | Case): void => {
    for (const choice of content.filter((item) => item.kind === "choice")) {
      choices.set(nameIn(node, choice), choice);
      choice.cases.forEach(collect);
    }
  };
  collect(node);
  return choices;
});

/** Choices and cases are named as members are: with their module where it is not the object's. */
function nameIn(node: SchemaNode, { module, spec }: Choice | Case): string {
  return module === node.module ? spec.name : `${module}:${spec.name}`;
}
