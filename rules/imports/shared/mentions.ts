/** The names that a file mentions anywhere, and the imports that nothing in their own scope mentions. */
import {
  boundName,
  countLeading,
  itemAt,
  type Fact,
  type Item,
  type ItemKind,
  type WrittenLeaf,
  type Outline,
  type SourceFile,
  type Tokens,
} from "../../../src/rule-api.js";
import { Collector, keyOf, wordsWithin, type Mentions } from "./collector.js";
import type { Unwanted } from "./prune.js";
import { scopedUsesOf, type ScopedUse } from "./scopes.js";

export interface FileMentions extends Mentions {
  readonly definedMacros: readonly (Mentions & { readonly name: string })[];
  /** Private imports by name that their scope never mentions, in source order. */
  readonly unmentioned: readonly Unwanted[];
}

export const mentionsFact: Fact<FileMentions> = { name: "import-mentions", collect: collectMentions };

const DOC_LINK = /\[[^[\]\n]*\](?:\([^()\s]*\)|: *\S+)?/g;
const DECLARING = new Set<ItemKind>(["fn", "mod", "trait", "struct", "enum", "union", "type", "const", "static"]);

interface Import {
  readonly use: ScopedUse;
  readonly leaf: WrittenLeaf;
  readonly path: readonly string[];
  /** Empty for `as _`. */
  readonly name: string;
}

function linkedWords({ text, tokens }: SourceFile): Set<string> {
  const words = new Set<string>();
  for (const { start, end } of tokens.comments) {
    if (!"/*!".includes(text.charAt(start + 2))) continue;
    const doc = text.slice(start, end);
    if (doc.includes("[")) for (const word of wordsWithin(doc, DOC_LINK)) words.add(word);
  }
  return words;
}

function macroMentions(tokens: Tokens, { name, body, last }: Item): Mentions & { name: string } {
  const collector = new Collector(tokens);
  collector.code(body, last);
  return { name, ...collector.mentions };
}

/** An `#[expect(unused_imports)]` needs its import to stay. */
function isPrivateImport({ item }: ScopedUse): boolean {
  const isExpected = item.attributes.some(({ metas }) => metas.some(({ name }) => name === "expect"));
  return (item.visibility === "" || item.visibility === "pub(self)") && !isExpected;
}

function privateImports(uses: readonly ScopedUse[]): Import[] {
  const imports: Import[] = [];
  for (const use of uses.filter(isPrivateImport)) {
    for (const { leaf, meaning } of use.entries) {
      if (meaning.form !== "glob") imports.push({ use, leaf, path: meaning.path, name: boundName(meaning) ?? "" });
    }
  }
  return imports;
}

/** The innermost inline module whose body holds the token. */
function moduleAt(outline: Outline, token: number): Item | undefined {
  let item = itemAt(outline, token);
  while (item && (item.kind !== "mod" || item.inMacro || item.body < 0 || token < item.body)) item = item.parent;
  return item;
}

/** A path cannot lead through its own import, so neither can another that starts the same way. */
function repeats(key: string, { use: { scope }, path }: Import): boolean {
  if (key === "") return false;
  const isPrefix = (depth: number): boolean => key === keyOf(scope, path.slice(0, depth + 1));
  return key === keyOf(scope) || path.some((_, depth) => (depth > 0 || path.length === 1) && isPrefix(depth));
}

/** A plain name in an inner module is that module's own, unless a glob lets it reach out. */
function unsighted(outline: Outline, imports: readonly Import[], collector: Collector): Import[] {
  let reaching: Set<Item | undefined> | undefined;
  const reachesOut = (module: Item | undefined): boolean => {
    reaching ??= new Set(collector.openings.concat(collector.opaqueCalls).map((token) => moduleAt(outline, token)));
    return reaching.has(module);
  };
  return imports.filter((entry) => {
    const { item, scope } = entry.use;
    const sightings = collector.sightings.get(entry.name) ?? [];
    for (let index = countLeading(sightings, ({ token }) => token < scope.first); ; index++) {
      const sighting = sightings[index];
      if (!sighting || sighting.token > scope.last) return true;
      if (repeats(sighting.unless, entry)) continue;
      const module = moduleAt(outline, sighting.token);
      if (!sighting.isPlain || module === moduleAt(outline, item.keyword) || reachesOut(module)) return false;
    }
  });
}

function collectMentions(file: SourceFile): FileMentions {
  const { tokens, outline } = file;
  const uses = file.shared(scopedUsesOf);
  const imports = privateImports(uses);
  const declared = outline.items.filter(({ kind, inMacro }) => DECLARING.has(kind) && !inMacro);
  const collector = new Collector(
    tokens,
    new Set(imports.map(({ name }) => name)),
    new Set(declared.map(({ nameToken }) => nameToken)),
  );
  let done = 0;
  for (const use of uses) {
    collector.code(done, use.item.first);
    collector.use(use);
    done = use.item.last + 1;
  }
  collector.code(done, tokens.count);
  const linked = linkedWords(file);
  collector.docLinks(linked);

  return {
    ...collector.mentions,
    definedMacros: outline.items
      .filter(({ kind, body }) => kind === "macro-rules" && body >= 0)
      .map((item) => macroMentions(tokens, item)),
    unmentioned: unsighted(outline, imports, collector)
      .filter(({ name }) => !linked.has(name))
      .map(({ use: { paragraph, statement }, leaf }) => ({ paragraph, statement, leaf })),
  };
}
