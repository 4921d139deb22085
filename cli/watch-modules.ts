import { type FSWatcher, statSync, watch } from "node:fs";
import { dirname } from "node:path";
import { unreadable } from "../checker/files/input.js";

/** An editor's save is several events. */
const SETTLE_MILLISECONDS = 100;
const POLL_MILLISECONDS = 500;

/**
 * Runs `action` now, and again after each change of a `.yang` file in or beside `paths`, until the process is told to
 * stop. Folders are watched, not files, because many editors save by replacing the file.
 */
export async function watchModules(paths: readonly string[], action: () => Promise<unknown>): Promise<void> {
  const folders = [...new Set(paths.map(folderOf))];
  let watchers: FSWatcher[] = [];
  let watched = "";
  let timer: NodeJS.Timeout | undefined;
  let poller: NodeJS.Timeout | undefined;
  let running: Promise<unknown> = Promise.resolve();
  const unwatch = (): void => watchers.splice(0).forEach((watcher) => watcher.close());
  try {
    await new Promise((resolve, reject) => {
      const schedule = (): void => {
        clearTimeout(timer);
        timer = setTimeout(runNext, SETTLE_MILLISECONDS);
      };
      // A watch follows the folder and not its name, so one that was replaced needs a new watch.
      const runNext = (): void => {
        unwatch();
        watched = identities(folders);
        watchers = folders.flatMap((folder) => watchFolder(folder, schedule, reject));
        running = running.then(action);
      };
      process.once("SIGINT", resolve).once("SIGTERM", resolve);
      process.stderr.write("Watching for changes. Press Ctrl+C to stop.\n");
      runNext();
      poller = setInterval(() => identities(folders) === watched || schedule(), POLL_MILLISECONDS);
    });
  } finally {
    clearTimeout(timer);
    clearInterval(poller);
    unwatch();
    await running;
  }
}

/** None while the folder is missing. */
function watchFolder(folder: string, onChange: () => void, onError: (error: unknown) => void): FSWatcher[] {
  try {
    const watcher = watch(folder, (_, file) => (file === null || file.endsWith(".yang")) && onChange());
    return [watcher.on("error", onError)];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") onError(unreadable(folder, error));
    return [];
  }
}

function identities(folders: readonly string[]): string {
  return folders.map(identityOf).join();
}

function identityOf(folder: string): string {
  try {
    const { ino, birthtimeMs } = statSync(folder);
    return `${ino} ${birthtimeMs}`;
  } catch {
    return "missing";
  }
}

function folderOf(path: string): string {
  try {
    return statSync(path).isDirectory() ? path : dirname(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
