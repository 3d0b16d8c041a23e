/** The `$line_count$…$` comments with which authors correct Verus's own counter. */
import type { SourceFile } from "../../../syntax/source-file.js";
import type { LineClass, LineTable, LineWarning } from "./classes.js";

const PREFIX = "$line_count$";
const MARKER = /\$line_count\$(?:(?<closes>\})\$|(?<kinds>[\w, ]*)\$(?<opens>\{\$)?)/g;

/** Where a marker lists several, the first of these wins. */
const CLASS_OF_KIND = new Map<string, LineClass>([
  ["Exec", "exec"],
  ["Proof", "proof"],
  ["Spec", "spec"],
  ["Comment", "comment"],
  ["Layout", "other"],
  ["Directives", "other"],
  ["Definitions", "other"],
]);
const REGION_CLASSES = new Set<LineClass | undefined>(["spec", "proof", "exec"]);

interface Marker {
  readonly line: number;
  readonly role: "line" | "opens" | "closes";
  readonly kinds: readonly string[];
}

/** Changes the table, and returns what was wrong with the markers. */
export function applyMarkers(file: SourceFile, table: LineTable): LineWarning[] {
  if (!file.text.includes(PREFIX)) return [];
  const warnings: LineWarning[] = [];
  const singles: Marker[] = [];
  let region: Marker | undefined;
  const closeRegion = (end: number): void => {
    for (let line = region?.line ?? end; region && line < end; line++) {
      if (REGION_CLASSES.has(table.classes[line - 1])) override(table, line, region.kinds);
    }
    region = undefined;
  };
  for (const marker of readMarkers(file)) {
    const unknown = marker.kinds.find((kind) => kind !== "Trusted" && !CLASS_OF_KIND.has(kind));
    if (unknown !== undefined) {
      warnings.push({ line: marker.line, message: `\`${unknown}\` is no kind of line, so this marker is ignored` });
    } else if (marker.role === "line") {
      singles.push(marker);
    } else {
      closeRegion(marker.line);
      if (marker.role === "opens") region = marker;
    }
  }
  if (region)
    warnings.push({ line: region.line, message: `this region has no \`${PREFIX}}$\`, so it runs to the end` });
  closeRegion(table.classes.length + 1);
  for (const { line, kinds } of singles) override(table, line, kinds);
  return warnings;
}

function readMarkers({ text, tokens, lines }: SourceFile): Marker[] {
  return tokens.comments.flatMap(({ start, end }) =>
    Array.from(text.slice(start, end).matchAll(MARKER), ({ index, groups = {} }): Marker => {
      const kinds = (groups.kinds ?? "").split(/[, ]+/).filter((kind) => kind !== "");
      const role = groups.closes ? "closes" : groups.opens ? "opens" : "line";
      return { line: lines.lineOf(start + index), role, kinds };
    }),
  );
}

function override({ classes, trusted }: LineTable, line: number, kinds: readonly string[]): void {
  const isTrusted = kinds.includes("Trusted");
  const named = [...CLASS_OF_KIND].find(([kind]) => kinds.includes(kind))?.[1];
  trusted[line - 1] = isTrusted;
  if (named || !isTrusted) classes[line - 1] = named ?? "other";
}
