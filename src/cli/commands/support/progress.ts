import type { Progress } from "../../../project/environment.js";
import { numeral, printable } from "../../../report/terminal.js";

const QUIET_MS = 400;
const REDRAW_MS = 80;
const BAR_WIDTH = 24;

/** A bar on stderr, on a terminal only, for work that takes long enough to need one. */
export function progressBar(label: string, quietMs = QUIET_MS): Progress {
  let nextDraw = Date.now() + quietMs;
  let isShown = false;
  const clear = (): void => {
    if (isShown) process.stderr.write("\r\u001b[K");
    isShown = false;
  };
  const update = (done: number, total: number, detail = ""): void => {
    if (done >= total) clear();
    if (done >= total || Date.now() < nextDraw || !process.stderr.isTTY) return;
    nextDraw = Date.now() + REDRAW_MS;
    const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
    const line = `${label} [${bar}] ${numeral(done)}/${numeral(total)} ${printable(detail)}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\u001b[K`);
    isShown = true;
  };
  return { update, clear };
}
