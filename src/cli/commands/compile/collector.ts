/** Turns cargo's diagnostics into findings, with the sources that they point into. */
import type { Diagnostic, Place } from "../../../features/compile/messages.js";
import { compareFindings, regionOf, type Finding, type Region } from "../../../engine/finding.js";
import { Sources } from "../../../engine/sources.js";
import type { Range } from "../../../syntax/tokens.js";
import type { Package } from "../../../workspace/cargo/run.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";

type Located = Range & Region & { readonly path: string };

export class FindingCollector {
  readonly sources = new Sources();
  /** A file that is compiled into several targets draws each message several times. */
  private readonly distinct = new Map<string, Finding>();

  constructor(private readonly disk: FileSystem) {}

  get findings(): Finding[] {
    return [...this.distinct.values()].sort(compareFindings);
  }

  add({ code, severity, message, help, places, related }: Diagnostic, from: Package): void {
    const { root } = this.disk;
    const isOwn = ({ path }: Place): boolean =>
      root.contains(from.workspaceRoot, root.relative(path, from.workspaceRoot));
    const candidates = [...places.filter(isOwn), ...places].flatMap((place) => this.locate(place, from) ?? []);
    const manifestStart = { start: 0, end: 0, line: 1, column: 1, endLine: 1, endColumn: 1 };
    const located = candidates[0] ?? { path: root.relative(from.manifestPath), ...manifestStart };
    const chain = related.flatMap((step) => {
      const place = this.locate(step.place, from);
      return place ? { ...place, message: step.message } : [];
    });
    const finding = { ...located, rule: code, severity, message, help, item: "" };
    const key = JSON.stringify([located.path, located.start, code, message]);
    if (!this.distinct.has(key)) this.distinct.set(key, chain.length > 0 ? { ...finding, chain } : finding);
  }

  private locate(place: Place, from: Package): Located | undefined {
    const path = this.disk.root.relative(place.path, from.workspaceRoot);
    try {
      if (!this.sources.has(path)) this.sources.add(path, this.disk.read(path).text);
    } catch {
      // rustc also names files that are not there, such as those of the standard library.
      return undefined;
    }
    const lines = this.sources.lines(path);
    const offsetOf = (line: number, column: number): number =>
      lines.start(line) + afterCodePoints(lines.text(line), column - 1);
    const start = offsetOf(place.line, place.column);
    const end = place.endLine ? offsetOf(place.endLine, place.endColumn ?? 1) : lines.end(place.line);
    return { path, start, end, ...regionOf(lines, { start, end }) };
  }
}

function afterCodePoints(text: string, count: number): number {
  let offset = 0;
  for (let seen = 0; seen < count && offset < text.length; seen++)
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  return offset;
}
