// The files of declarations: one for each module, and `paths.ts`. ts-morph prints them from structures in one go.
import {
  type ImportDeclarationStructure,
  IndentationText,
  Project,
  type StatementStructures,
  StructureKind,
} from "ts-morph";
import { isObjectNode } from "./layout.js";
import { moduleIdentifier } from "./names.js";
import { type Place, schemaPath } from "./places.js";
import { NOTICE } from "./source-text.js";
import { templates } from "./templates.js";
import { FileScope } from "./types/file-scope.js";
import { unionText } from "./types/leaf-types.js";
import { ObjectType, type TypeContext } from "./types/object-type.js";
import { typeAlias } from "./types/writers.js";

type Statement = string | StatementStructures;

const BLANK_LINE = "\n";

export class ModuleFiles {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });

  constructor(
    private readonly context: TypeContext,
    private readonly stems: ReadonlyMap<string, string>,
  ) {}

  moduleFile(module: string): string {
    const scope = new FileScope(module);
    const aliases = this.context.leafTypes
      .aliasesOf(module)
      .map(({ name, terms, docs }) => [typeAlias(name, unionText(terms, scope), docs)]);
    const places = this.context.places.all.filter(({ node }) => node.module === module && isObjectNode(node));
    const objects = places.map((place) => this.#objectStatements(place, scope));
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
    const file = this.#project.createSourceFile("declarations.ts", { statements }, { overwrite: true });
    // ts-morph hangs the lines of a type under its `=`, closing brace and all.
    return file.getFullText().replace(/^ {2}/gm, "");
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
