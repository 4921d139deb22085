// The files of declarations: one for each module, and `paths.ts`. ts-morph prints them from structures in one go.
import { type ImportDeclarationStructure, printStructure, StructureKind } from "ts-morph";
import { groupBy } from "./collections.js";
import { isObjectNode } from "./layout.js";
import { moduleIdentifier } from "./names.js";
import type { Place } from "./places.js";
import { schemaPath } from "./roots.js";
import { NOTICE } from "./source-text.js";
import { templates } from "./templates.js";
import { FileScope } from "./types/file-scope.js";
import { unionText } from "./types/leaf-types.js";
import { ObjectType, type TypeContext } from "./types/object-type.js";
import { type Statement, typeAlias } from "./types/writers.js";

const BLANK_LINE = "\n";

export class ModuleFiles {
  readonly #objects: ReadonlyMap<string, readonly Place[]>;

  constructor(
    private readonly context: TypeContext,
    private readonly stems: ReadonlyMap<string, string>,
  ) {
    const objects = context.places.all.filter(({ node }) => isObjectNode(node));
    this.#objects = groupBy(objects, ({ node }) => node.module);
  }

  moduleFile(module: string): string {
    const scope = new FileScope(module);
    const aliases = this.context.leafTypes
      .aliasesOf(module)
      .map(({ name, terms, docs }) => [typeAlias(name, unionText(terms, scope), docs)]);
    const objects = (this.#objects.get(module) ?? []).map((place) => this.#objectStatements(place, scope));
    return this.#print(scope, [...aliases, ...objects], objects.length > 0);
  }

  pathsFile(): string {
    const scope = new FileScope("");
    const type = new ObjectType(this.context.places.root, this.context, scope);
    const paths = templates.paths({ create: scope.runtime("rootPath"), steps: type.stepsType() });
    return this.#print(scope, [type.declarations(), [paths]], true);
  }

  #objectStatements(place: Place, scope: FileScope): Statement[] {
    const type = new ObjectType(place, this.context, scope);
    const [declaration, ...helpers] = type.declarations();
    const choices = type.choicesType();
    const bind = scope.runtime(choices ? "bindWithChoices" : "bind");
    return [declaration!, templates.binding({ name: place.name, bind, choices, path: schemaPath(place) }), ...helpers];
  }

  #print(scope: FileScope, sections: readonly (readonly Statement[])[], usesModel: boolean): string {
    const body = sections.length > 0 ? sections.flatMap((section) => [BLANK_LINE, ...section]) : ["export {};"];
    const statements = [`// ${NOTICE}`, ...this.#imports(scope, usesModel), ...body];
    return printStructure({ kind: StructureKind.SourceFile, statements }, { indentNumberOfSpaces: 2 });
  }

  /** Modules import only types of each other, so a program loads just the files that it names. */
  #imports(scope: FileScope, usesModel: boolean): ImportDeclarationStructure[] {
    const kind = StructureKind.ImportDeclaration;
    const imports: ImportDeclarationStructure[] = [];
    if (scope.usesRuntime) imports.push({ kind, namespaceImport: "yang", moduleSpecifier: "yangcast/codegen/v1" });
    for (const module of scope.importedModules) {
      const moduleSpecifier = `./${this.stems.get(module)}.js`;
      imports.push({ kind, isTypeOnly: true, namespaceImport: moduleIdentifier(module), moduleSpecifier });
    }
    if (usesModel) imports.push({ kind, namedImports: ["model"], moduleSpecifier: "./model.js" });
    return imports;
  }
}
