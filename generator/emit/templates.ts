// The handlebars templates. They escape nothing by themselves: `md` and `string` make a module's text safe, and all
// other values are names or code that the generator wrote.
import Handlebars from "handlebars";
import { markdownFence, markdownText, NOTICE, stringLiteral } from "./source-text.js";

const BINDING = `export const {{name}} = /* @__PURE__ */ {{bind}}<{{name}}{{#if choices}}, {{choices}}{{/if}}>(model, {{string path}});`;

const PATHS = `/** Where every typed path starts. */
export const paths = /* @__PURE__ */ {{create}}<Datastore, {{#if steps}}{{steps}}{{else}}unknown{{/if}}>(model);`;

const INDEX = `// ${NOTICE}
export { model } from "./model.js";
export { type Datastore, paths } from "./paths.js";
{{#each modules}}
export * as {{identifier}} from "./{{stem}}.js";
{{/each}}
`;

const MODEL = `// ${NOTICE}
import { defineModel, type NodeSpec{{#if types}}, type TypeSpec{{/if}} } from "yangcast/codegen/v1";
{{#if hasChecks}}
import * as checks from "./checks.js";
{{/if}}

{{#each types}}
const {{name}}: TypeSpec = {{value}};
{{/each}}
{{#each children}}

const {{name}}: NodeSpec[] = {{value}};
{{/each}}

/** The modules of this SDK, ready to read, write and validate data. */
export const model: ReturnType<typeof defineModel> = /* @__PURE__ */ defineModel({{spec}});
`;

const CHECKS = `// ${NOTICE}
// ajv's validators, which pass valid data quickly. They give no reasons: the tables of model.ts explain errors.
{{#if countCharacters}}

function countCharacters(text: string): number {
{{countCharacters}}
}
{{/if}}
{{#each patterns}}

let {{name}}Built: RegExp | undefined;
const {{name}} = (): RegExp => ({{name}}Built ??= {{value}});
{{/each}}
{{#each functions}}

export function {{name}}(data: any): boolean {
{{body}}  return true;
}
{{else}}
export {};
{{/each}}
`;

const REFERENCE_INDEX = `<!-- ${NOTICE} -->

# Model reference

| Module | Revision | Namespace | In \`index.ts\` |
| --- | --- | --- | --- |
{{#each modules}}
| {{#if hasPage}}[{{md name}}]({{stem}}.md){{else}}{{md name}}{{/if}} | {{md revision}} | {{md namespace}} | \`{{identifier}}\` |
{{/each}}
`;

const REFERENCE_PAGE = `<!-- ${NOTICE} -->

# {{md name}}

{{#if description}}
{{md description}}

{{/if}}
Namespace {{md namespace}}{{#if revision}}, revision {{md revision}}{{/if}}. Import it from \`{{stem}}.js\`.
Nodes that other modules add are on [their pages](index.md).
{{#each roots}}

## {{md name}}

{{#each urls}}
- \`{{this}}\`
{{/each}}

{{fence tree}}

| Type and binding | Path below | Description |
| --- | --- | --- |
{{#each objects}}
| \`{{name}}\` | {{#if path}}\`{{path}}\`{{/if}} | {{md description}} |
{{/each}}
{{/each}}
{{#if additions}}

## Leaves

{{#each additions}}
{{#each urls}}
- \`{{this}}\`
{{/each}}

{{fence tree}}

{{/each}}
{{/if}}
{{#if typedefs}}

## Typedefs

| Typedef | Type | Values | Description |
| --- | --- | --- | --- |
{{#each typedefs}}
| {{md name}} | \`{{type}}\` | {{md values}} | {{md description}} |
{{/each}}
{{/if}}
`;

const handlebars = Handlebars.create();
handlebars.registerHelper({
  string: stringLiteral,
  md: (text: string | undefined) => markdownText(text ?? ""),
  fence: markdownFence,
});

function template(source: string): (values: object) => string {
  return handlebars.compile(source, { noEscape: true });
}

export const templates = {
  binding: template(BINDING),
  paths: template(PATHS),
  index: template(INDEX),
  model: template(MODEL),
  checks: template(CHECKS),
  referenceIndex: template(REFERENCE_INDEX),
  referencePage: template(REFERENCE_PAGE),
};
