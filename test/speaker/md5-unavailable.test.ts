import { Socket } from "node:net";
import { expect, test, vi } from "vitest";
import { reviewConfig } from "../../runtime/speaker/config/review.js";
import { active, configOf } from "./support/config.js";
import { startSpeaker } from "./support/speaker.js";

// As in an installation without the optional dependencies.
vi.mock("node:module", () => ({
  createRequire: () => (name: string) => {
    throw new Error(`Cannot find module '${name}'`);
  },
}));

const A = "127.0.0.2";
const SIGNED = active(A, 1790, { config: { "auth-password": "secret" } });

test("without koffi, a key is refused", () => {
  expect(reviewConfig(configOf([SIGNED]))).toMatchObject([
    { refusal: "operation-not-supported", message: expect.stringMatching(/koffi|Linux/) },
  ]);
});

test("a key that was stored elsewhere keeps its neighbor idle, in both directions", async () => {
  const connect = vi.fn(() => new Socket());
  const { neighbor, connectFrom } = await startSpeaker([SIGNED], { connect });
  const peer = await connectFrom(A);
  expect([await peer.closingNotification(), peer.messages.length]).toEqual(["6/5", 1]);
  expect(neighbor(A).state["yangcast-speaker:idle-reason"]).toMatch(/never runs unsigned/);
  expect(connect).not.toHaveBeenCalled();
});
