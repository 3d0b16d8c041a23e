/** The names that a file mentions anywhere, and the imports that nothing in their own scope mentions. */
import type { Fact } from "../../../src/analysis/codebase.js";
import type { Item, ItemKind, Outline } from "../../../src/syntax/outline/model.js";
import { itemAt } from "../../../src/syntax/outline/navigate.js";
import { countLeading } from "../../../src/syntax/sorted.js";
import type { SourceFile } from "../../../src/syntax/source-file.js";
import type { Tokens } from "../../../src/syntax/tokens.js";
import { boundName } from "../../../src/syntax/use-tree.js";
import { Collector, keyOf, wordsWithin, type Mentions } from "./collector.js";
import type { Unwanted } from "./prune.js";
import { scopedUsesOf, type ScopedUse } from "./scopes.js";
import { leavesOf, meaningOf, type Leaf } from "./tree.js";

export interface FileMentions extends Mentions {
  readonly definedMacros: readonly (Mentions & { readonly name: string })[];
  /** Private imports by name that their scope never mentions, in source order. */
  readonly unmentioned: readonly Unwanted[];
}

export const mentionsFact: Fact<FileMentions> = { name: "import-mentions", collect: collectMentions };

const DOC_LINK = /\[[^[\]\n]*\](?:\([^()\s]*\)|: *\S+)?/g;
const DECLARING = new Set<ItemKind>(["fn", "mod", "trait", "struct", "enum", "union", "type", "const", "static"]);

interface Import extends ScopedUse {
  readonly leaf: Leaf;
  readonly path: readonly string[];
  /** Empty for `as _`. */
  readonly name: string;
}

function linkedWords({ text, tokens }: SourceFile): Set<string> {
  const docs = tokens.comments.filter(({ start }) => "/*!".includes(text.charAt(start + 2)));
  return new Set(docs.flatMap(({ start, end }) => wordsWithin(text.slice(start, end), DOC_LINK)));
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
  return uses.filter(isPrivateImport).flatMap((use) =>
    leavesOf(use.statement.tree).flatMap((leaf) => {
      const meaning = meaningOf(leaf);
      return meaning.form === "glob" ? [] : { ...use, leaf, path: meaning.path, name: boundName(meaning) ?? "" };
    }),
  );
}

/** The innermost inline module whose body holds the token. */
function moduleAt(outline: Outline, token: number): Item | undefined {
  let item = itemAt(outline, token);
  while (item && (item.kind !== "mod" || item.inMacro || item.body < 0 || token < item.body)) item = item.parent;
  return item;
}

/** A plain name in an inner module is that module's own, unless a glob lets it reach out. */
function unsighted(outline: Outline, imports: readonly Import[], collector: Collector): Import[] {
  const reaching = new Set([...collector.openings, ...collector.opaqueCalls].map((token) => moduleAt(outline, token)));
  return imports.filter(({ item, scope, path, name }) => {
    const sightings = collector.sightings.get(name) ?? [];
    // A path cannot lead through its own import, so neither can another that starts the same way.
    const prefixes = path.map((_, depth) => path.slice(0, depth + 1)).slice(path.length > 1 ? 1 : 0);
    const ownKeys = [keyOf(scope), ...prefixes.map((prefix) => keyOf(scope, prefix))];
    for (let index = countLeading(sightings, ({ token }) => token < scope.first); ; index++) {
      const sighting = sightings[index];
      if (!sighting || sighting.token > scope.last) return true;
      if (ownKeys.includes(sighting.unless)) continue;
      const module = moduleAt(outline, sighting.token);
      if (!sighting.isPlain || module === moduleAt(outline, item.keyword) || reaching.has(module)) return false;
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
      .map(({ paragraph, statement, leaf }) => ({ paragraph, statement, leaf })),
  };
}
