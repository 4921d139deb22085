import { Ajv, type ValidateFunction } from "ajv";
import type { CheckSchemas } from "../json-schema/check-schemas.js";
import { propertiesKeyword, refKeyword } from "./keywords.js";
import { withoutReports } from "./tidy.js";

/** Compiles definitions with ajv, each once and only when it is asked for. */
export class CheckCompiler {
  readonly ajv: Ajv;
  readonly #schemas: CheckSchemas;
  readonly #validators = new Map<string, ValidateFunction>();

  constructor(schemas: CheckSchemas, purpose: "source" | "memory") {
    this.#schemas = schemas;
    this.ajv = new Ajv({
      meta: false,
      validateSchema: false,
      addUsedSchema: false,
      strict: false,
      messages: false,
      code: {
        lines: true,
        esm: true,
        ...(purpose === "source" ? { source: true } : { process: withoutReports }),
      },
    });
    for (const keyword of ["$ref", "properties", "additionalProperties", "required"]) this.ajv.removeKeyword(keyword);
    this.ajv.addKeyword(refKeyword((ref) => this.validator(ref.slice(ref.lastIndexOf("/") + 1))));
    this.ajv.addKeyword(propertiesKeyword);
  }

  validator(definition: string): ValidateFunction {
    const validator =
      this.#validators.get(definition) ?? this.ajv.compile(this.#schemas.definitions.values.get(definition)!);
    this.#validators.set(definition, validator);
    return validator;
  }
}
