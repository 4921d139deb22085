import type { Logger } from "pino";

const LINES_PER_WINDOW = 20;
const WINDOW = 10_000;

export type Warn = (details: object, message: string) => void;

/** For warnings that a peer can cause by the million. */
export function throttledLog(logger: Logger): Warn {
  let windowEndsAt = 0;
  let lines = 0;
  return (details, message) => {
    const now = performance.now();
    if (now >= windowEndsAt) [windowEndsAt, lines] = [now + WINDOW, 0];
    lines++;
    if (lines <= LINES_PER_WINDOW) logger.warn(details, message);
    else if (lines === LINES_PER_WINDOW + 1) logger.warn("too many warnings; leaving some out");
  };
}
