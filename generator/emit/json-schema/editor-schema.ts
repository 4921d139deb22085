// `schema.json`: standard JSON Schema, with descriptions, for editors and other tools.
import { perNode, type TypeSpec } from "../../../runtime/yang/schema.js";
import { printable } from "../../../runtime/yang/text.js";
import type { CompiledNode } from "../../schema.js";
import { groupBy } from "../collections.js";
import { Definitions } from "../definitions.js";
import { allChoices, allMembers, type Choice, type Group, isObjectNode, layoutOf, memberName } from "../layout.js";
import type { Place, Places } from "../places.js";
import { block, NOTICE, stringLiteral } from "../source-text.js";
import { requiredNames } from "./check-schemas.js";
import { portablePattern } from "./portable-pattern.js";
import { anyOf, type JsonSchema, refTo, repeatedIfList, stringSchema, typeHint, typeSchema } from "./values.js";

const ANNOTATIONS = { patternProperties: { "^@": {} } };

/** Its root is a payload's: top-level nodes, or any container or list under its qualified name. */
export function editorSchemaFile(places: Places, hasAnnotations: boolean): string {
  const definitions = new Definitions<JsonSchema>();
  const closed = { additionalProperties: false, ...(hasAnnotations && ANNOTATIONS) };

  const valueSchema = (node: CompiledNode, parent: Place): JsonSchema => {
    if (isObjectNode(node)) return objectRef(places.childOf(parent, node));
    if (!("type" in node)) return node.kind === "anydata" ? { type: "object" } : {};
    return typeRef(node.type, node);
  };
  const typeRefs = perNode<TypeSpec, Map<string, JsonSchema>>(() => new Map());
  const typeRef = (type: TypeSpec, leaf: CompiledNode): JsonSchema => {
    let ref = typeRefs(type).get(leaf.module);
    if (ref) return ref;
    const schema = leafSchema(type, leaf.module, (member) => typeRef(member, leaf));
    typeRefs(type).set(leaf.module, (ref = refTo(definitions.add(schema, typeHint(type, leaf.name), "Value"))));
    return ref;
  };
  const propertiesOf = (place: Place, layout: Group): [string, JsonSchema][] =>
    allMembers(layout).map(({ name, node }) => [
      name,
      described(node, repeatedIfList(node, valueSchema(node, place), 0)),
    ]);
  const objectRef: (place: Place) => JsonSchema = perNode((place) => {
    const layout = layoutOf(place.node);
    const properties = Object.fromEntries(propertiesOf(place, layout));
    const schema = { type: "object", properties, ...closed, ...demands(layout), ...choiceRules(layout) };
    return refTo(definitions.add(schema, place.node.name, "Object"));
  });

  const topLevel = new Map(propertiesOf(places.root, layoutOf(places.root.node)));
  const objects = places.all.filter(({ node }) => isObjectNode(node) && !topLevel.has(memberName(node, "")));
  const fragments = Array.from(
    groupBy(objects, ({ node }) => memberName(node, "")),
    ([name, namesakes]) => {
      return [name, anyOf(namesakes.map((place) => repeatedIfList(place.node, objectRef(place), 0)))] as const;
    },
  );
  const roots = [...topLevel, ...fragments];
  return fileText(roots, closed, definitions.values);
}

/** One definition a line keeps the file small and its changes local. */
function fileText(
  roots: Iterable<readonly [string, JsonSchema]>,
  closed: JsonSchema,
  definitions: Iterable<readonly [string, JsonSchema]>,
): string {
  const member = ([name, value]: readonly [string, unknown]): string =>
    `${stringLiteral(name)}: ${printable(JSON.stringify(value))}`;
  const object = (members: readonly string[]): string => block("{", members, "}").replace(/,\n\}$/, "\n}");
  const head = { $comment: NOTICE, $schema: "http://json-schema.org/draft-07/schema#", type: "object", ...closed };
  return `${object([
    ...Object.entries(head).map(member),
    `"properties": ${object(Array.from(roots, member))}`,
    `"definitions": ${object(Array.from(definitions, member))}`,
  ])}\n`;
}

function described({ description }: CompiledNode, schema: JsonSchema): JsonSchema {
  return description ? { description, ...schema } : schema;
}

/** Adds what the engine does not need but a person does: the identities to choose from, and the form of numbers. */
function leafSchema(type: TypeSpec, module: string, ofMember: (member: TypeSpec) => JsonSchema): JsonSchema {
  switch (type.kind) {
    case "identityref":
      return enumSchema([...type.identities, ...bareIdentities(type.identities, module)]);
    case "enumeration":
      return enumSchema(type.enums.map(([name]) => name));
    case "int64":
    case "uint64":
      return { type: "string", pattern: portablePattern("^[-+]?[0-9]+$") };
    case "decimal64":
      return { type: "string", pattern: portablePattern("^[-+]?[0-9]+(\\.[0-9]+)?$") };
    case "string":
      return stringSchema(type, portablePattern);
    case "leafref":
      return leafSchema(type.target, module, ofMember);
    default:
      return typeSchema(type, ofMember);
  }
}

/** JSON Schema allows no empty `enum`, which features and identities can leave. */
function enumSchema(values: readonly string[]): JsonSchema {
  return values.length > 0 ? { enum: values } : { not: {} };
}

/** RFC 7951 lets a leaf name an identity of its own module without the module. */
export function bareIdentities(identities: readonly string[], module: string): string[] {
  return identities.filter((name) => name.startsWith(`${module}:`)).map((name) => name.slice(module.length + 1));
}

function demands(group: Group): JsonSchema {
  const required = requiredNames(group);
  return required.length > 0 ? { required } : {};
}

function choiceRules(layout: Group): JsonSchema {
  const conditional = allChoices(layout)
    .flatMap((choice) => choice.cases)
    .filter((group) => allMembers(group).length > 1 && isDemanding(group))
    // oxlint-disable-next-line unicorn/no-thenable -- a keyword of JSON Schema
    .map((group) => ({ if: presence([group]), then: { allOf: [demands(group), ...requiredChoices(group)] } }));
  const rules = [...allChoices(layout).flatMap(atMostOneCase), ...requiredChoices(layout), ...conditional];
  return rules.length > 0 ? { allOf: rules } : {};
}

function isDemanding(group: Group): boolean {
  return [...group.members, ...group.choices].some((item) => item.required);
}

function requiredChoices(group: Group): JsonSchema[] {
  return group.choices.filter((choice) => choice.required).map((choice) => presence(choice.cases));
}

function atMostOneCase({ cases }: Choice): JsonSchema[] {
  return cases.length < 2 ? [] : [{ oneOf: [...cases.map((group) => presence([group])), { not: presence(cases) }] }];
}

function presence(groups: readonly Group[]): JsonSchema {
  return anyOf(groups.flatMap(allMembers).map(({ name }) => ({ required: [name] })));
}
