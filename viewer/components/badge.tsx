import type { JSX } from "preact";
import type { Outcome } from "../../runtime/mvpn/analysis/story.js";

export type Tone = Outcome | "info";

/** Each has a sign of its own, so that colour is never the only difference. */
export const SIGNS: Readonly<Record<Tone, string>> = {
  ok: "✓",
  warning: "!",
  error: "✕",
  info: "i",
  unchecked: "?",
  idle: "–",
};

const WORDS: Readonly<Record<Tone, string>> = {
  ok: "Healthy",
  warning: "Warning",
  error: "Error",
  info: "Note",
  unchecked: "Not checked",
  idle: "Nothing here",
};

export function Badge({ tone, text = WORDS[tone] }: { tone: Tone; text?: string | undefined }): JSX.Element {
  return (
    <span class={`badge ${tone}`}>
      <span class="sign" aria-hidden="true">
        {SIGNS[tone]}
      </span>
      {text}
    </span>
  );
}
