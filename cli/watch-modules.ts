import { accessSync, type FSWatcher, watch } from "node:fs";
import { unreadable } from "../checker/files/input.js";
import { statusOf } from "../generator/sources/disk.js";
import { isGlob } from "../generator/sources/places.js";
import { survey } from "../generator/sources/survey.js";

/** An editor's save is several events. */
const SETTLE_MILLISECONDS = 100;
const POLL_MILLISECONDS = 500;

/**
 * Runs `action` now, and again after each change of a module in, below or beside `paths`, until the process is told to
 * stop. Folders are watched, not files, because many editors save by replacing the file.
 */
export async function watchModules(paths: readonly string[], action: () => Promise<unknown>): Promise<void> {
  for (const path of paths) if (!isGlob(path)) requireReadable(path);
  let folders: readonly string[] = [];
  let state: string | undefined;
  let watchers: FSWatcher[] = [];
  let watched = "";
  let timer: NodeJS.Timeout | undefined;
  let poller: NodeJS.Timeout | undefined;
  let running: Promise<unknown> = Promise.resolve();
  const unwatch = (): void => watchers.splice(0).forEach((watcher) => watcher.close());
  try {
    await new Promise((resolve, reject) => {
      const schedule = (): void => {
        // Not put off by later events, since some other file beside the modules may change all the time.
        timer ??= setTimeout(runNext, SETTLE_MILLISECONDS);
      };
      // A watch follows the folder and not its name, so one that was replaced needs a new watch.
      const runNext = (): void => {
        timer = undefined;
        unwatch();
        ({ folders } = survey(paths));
        watched = identities(folders);
        watchers = folders.flatMap((folder) => watchFolder(folder, schedule, reject));
        // Surveyed again under watch, so that no change falls between the two.
        const now = survey(paths).state;
        if (now !== state) running = running.then(action);
        state = now;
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
    const watcher = watch(folder, onChange);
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
  const stats = statusOf(folder);
  return stats ? `${stats.ino} ${stats.birthtimeMs}` : "missing";
}

function requireReadable(path: string): void {
  try {
    accessSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
