import { Worker } from "node:worker_threads";
import type { WriteRequest } from "../../restconf/server/change.js";
import { RestconfError } from "../../restconf/server/errors.js";
import { SMALL_BODY_BYTES } from "../../restconf/server/http/uploads.js";
import type { Target } from "../../restconf/server/target.js";
import { packageFile } from "../package-file.js";
import { planWrite } from "./plan.js";
import type { Plan, Reply, Step } from "./steps.js";
import type { ThreadAnswer, ThreadCall } from "./thread-messages.js";

/** Long enough to serve a series of writes. Ending the thread is what gives its memory back. */
const IDLE_MS = 3000;

/** Validating a configuration of this size takes some tens of milliseconds. */
const SMALL_CONFIG_BYTES = 128 * 1024;

/** Plans small writes here, and large ones on a worker thread, since reading and validating cannot be paused. */
export class Planner {
  private thread: PlanningThread | undefined;

  plan(request: WriteRequest, target: Target): Plan {
    return isLarge(request) ? this.planOnThread(request) : this.planHere(request, target);
  }

  async close(): Promise<void> {
    await this.thread?.end(RestconfError.of(503, "operation-failed", "the server is shutting down"));
  }

  private planOnThread(request: WriteRequest): Plan {
    if (!this.thread?.isRunning) this.thread = new PlanningThread();
    return this.thread.plan(request);
  }

  /** A small write that turns out to change a large configuration starts again on the thread. */
  private planHere(request: WriteRequest, target: Target): Plan {
    const planning = planWrite(request, target);
    let snapshot: Reply;
    let moved: Plan | undefined;
    const next: Plan["next"] = (reply) => {
      if (moved) return moved.next(reply);
      snapshot ??= reply;
      const step = planning.next(reply).value ?? undefined;
      if (step?.kind !== "validating" || step.configBytes <= SMALL_CONFIG_BYTES) return step;
      moved = this.planOnThread(request);
      return Promise.resolve(moved.next()).then(() => next(snapshot));
    };
    return { next, close: () => moved?.close() };
  }
}

function isLarge({ body }: WriteRequest): boolean {
  return (body?.bytes.length ?? 0) > SMALL_BODY_BYTES;
}

class PlanningThread {
  // Flags of the process, such as --input-type, may not suit a worker.
  private readonly worker = new Worker(packageFile("dist/runtime/daemon/writes/thread.js"), { execArgv: [] });
  private readonly waiting = new Map<number, { resolve(step: Step): void; reject(error: unknown): void }>();
  private openPlans = 0;
  private lastId = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private endedBy: Error | undefined;

  constructor() {
    this.worker.on("message", (answer: ThreadAnswer) => this.receive(answer));
    this.worker.on("error", (error: NodeJS.ErrnoException) => {
      const isTooBig = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      const message = "the server has too little memory for this body; send it in smaller writes";
      void this.end(isTooBig ? RestconfError.of(413, "too-big", message) : error);
    });
  }

  get isRunning(): boolean {
    return this.endedBy === undefined;
  }

  /** Takes over the memory of a large body. */
  plan(request: WriteRequest): Plan {
    const id = ++this.lastId;
    const memory = isLarge(request) ? request.body?.bytes.buffer : undefined;
    let isStarted = false;
    clearTimeout(this.idleTimer);
    if (this.openPlans++ === 0) this.worker.ref();
    return {
      next: (reply) => {
        const call = isStarted ? this.call({ id, reply }) : this.call({ id, request }, memory);
        isStarted = true;
        return call;
      },
      close: () => this.closePlan(id),
    };
  }

  async end(cause: Error): Promise<void> {
    this.endedBy ??= cause;
    clearTimeout(this.idleTimer);
    for (const caller of this.waiting.values()) caller.reject(this.endedBy);
    this.waiting.clear();
    await this.worker.terminate();
  }

  private call(call: ThreadCall, memory?: ArrayBufferLike): Promise<Step> {
    return new Promise((resolve, reject) => {
      if (this.endedBy) throw this.endedBy;
      this.worker.postMessage(call, memory ? [memory as ArrayBuffer] : []);
      this.waiting.set(call.id, { resolve, reject });
    });
  }

  private receive(answer: ThreadAnswer): void {
    const caller = this.waiting.get(answer.id);
    this.waiting.delete(answer.id);
    if ("step" in answer) return caller?.resolve(answer.step);
    if ("failure" in answer) return caller?.reject(answer.failure);
    const { status, errors, details } = answer.refusal;
    caller?.reject(new RestconfError(status, errors, details));
  }

  private closePlan(id: number): void {
    if (this.endedBy) return;
    this.worker.postMessage({ id, isClosed: true } satisfies ThreadCall);
    if (--this.openPlans > 0) return;
    this.worker.unref();
    this.idleTimer = setTimeout(() => void this.end(new Error("The thread was idle")), IDLE_MS).unref();
  }
}
