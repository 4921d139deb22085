// What a watcher needs to know of some sources and search paths.
import { dirname } from "node:path";
import { catching } from "../model-error.js";
import { ENTRY_MARK } from "./archive.js";
import { Disk, statusOf } from "./disk.js";
import { Places } from "./places.js";

export interface Survey {
  /** The folders in which a change can matter. */
  readonly folders: readonly string[];
  /** Differs once a module has been added, removed or saved. */
  readonly state: string;
}

/** A path that cannot be read just now is no error. */
export function survey(paths: readonly string[]): Survey {
  const folders = new Set<string>();
  const files = new Set<string>();
  const places = new Places(
    new Disk({
      sawStatus: (path, stats) => void folders.add(stats?.isDirectory() ? path : dirname(path)),
      sawContent: (path, stats) => void (stats?.isDirectory() ? folders : files).add(path),
    }),
  );
  for (const path of paths) {
    catching(() => {
      const place = places.at(path);
      for (const file of [...place.own(), ...place.near(), ...place.nested()])
        files.add(file.path.split(ENTRY_MARK)[0]!);
    });
  }
  const states = [...files].map((file) => {
    const stats = statusOf(file);
    return [file, stats?.ino, stats?.size, stats?.ctimeMs];
  });
  return { folders: [...folders], state: JSON.stringify(states) };
}
