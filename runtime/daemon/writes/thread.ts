// The worker thread that plans large writes.
import { parentPort } from "node:worker_threads";
import { refusalOf } from "../../restconf/server/errors.js";
import { planWrite } from "./plan.js";
import type { Planning, Reply } from "./steps.js";
import type { ThreadAnswer, ThreadCall } from "./thread-messages.js";

const plans = new Map<number, Planning>();

parentPort?.on("message", (call: ThreadCall) => {
  if ("isClosed" in call) return void plans.delete(call.id);
  if ("request" in call) plans.set(call.id, planWrite(call.request));
  parentPort?.postMessage(advance(call.id, "reply" in call ? call.reply : undefined));
});

function advance(id: number, reply: Reply): ThreadAnswer {
  try {
    const plan = plans.get(id)!;
    let next = plan.next(reply);
    while (!next.done && !next.value) next = plan.next();
    if (!next.value) throw new Error("The plan has no more steps");
    return { id, step: next.value };
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) return { id, failure: error };
    return { id, refusal: { status: refusal.status, errors: refusal.errors, details: refusal.details } };
  }
}
