import type { Logger } from "pino";
import { Pacer } from "../../rib/pacer.js";
import { CONFIG } from "../../rib/records.js";
import { RibStore } from "../../rib/store.js";
import { StoreError } from "../../rib/store-error.js";
import { type JsonObject, ValidationError } from "../../yang/data.js";
import { readPayload, writeJson } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { alternatives } from "../../yang/text.js";
import type { Backend } from "../backend.js";
import { type ConfigFile, ModelDatastore } from "./model-datastore.js";
import { type StandInModel, servedModel } from "./served-model.js";

const MODULES = "modules";

interface StandInOptions {
  readonly data?: string | undefined;
  readonly strict?: boolean | undefined;
}

/** A validating datastore for any model. It runs no BGP, so its RIB store stays empty. */
export async function openStandIn(given: StandInModel, options: StandInOptions, logger: Logger): Promise<Backend> {
  const { data: folder, strict } = options;
  const { model, modules } = servedModel(given);
  const { config, file } = folder === undefined ? { config: {}, file: undefined } : await openFolder(folder, model);
  const datastore = new ModelDatastore({ model, strict }, config, file, logger);
  const store = await RibStore.open();
  return { datastore, store, modules, feeds: [], close: () => datastore.close().then(() => store.close()) };
}

/** A folder belongs to the modules that first wrote to it. They may gain others, and change as long as the data fits. */
async function openFolder(folder: string, model: Model): Promise<{ config: JsonObject; file: ConfigFile }> {
  const { RecordFile } = await import("../../rib/disk/record-file.js");
  const { file, records } = await RecordFile.open(folder, "model.mdb");
  try {
    const own = [
      ...new Set(model.root.children.filter((node) => node.isData && node.config).map(({ module }) => module)),
    ];
    const missing = (JSON.parse(records.get(MODULES) ?? "[]") as string[]).filter((name) => !own.includes(name));
    if (missing.length > 0) throw otherModel(folder, `this one does not have ${alternatives(missing)}`);
    const config = readConfig(folder, model, records.get(CONFIG) ?? "{}");
    const save = (tree: JsonObject): Promise<void> => {
      const changes = { [MODULES]: JSON.stringify(own), [CONFIG]: [...writeJson(model.root, tree)].join("") };
      return file.commit(Object.entries(changes), new Pacer());
    };
    return { config, file: { save, close: () => file.close() } };
  } catch (error) {
    await file.close();
    throw error;
  }
}

function readConfig(folder: string, model: Model, json: string): JsonObject {
  if (json === "{}") return {};
  const { document, diagnostics } = readPayload(model, json, { target: { path: [], method: "PUT" } });
  if (document) return document.members;
  throw otherModel(folder, `it is not valid in this one (${new ValidationError(diagnostics).message.split("\n")[0]})`);
}

function otherModel(folder: string, evidence: string): StoreError {
  return new StoreError(
    "unavailable",
    `${folder} holds the data of another model: ${evidence}. Choose another folder.`,
  );
}
