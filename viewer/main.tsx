// The page. With a snapshot inside it is a report; without, it follows the server that it came from.
import { render } from "preact";
import type { Snapshot } from "../runtime/mvpn/analysis/snapshot.js";
import { App } from "./app.js";
import { followServer, type LiveState } from "./data/live.js";
import { tableOf } from "./data/table.js";

const root = document.getElementById("app")!;
const saved = document.getElementById("snapshot")?.textContent;

if (saved) {
  render(<App isLive={false} table={tableOf(JSON.parse(saved) as Snapshot)} />, root);
} else {
  let state: LiveState = {};
  const show = (change: LiveState): void => {
    state = { ...state, ...change };
    render(<App isLive {...state} />, root);
  };
  show({});
  void followServer(show);
}
