import { statSync, watch } from "node:fs";
import { dirname } from "node:path";
import { unreadable } from "./input.js";

/** An editor's save is several events. */
const SETTLE_MILLISECONDS = 100;

/**
 * Runs `action` now, and again after each change of a `.yang` file in or beside `paths`, until the process is told to
 * stop. Folders are watched, not files, because many editors save by replacing the file.
 */
export async function watchModules(paths: readonly string[], action: () => Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<unknown> = Promise.resolve();
  const runNext = (): void => {
    running = running.then(action);
  };
  const onChange = (_event: string, file: string | null): void => {
    if (file !== null && !file.endsWith(".yang")) return;
    clearTimeout(timer);
    timer = setTimeout(runNext, SETTLE_MILLISECONDS);
  };
  const watchers = [...new Set(paths.map(folderOf))].map((folder) => watch(folder, onChange));
  try {
    await new Promise((resolve, reject) => {
      for (const watcher of watchers) watcher.on("error", reject);
      process.once("SIGINT", resolve).once("SIGTERM", resolve);
      process.stderr.write("Watching for changes. Press Ctrl+C to stop.\n");
      runNext();
    });
  } finally {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
    await running;
  }
}

function folderOf(path: string): string {
  try {
    return statSync(path).isDirectory() ? path : dirname(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
