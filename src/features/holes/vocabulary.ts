/** What one file adds to its crate's vocabulary: the names by which other files can assume something. */
import { importLeavesOf } from "../../semantic/use-trees.js";
import type { KnownFunction, Vocabulary } from "../../syntax/dialect.js";
import { lex } from "../../syntax/lexer.js";
import { RENAMABLE, renamesOf } from "../../syntax/renames.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { siteWritingMacros } from "./macro-uses.js";
import { describeFunction, ensuredParameters, moduleNameOf } from "./wrappers.js";
import { writtenSites } from "./written.js";

export type Additions = Omit<Vocabulary, "isVerus">;

export function namesIn({ renames, functions, macros }: Additions): string[] {
  return [...renames.map(([name]) => name), ...[...functions, ...macros].map(({ name }) => name)];
}

/** The file's dialect holds the vocabulary so far. What builds on that, such as a wrapper of a wrapper, is found too. */
export function additionsOf(file: SourceFile): Additions {
  const { tokens, outline, dialect } = file;
  const sites = file.shared(writtenSites);
  const known = dialect.vocabulary?.functions ?? [];
  const described = outline.items
    .filter(
      (item) =>
        item.kind === "fn" && (known.some(({ name }) => name === item.name) || ensuredParameters(item).length > 0),
    )
    .map((item) => describeFunction(file, item, sites));
  const functions = described.filter((each) => each.assumes.length > 0 || known.some(({ name }) => name === each.name));
  // A private `use` or alias is visible to child modules, but would spread a short name over the whole crate.
  const exported = outline.items.filter(
    ({ kind, visibility }) => (kind === "use" || kind === "type") && visibility !== "",
  );
  const leaves = exported.flatMap((item) => importLeavesOf(file, item).map((leaf) => ({ ...leaf, item })));
  const renamed = leaves.flatMap(({ path, alias, item }): KnownFunction[] =>
    alias === undefined
      ? []
      : known.flatMap((each) =>
          each.name === path.at(-1) && each.assumes.length > 0
            ? { ...each, name: alias, owner: moduleNameOf(file, item) }
            : [],
        ),
  );
  const newNames = new Set([
    ...leaves.map(({ alias }) => alias),
    ...exported.filter(({ parent }) => parent?.kind !== "impl").map(({ name }) => name),
  ]);
  return {
    renames: [...renamesOf(tokens)].filter(([name]) => newNames.has(name)),
    functions: [...functions, ...renamed],
    macros: file.shared(siteWritingMacros).map(({ name, text }) => ({ name, text })),
  };
}

/** Every site has one of these in it, or a name that the vocabulary or the configuration adds. */
const SITE_WORDS = String.raw`assume|admit|axiom|extern|verifier|verus_verify|unsafe\s+impl|global\s|inline_air|exec_spec|automatically_derived|trusted|prusti|kani|any_where|rr\s*::|builtin`;
/** What may stand between two tokens. */
const GAP = String.raw`(?:\s|\/\*(?:(?!\*\/)[^]){0,500}\*\/|\/\/.*\n){0,99}`;
const LEMMA_WITH_BOOL = new RegExp(String.raw`(?:proof|axiom)${GAP}fn\b[^{}]{0,2000}?:${GAP}bool\b`, "g");
const BOOL_PARAMETER = new RegExp(String.raw`\b(\w{1,100})${GAP}:${GAP}bool\b`, "g");
const LONE_NAME = /(?:ensures|[,&\]/\n])[\s(]{0,99}(\w{1,100})[\s)]{0,99}(?=[,&;{}/])/g;
/** In characters. */
const LONGEST_CONTRACT = 4000;
/** A public alias that names a ghost type, or that has a comment or a group, behind which such a name may follow. */
const ALIASED_GHOST_TYPE = String.raw`\bpub\b(?:\([^)]*\))?${GAP}type\b[^;]*?(?:Tracked|Ghost|\/[/*]|[[{])`;

/** The source of a regular expression for any of these names, which a macro or the configuration may have made odd. */
export function anyOf(names: readonly string[]): string {
  return [...new Set(names)].map((name) => name.replace(/[^\w\x80-\uffff]/g, "\\$&")).join("|");
}

/** A quick test that passes the texts to which `additionsOf` may give something. Parsing all of a crate twice is too slow. */
export function mayAdd(names: readonly string[]): (text: string) => boolean {
  // After a comment, an `as` may follow any name.
  const renamed = String.raw`\bas\b(?<=(?:${anyOf([...RENAMABLE, ...names])}|\*\/|\/\/.*\n)[^\w\n]*\s*as)`;
  const namesakes = names.length > 0 ? [String.raw`\bfn${GAP}(?:r#)?(?:${anyOf(names)})\b`] : [];
  const patterns = [ALIASED_GHOST_TYPE, renamed, ...namesakes].map((source) => new RegExp(source));
  const siteWords = new RegExp(names.length > 0 ? `${SITE_WORDS}|${anyOf(names)}` : SITE_WORDS);
  return (text) =>
    hasMacroWith(siteWords, text) || mayHoldWrapper(text) || patterns.some((pattern) => pattern.test(text));
}

function hasMacroWith(words: RegExp, text: string): boolean {
  const first = text.indexOf("macro_rules");
  if (first < 0 || !words.test(text.slice(first))) return false;
  const tokens = lex(text);
  return tokens
    .all("macro_rules")
    .some((keyword) => words.test(text.slice(tokens.start(keyword), tokens.end(tokens.partner(keyword + 3)))));
}

/** Whether a lemma has a `bool` parameter whose name stands alone after an `ensures`, as a condition would. */
function mayHoldWrapper(text: string): boolean {
  for (const { index } of text.matchAll(LEMMA_WITH_BOOL)) {
    const lemma = text.slice(index, index + LONGEST_CONTRACT);
    const ensures = Math.max(0, lemma.indexOf("ensures"));
    const parameters = new Set(Array.from(lemma.matchAll(BOOL_PARAMETER), ([, name]) => name));
    for (const [, name] of lemma.slice(ensures).matchAll(LONE_NAME)) if (parameters.has(name)) return true;
  }
  return false;
}
