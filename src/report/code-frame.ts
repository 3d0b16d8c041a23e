/** Source excerpts in rustc's style. */
import type { Region } from "../engine/finding.js";
import type { Lines } from "../syntax/lines.js";
import { displayWidth } from "./display-width.js";
import { printable, type Style } from "./terminal.js";

const MAX_LINES = 4;
const MAX_WIDTH = 160;
const LEAD_IN = 60;

function shown(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

export function gutterWidth({ line, endLine }: Region): number {
  return String(Math.min(endLine, line + MAX_LINES - 1)).length;
}

export function codeFrame(lines: Lines, region: Region, style: Style, mark: Style): string[] {
  const gutter = (label = ""): string => style.blue.bold(`${label.padStart(gutterWidth(region))} |`);
  const endLine = region.endColumn === 1 && region.endLine > region.line ? region.endLine - 1 : region.endLine;
  const lastShown = Math.min(endLine, region.line + MAX_LINES - 1);
  const frame = [gutter()];
  for (let line = region.line; line <= lastShown; line++) {
    const text = lines.text(line);
    const from = line === region.line ? region.column - 1 : Math.max(0, text.search(/\S/));
    const to = line === region.endLine ? region.endColumn - 1 : text.length;
    const left = text.length > MAX_WIDTH ? Math.max(0, from - LEAD_IN) : 0;
    const right = Math.min(text.length, left + MAX_WIDTH);
    const before = (left > 0 ? "…" : "") + shown(text.slice(left, from));
    const marked = shown(text.slice(from, Math.min(to, right)));
    const after = shown(text.slice(Math.min(to, right), right)) + (right < text.length ? "…" : "");
    frame.push(`${gutter(String(line))} ${before}${marked}${after}`.trimEnd());
    if (marked !== "" || line === region.line)
      frame.push(
        `${gutter()} ${" ".repeat(displayWidth(before))}${mark("^".repeat(Math.max(1, displayWidth(marked))))}`,
      );
  }
  if (lastShown < endLine) frame.push(`${gutter()} …`);
  return frame;
}
