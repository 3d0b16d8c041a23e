import {
  FILE_START,
  boundName,
  continuesLiteral,
  fileRule,
  importLeavesOf,
  isIdentifier,
  isProductModule,
  lineEndOf,
  ownLineStart,
  startOfItems,
  stemOf,
  superPrefixesIn,
  type Fix,
  type Item,
  type SourceFile,
} from "../../src/rule-api.js";

const TYPE_NAMESPACE = new Set(["mod", "struct", "enum", "union", "trait", "type", "state-machine"]);

export default fileRule({
  id: "pub-mod",
  group: "structure",
  house: true,
  fix: "unsafe",
  summary: "A file with no top-level `pub mod`.",
  explanation: `For projects that keep each file's contents in a public inline module. Crate roots, \`mod.rs\`, files named \`test_*\`, binaries, tests, benchmarks, examples and files with no items are exempt.

The fix wraps the items in a module named after the file, lengthens their \`super\` paths, and re-exports them so that existing paths still work. It is unsafe because it changes the items' own paths. There is no fix where the file's name is no identifier or names a type in it, where the file declares modules in other files, or where a macro says \`super\`.`,
  help: "wrap the file's items in a `pub mod`",
  example: { path: "src/stack.rs", bad: "pub struct Stack;", good: "pub mod stack {\n    pub struct Stack;\n}" },
  check({ file, place, report }) {
    const { roots } = file.outline;
    const stem = stemOf(place);
    if (!isProductModule(place) || stem === "mod" || stem.startsWith("test_") || roots.length === 0) return;
    if (roots.some(({ kind, visibility }) => kind === "mod" && visibility === "pub")) return;
    report({ ...FILE_START, message: "this file has no top-level `pub mod`", fix: wrapItems(file, stem) });
  },
});

function wrapItems(file: SourceFile, name: string): Fix | undefined {
  const { text, outline } = file;
  const start = ownLineStart(text, startOfItems(file));
  const lengthened = outwardSupers(file);
  if (start === undefined || !lengthened || !canName(file, name)) return undefined;
  if (outline.items.some(({ kind, body }) => kind === "mod" && body < 0)) return undefined;
  const lineEnd = lineEndOf(text);
  const hasMacros = outline.items.some(({ kind }) => kind === "macro-rules");
  const reexport = widestVisibility(outline.roots);
  const lines = [
    ...(hasMacros ? ["#[macro_use]"] : []),
    `pub mod ${name} {`,
    indented(file, start, lengthened).trimEnd(),
    "}",
    ...(reexport === undefined ? [] : ["", `${reexport} use self::${name}::*;`]),
  ];
  return { safe: false, edits: [{ start, end: text.length, text: lines.join(lineEnd) + lineEnd }] };
}

/** The new module would hide a type of the same name from the file's users. */
function canName(file: SourceFile, name: string): boolean {
  const declares = (item: Item): boolean =>
    TYPE_NAMESPACE.has(item.kind)
      ? item.name === name
      : importLeavesOf(file, item).some((leaf) => boundName(leaf) === name);
  return isIdentifier(name) && !file.outline.roots.some((item) => item.visibility !== "" && declares(item));
}

/** A glob passes on each item with no more than its own visibility. A macro call may declare anything. */
function widestVisibility(items: readonly Item[]): string | undefined {
  if (items.some(({ kind, visibility }) => visibility === "pub" || kind === "macro-call")) return "pub";
  const visibilities = new Set(items.map(({ visibility }) => visibility).filter((each) => each !== ""));
  if (visibilities.size === 0) return undefined;
  return visibilities.size === 1 && visibilities.has("pub(super)") ? "pub(super)" : "pub(crate)";
}

/** What to insert before each `super` that leads out of the file, by offset. None if a macro holds one. */
function outwardSupers(file: SourceFile): Map<number, string> | undefined {
  const insertions = new Map<number, string>();
  for (const { start, length, isVisibility } of superPrefixesIn(file)) {
    let depth = 0;
    for (let item = file.itemAt(start); item; item = item.parent) {
      if (item.kind === "macro-rules") return undefined;
      if (item.kind === "mod" && start > file.nameRangeOf(item).start) depth++;
    }
    if (length > depth) insertions.set(start, isVisibility ? "in super::" : "super::");
  }
  return insertions;
}

/** The text from `start` on, one level deeper. Lines inside a string keep their text. */
function indented(file: SourceFile, start: number, insertions: ReadonlyMap<number, string>): string {
  const { text, lines } = file;
  const unit = text.includes("\n\t") ? "\t" : "    ";
  const all = [...insertions];
  for (let line = lines.lineOf(start); line <= lines.count; line++) {
    const offset = lines.start(line);
    if (!continuesLiteral(file, offset) && lines.end(line) > offset) all.push([offset, unit]);
  }
  // Where a line starts with `super`, its indentation goes first.
  all.sort(([a, textA], [b, textB]) => a - b || Number(textB === unit) - Number(textA === unit));
  const pieces = all.map(([offset, inserted], index) => text.slice(all[index - 1]?.[0] ?? start, offset) + inserted);
  return pieces.join("") + text.slice(all.at(-1)?.[0] ?? start);
}
