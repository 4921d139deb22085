import type { Logger } from "pino";
import { type Change, readChange, type WriteRequest, type WriteSchema } from "../../restconf/server/change.js";
import type { Datastore, PreparedWrite, WriteObserver, WriteWarnings } from "../../restconf/server/datastore.js";
import type { Target } from "../../restconf/server/target.js";
import { Pacer } from "../../rib/pacer.js";
import { StoreError } from "../../rib/store-error.js";
import { isPresent, type JsonObject, ValidationError } from "../../yang/data.js";
import { readValue } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { asRefusal } from "../store-failure.js";

/** Where a configuration outlasts the process. */
export interface ConfigFile {
  save(config: JsonObject): Promise<void>;
  close(): Promise<void>;
}

/** The configuration of any model, validated whole at each write. It has no state data. */
export class ModelDatastore implements Datastore {
  private lastWrite: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly schema: WriteSchema,
    private current: JsonObject,
    private readonly file: ConfigFile | undefined,
    private readonly logger: Logger,
  ) {}

  get model(): Model {
    return this.schema.model;
  }

  config(): JsonObject {
    return this.current;
  }

  state(): undefined {
    return undefined;
  }

  async prepare(request: WriteRequest, target: Target): Promise<PreparedWrite> {
    const change = readChange(this.schema, request, target);
    const commit = (observer: WriteObserver): Promise<WriteWarnings> => {
      const write = this.lastWrite.then(() => this.write(change, observer));
      this.lastWrite = write.catch(() => {});
      return write.catch((error: unknown) => Promise.reject(asRefusal(error, this.logger)));
    };
    return { summary: change.summary, commit };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.lastWrite;
    await this.file?.close();
  }

  private async write(change: Change, observer: WriteObserver): Promise<WriteWarnings> {
    if (this.isClosed) throw new StoreError("closed", "The store is closed.");
    observer.before?.(this.current);
    const config = validConfig(this.model, await new Pacer().run(change.applyTo(this.current)));
    observer.after(config);
    await this.file?.save(config);
    this.current = config;
    return { warnings: [], omitted: 0 };
  }
}

/** The empty datastore that a server starts with is valid, whatever the model makes mandatory. */
function validConfig(model: Model, config: JsonObject): JsonObject {
  if (!Object.values(config).some(isPresent)) return {};
  const { valid, diagnostics, document } = readValue(model, config, { target: { path: [], method: "PUT" } });
  if (!valid || !document) throw new ValidationError(diagnostics);
  return document.members;
}
