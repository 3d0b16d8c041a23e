import {
  STANDARD_CRATES,
  append,
  blocksOf,
  boundName,
  cfgKey,
  cfgOption,
  cfgsOfItem,
  fileRule,
  hasMeta,
  importLeavesOf,
  leavesOf,
  meaningOf,
  type ImportLeaf,
  type Item,
  type SourceFile,
} from "../../src/rule-api.js";
import { removeLeaves, type Unwanted } from "./shared/prune.js";
import { layoutOf, paragraphsOf } from "./shared/statements.js";
import { spell } from "./shared/tree.js";

export default fileRule({
  id: "duplicate-import",
  group: "imports",
  default: "warning",
  fix: "safe",
  summary: "The same name or glob imported twice in one scope under the same `cfg`.",
  explanation: `A second import of a name does not compile, which goes unnoticed under a \`cfg\` that is seldom built; a second glob or \`as _\` adds nothing. \`verus!\` is no scope, so an import inside it can repeat one outside.

One name from two paths is not reported, since a trait and its derive macro, or a module and a function, may share a name. The exception is two types from the standard library, such as \`fmt::Result\` and \`io::Result\`, which get no fix.

The fix keeps the most visible import, and the one outside \`verus!\`. It is safe unless the other has an attribute that is not a \`cfg\` or a lint level, or an \`#[expect]\` in the file covers it.`,
  help: "remove one of the imports",
  example: { bad: "use std::fmt::Debug;\nuse std::fmt::{Debug, Display};", good: "use std::fmt::{Debug, Display};" },
  wants: repeatsAnyName,
  check({ file, place, report }) {
    const repeats: Repeat[] = [];
    for (const group of importsByName(file)) {
      const kept = new Map<string, Import>();
      let standardType: Import | undefined;
      for (const entry of group.sort(byPrecedence)) {
        const original = kept.get(entry.meaning.path.join("::"));
        if (original) repeats.push({ ...entry, original });
        else kept.set(entry.meaning.path.join("::"), entry);
        if (original || !isStandardType(entry.meaning)) continue;
        if (standardType) {
          const message = `\`${boundName(entry.meaning) ?? ""}\` is also imported as \`${standardType.meaning.path.join("::")}\``;
          report({ start: entry.leaf.start, end: entry.leaf.end, message, help: "rename one of them with `as`" });
        }
        standardType ??= entry;
      }
    }
    if (repeats.length === 0) return;

    const removable = repeats.filter(isRemovable).sort((a, b) => a.leaf.start - b.leaf.start);
    const edits = removeLeaves(file.shared(layoutOf), removable, place.cargo?.edition);
    for (const repeat of repeats) {
      const { leaf, item } = repeat;
      const found = edits.get(repeat);
      const isBare = item.attributes.every(({ metas }) => metas.every(({ name }) => DISPENSABLE.has(name)));
      const safe = isBare && !isUnderExpectation(file, item);
      const message = `\`${spell(repeat.meaning.form === "glob" ? leaf : repeat.meaning)}\` is imported twice in this scope`;
      report({ start: leaf.start, end: leaf.end, message, fix: found && { safe, edits: found } });
    }
  },
});

const DISPENSABLE = new Set(["cfg", "allow", "warn", "deny", "forbid"]);
/** Any other visibility lies between these, and `pub(in …)` may be as wide as `pub(crate)`. */
const WIDTHS = new Map([
  ["", 0],
  ["pub(self)", 0],
  ["pub(crate)", 2],
  ["pub", 3],
]);

interface Import extends Unwanted {
  readonly item: Item;
  readonly meaning: ImportLeaf;
}

interface Repeat extends Import {
  readonly original: Import;
}

function repeatsAnyName(file: SourceFile): boolean {
  const names = new Set<string>();
  for (const item of file.outline.items) {
    for (const meaning of item.kind === "use" ? importLeavesOf(file, item) : []) {
      const name = boundName(meaning) ?? meaning.path.join("::");
      if (names.has(name)) return true;
      names.add(name);
    }
  }
  return false;
}

/** Wrappers other than `verus!` may keep their contents only sometimes. */
function conditionsOf(file: SourceFile, item: Item): string {
  const conditions = cfgsOfItem(file, item);
  for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer)
    if (wrapper.name !== "verus") conditions.push(cfgOption(`${wrapper.name}!`));
  return cfgKey(conditions);
}

/** The repeat may be what sets off the lint that an `#[expect]` around it demands. */
function isUnderExpectation(file: SourceFile, item: Item | undefined): boolean {
  if (!item) return hasMeta(file.outline.attributes, "expect");
  return hasMeta(item.attributes, "expect") || isUnderExpectation(file, item.parent);
}

/** The imports that share a scope, a `cfg` and a name, wherever there are several. */
function importsByName(file: SourceFile): Import[][] {
  const groups = new Map<string, Import[]>();
  for (const uses of file.shared(paragraphsOf)) {
    const paragraph = uses.map(({ statement }) => statement);
    for (const { item, statement } of uses.filter(({ statement }) => statement.hasPlainAttributes)) {
      const scope = `${item.parent?.index ?? ""} ${file.shared(blocksOf).get(item)?.start ?? ""} ${conditionsOf(file, item)}`;
      for (const leaf of leavesOf(statement.tree)) {
        const meaning = meaningOf(leaf);
        const name = boundName(meaning) ?? `${item.visibility} ${spell(leaf)}`;
        append(groups, `${scope} ${name}`, { item, paragraph, statement, leaf, meaning });
      }
    }
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

const widthOf = ({ item }: Import): number => WIDTHS.get(item.visibility) ?? 1;
const isModuleOnly = ({ meaning }: Import): boolean => meaning.form === "self";

/** The import outside `verus!` may be the one that brings in the macro. */
function byPrecedence(a: Import, b: Import): number {
  const isWrapped = ({ item }: Import): number => Number(item.wrapper !== undefined);
  return widthOf(b) - widthOf(a) || Number(isModuleOnly(a)) - Number(isModuleOnly(b)) || isWrapped(a) - isWrapped(b);
}

function isRemovable(repeat: Repeat): boolean {
  const { original } = repeat;
  const isAsVisible = widthOf(original) > widthOf(repeat) || original.item.visibility === repeat.item.visibility;
  return isAsVisible && (isModuleOnly(repeat) || !isModuleOnly(original));
}

function isStandardType(leaf: ImportLeaf): boolean {
  const { path } = leaf;
  return (
    STANDARD_CRATES.has(path[0] ?? "") && !path.includes("prelude") && /^[A-Z][A-Za-z]*[a-z]/.test(path.at(-1) ?? "")
  );
}
