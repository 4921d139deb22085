// The declarations of one object: its type, the cases of its choices, and what path builders need to know of it.
import type { WriterFunction } from "ts-morph";
import type { CompiledNode } from "../../schema.js";
import {
  allChoices,
  allMembers,
  type Case,
  type Choice,
  type Group,
  isObjectNode,
  isSoleMember,
  keysOf,
  layoutOf,
  type Member,
  memberName,
  type ParentNode,
} from "../layout.js";
import { type Place, type Places, parentsIn } from "../places.js";
import { schemaPath } from "../roots.js";
import { docText, literal, stringLiteral } from "../source-text.js";
import { exclusiveChoices, needsSomeMember } from "./choice-forms.js";
import type { FileScope } from "./file-scope.js";
import { type LeafTypes, unionText } from "./leaf-types.js";
import { isOperation, type Shapes } from "./shapes.js";
import { objectType, type Property, type Statement, sequence, type TypeText, typeAlias } from "./writers.js";

export interface TypeContext {
  readonly places: Places;
  readonly shapes: Shapes;
  readonly leafTypes: LeafTypes;
}

export class ObjectType {
  readonly #layout: Group;

  constructor(
    private readonly place: Place,
    private readonly context: TypeContext,
    private readonly scope: FileScope,
  ) {
    this.#layout = layoutOf(place.node);
  }

  declarations(): Statement[] {
    const { name, node } = this.place;
    const docs = docText(node, [summaryOf(this.place)]);
    const owner = this.context.shapes.ownerOf(this.place);
    if (node.children.length === 0) return [typeAlias(name, this.scope.runtime("Empty"), docs)];
    if (owner !== this.place) {
      // With these aliases no export moves when another object becomes the owner.
      const helpers = Object.entries({ $choices: this.choicesType(), $steps: this.stepsType() });
      const aliases = helpers.flatMap(([suffix, type]) => (type ? typeAlias(name + suffix, type) : []));
      return [typeAlias(name, this.#refer(owner), docs), ...aliases];
    }
    const declarations = [typeAlias(name, this.#groupType(this.#layout) ?? this.scope.runtime("Empty"), docs)];
    if (this.choicesType()) declarations.push(typeAlias(`${name}$choices`, this.#cases()));
    if (this.stepsType()) declarations.push(typeAlias(`${name}$steps`, this.#steps()));
    return declarations;
  }

  /** A reference to the type that lists the object's choices, if it has any. */
  choicesType(): string | undefined {
    if (this.#layout.choices.length === 0) return undefined;
    return this.#refer(this.context.shapes.ownerOf(this.place), "$choices");
  }

  /** A reference to the type that guides path builders through `place`, if they need one. */
  stepsType(place: Place = this.place): string | undefined {
    const { shapes } = this.context;
    return shapes.hasSteps(place.node) ? this.#refer(shapes.ownerOf(place), "$steps") : undefined;
  }

  #refer({ node, name }: Place, suffix: string = ""): string {
    return this.scope.refer({ module: node.module, name: name + suffix });
  }

  #groupType(group: Group, allRequired: boolean = false): TypeText | undefined {
    const properties = group.members.map((member) => this.#property(member, allRequired));
    const choices = group.choices.map((choice) => {
      const exclusive = choice.required ? "OneOf" : "AtMostOneOf";
      const helper = this.scope.runtime(exclusiveChoices(group).has(choice) ? exclusive : "AnyOf");
      return `${helper}<${this.place.name}$choices[${stringLiteral(choice.name)}]>`;
    });
    const parts = properties.length > 0 ? [objectType(properties), ...choices] : choices;
    return parts.length > 0 ? sequence(...parts.flatMap((part) => [" & ", part]).slice(1)) : undefined;
  }

  #property({ name, node, required }: Member, allRequired: boolean): Property {
    const notes = node.kind === "leaf" && node.default !== undefined ? [`Default: ${literal(node.default)}`] : [];
    return { name, type: this.#memberType(node), optional: !required && !allRequired, docs: docText(node, notes) };
  }

  #memberType(node: CompiledNode): string {
    if (isObjectNode(node)) {
      return this.#refer(this.context.places.childOf(this.place, node)) + (node.kind === "list" ? "[]" : "");
    }
    if (!("type" in node)) return node.kind === "anydata" ? this.scope.runtime("AnyData") : "unknown";
    const terms = this.context.leafTypes.termsOf(node);
    const union = unionText(terms, this.scope);
    if (node.kind === "leaf") return union;
    return terms.length > 1 ? `(${union})[]` : `${union}[]`;
  }

  #cases(): WriterFunction {
    const casesOf = (choice: Choice): Property[] =>
      choice.cases.map((inCase) => ({
        name: inCase.name,
        type: this.#caseType(choice, inCase),
        docs: docText(inCase.node),
      }));
    return objectType(
      allChoices(this.#layout).map((choice) => ({
        name: choice.name,
        type: objectType(casesOf(choice)),
        docs: docText(choice.node),
      })),
    );
  }

  #caseType(choice: Choice, inCase: Case): TypeText {
    const type = this.#groupType(inCase, isSoleMember(inCase));
    if (type === undefined) return "never";
    return needsSomeMember(choice, inCase) ? sequence(`${this.scope.runtime("SomeOf")}<`, type, ">") : type;
  }

  #steps(): WriterFunction {
    const { node } = this.place;
    const members = allMembers(this.#layout).map((member) => [member.name, this.#memberStep(member.node)] as const);
    const operations = parentsIn(node)
      .filter(isOperation)
      .map((operation) => [memberName(operation, node.module), this.#operationStep(operation)] as const);
    const properties = [...members, ...operations]
      .filter(([, facts]) => facts.length > 0)
      .map(([name, facts]) => ({ name, type: `{ ${facts.join("; ")} }` }));
    return objectType(properties);
  }

  #memberStep(node: CompiledNode): string[] {
    const keys = keysOf(node).map(stringLiteral).join(" | ");
    const steps = isObjectNode(node) && this.stepsType(this.context.places.childOf(this.place, node));
    const isState = this.place.node.config && !node.config;
    return [keys && `keys: ${keys}`, isState && "state: true", steps && `steps: ${steps}`].flatMap(
      (fact) => fact || [],
    );
  }

  #operationStep(node: ParentNode): string[] {
    const { places } = this.context;
    const operation = places.childOf(this.place, node);
    return parentsIn(operation.node).map((part) => `${part.kind}: ${this.#refer(places.childOf(operation, part))}`);
  }
}

function summaryOf(place: Place): string {
  if (place.lineage.length === 0) return "The top-level data nodes of all modules.";
  return `${place.node.kind === "list" ? "An entry of the list" : `The ${place.node.kind}`} \`${schemaPath(place)}\`.`;
}
