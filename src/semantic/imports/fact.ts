/** What each scope of a file mentions, for deciding whether its imports are used. */
import type { Attribute } from "../../syntax/attributes.js";
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import { namesIn } from "../../syntax/scan.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Range } from "../../syntax/tokens.js";
import type { Codebase, CodebaseFile, Fact } from "../codebase.js";
import { macrosFact } from "../macros/uses.js";
import { blocksOf } from "../symbols/blocks.js";
import { symbolsFact } from "../symbols/fact.js";
import { MentionCollector, wordsOf, type Mentions } from "./mentions.js";

/** The file, an inline module, or a block with a `use`. Its mentions leave out its imports and the scopes inside it. */
export interface ScopeMentions extends Mentions, Range {
  readonly isModule: boolean;
  /** The index of the scope around it, or -1. */
  readonly parent: number;
  /** The indexes of its `use` items among the file's symbols. */
  readonly imports: readonly number[];
}

/** An `allow` or `expect`. Its range is the innermost item around it, or else the file. */
export interface LintAttribute extends Range {
  readonly level: "allow" | "expect";
  readonly lints: readonly string[];
  readonly coversModule: boolean;
}

export interface FileMentions {
  /** In source order, each before those inside it. */
  readonly scopes: readonly ScopeMentions[];
  /** Of each `macro_rules!`, by its index among the file's symbols. */
  readonly macros: ReadonlyMap<number, Mentions>;
  readonly lintAttributes: readonly LintAttribute[];
  readonly hasVerusCode: boolean;
  readonly hasAtomicClause: boolean;
}

export const mentionsFact: Fact<FileMentions> = { name: "import-mentions", collect: collectMentions };

/** What the questions about the use of imports need. */
export const IMPORT_FACTS: readonly Fact[] = [mentionsFact, macrosFact];

/** Undefined where the file could not be read in full. */
export function mentionsOf(codebase: Codebase, file: CodebaseFile): FileMentions | undefined {
  return file.complete && mentionsFact.name in file.facts ? codebase.fact(mentionsFact, file) : undefined;
}

const DECLARING = new Set<ItemKind>(["fn", "mod", "trait", "struct", "enum", "union", "type", "const", "static"]);

const ATOMICALLY = tagSet("atomically");

interface OpenScope extends Omit<ScopeMentions, keyof Mentions> {
  readonly imports: number[];
  readonly collector: MentionCollector;
}

function collectMentions(file: SourceFile): FileMentions {
  const { items, wrappers } = file.outline;
  const written = items.filter(({ inMacro }) => !inMacro);
  const uses = written.filter(({ kind }) => kind === "use");
  const definitions = items.filter(({ kind, body }) => kind === "macro-rules" && body >= 0);
  const declarations = new Set(written.filter(({ kind }) => DECLARING.has(kind)).map(({ nameToken }) => nameToken));
  const scopes: OpenScope[] = [];
  const indexAt = (offset: number): number => {
    let index = countLeading(scopes, ({ start }) => start <= offset) - 1;
    while (index > 0 && (scopes[index]?.end ?? Infinity) <= offset) index = scopes[index]?.parent ?? 0;
    return index;
  };
  for (const range of scopeRanges(file, written, uses)) {
    const collector = new MentionCollector(file, declarations);
    scopes.push({ ...range, parent: indexAt(range.start), imports: [], collector });
  }

  // The resolver follows the paths of imports, so their trees are cut out.
  const trees = new Map(uses.map(({ keyword, last }) => [file.tokens.start(keyword), file.tokens.end(last)]));
  const templates = definitions.filter(({ inMacro }) => !inMacro).map((item) => bodyOf(file, item));
  const templateStarts = new Set(templates.map(({ start }) => start));
  const cuts = [...[...scopes, ...templates].flatMap(({ start, end }) => [start, end]), ...[...trees].flat()];
  for (const [index, end] of cuts.sort((a, b) => a - b).entries()) {
    const start = cuts[index - 1] ?? 0;
    if (!trees.has(start)) scopes[indexAt(start)]?.collector.add({ start, end }, templateStarts.has(start));
  }
  for (const item of uses) scopes[indexAt(file.rangeOf(item).start)]?.imports.push(item.index);

  return {
    scopes: scopes.map(({ collector, ...scope }) => ({ ...scope, ...collector.mentions })),
    macros: new Map(
      definitions.map((item) => [item.index, new MentionCollector(file).add(bodyOf(file, item)).mentions]),
    ),
    lintAttributes: scopes.flatMap(({ collector }) => collector.attributes.flatMap((each) => lintsIn(file, each))),
    hasVerusCode: wrappers.length > 0 || items.some(({ verified }) => verified),
    hasAtomicClause: file.has(ATOMICALLY),
  };
}

function bodyOf(file: SourceFile, { body, last }: Item): Range {
  return file.rangeOf({ first: body, last });
}

function scopeRanges(
  file: SourceFile,
  items: readonly Item[],
  uses: readonly Item[],
): (Range & { isModule: boolean })[] {
  const modules = items.filter(({ kind, body }) => kind === "mod" && body >= 0).map((item) => bodyOf(file, item));
  const blocks = new Map(
    uses.flatMap((item) => file.shared(blocksOf).get(item) ?? []).map((each) => [each.start, each]),
  );
  return [
    ...[{ start: 0, end: file.text.length }, ...modules].map((range) => ({ ...range, isModule: true })),
    ...[...blocks.values()].map((range) => ({ ...range, isModule: false })),
  ].sort((a, b) => a.start - b.start);
}

function lintsIn(file: SourceFile, attribute: Attribute): LintAttribute[] {
  return attribute.metas.flatMap(({ name: level, args }) => {
    if ((level !== "allow" && level !== "expect") || args < 0) return [];
    const item = file.itemAt(file.rangeOf(attribute).start);
    const range = item ? file.rangeOf(item) : { start: 0, end: file.text.length };
    const lints = [...namesIn(file, file.tokens.inside(args))];
    return { ...range, level, lints, coversModule: !item || item.kind === "mod" };
  });
}

/** The names that a file looks up in scope, in its code or at the start of an import. */
export function namesMentionedIn(codebase: Codebase, file: CodebaseFile): Set<string> {
  const inCode = codebase.fact(mentionsFact, file).scopes.flatMap(({ names }) => wordsOf(names));
  const imports = codebase.fact(symbolsFact, file).symbols.flatMap(({ leaves = [] }) => leaves);
  return new Set([...inCode, ...imports.flatMap(({ path }) => path.slice(0, 1))]);
}
