/**
 * The words of a stretch of code, sorted by how the compiler would look each up. This goes by token, since the tree does
 * not cover the arguments of every macro, and a word that is missed would let a fix remove an import that is needed.
 */
import { readAttribute, type Attribute } from "../../syntax/attributes.js";
import { commentKind, commentsWithin } from "../../syntax/item-text.js";
import { isMacroCall, pathStart, readPath, splitAtCommas, stringValue } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Range, Tokens } from "../../syntax/tokens.js";
import { OUTSIDE_CRATES } from "../std/known-names.js";

/** Each list of words is one string with spaces between them, which crosses threads far faster than an array. */
export interface Mentions {
  /** Names that are looked up in scope. */
  readonly names: string;
  /** Later segments of paths that may lead through the project's modules. */
  readonly segments: string;
  /** Names right after `crate::`, which are looked up in the crate's root. */
  readonly rooted: string;
  /** Fields, methods and last segments, any of which may belong to a trait. */
  readonly members: string;
  /** The paths of the macros and derives that are called, and those of attributes with a `#` before them. */
  readonly macros: string;
  /** Whether there is a `use` among the tokens, which may be a glob of another module. */
  readonly hasUse: boolean;
  /** Whether a macro may put an argument after a `.` or `::`, so that any name may become a member or a segment. */
  readonly completesPaths: boolean;
}

export const wordsOf = (list: string): string[] => (list === "" ? [] : list.split(" "));

const WORD = /[\p{XID_Start}_]\p{XID_Continue}*/gu;
/** A word with what would make it a format argument: the `{` of `{name}`, or the `$` of `{:width$}`. */
const FORMAT_WORD = new RegExp(String.raw`(\{\s*(?:r#)?)?(${WORD.source})(\$)?`, "gu");
const DOC_LINK = /\[[^[\]\n]*\](?:\([^()\s]*\)|: *\S+)?/g;

const TELLING_SYMBOLS = tagSet("<string>", "#", "use", "::", ".", "->");

export class MentionCollector {
  readonly attributes: Attribute[] = [];
  private readonly tokens: Tokens;
  private readonly names = new Set<string>();
  private readonly segments = new Set<string>();
  private readonly rooted = new Set<string>();
  private readonly members = new Set<string>();
  private readonly macros = new Set<string>();
  /** Where calls are recorded for the range that is being added. */
  private calls: Set<string> | undefined = undefined;
  private hasUse = false;
  private completesPaths = false;
  private attributeEnd = -1;
  /** The token of the latest segment of a path into std or vstd. */
  private outsideSegment: number | undefined = undefined;

  constructor(
    private readonly file: SourceFile,
    /** The tokens that name an item where it is declared, and so mention nothing. */
    private readonly declarations: ReadonlySet<number> = new Set(),
  ) {
    this.tokens = file.tokens;
  }

  get mentions(): Mentions {
    const joined = (words: Set<string>): string => [...words].join(" ");
    return {
      names: joined(this.names),
      segments: joined(this.segments),
      rooted: joined(this.rooted),
      members: joined(this.members),
      macros: joined(this.macros),
      hasUse: this.hasUse,
      completesPaths: this.completesPaths,
    };
  }

  /** Adds the code in the range, and the links in its doc comments. A template calls its macros only where it expands. */
  add(range: Range, isTemplate = false): this {
    const { file, tokens } = this;
    this.calls = isTemplate ? undefined : this.macros;
    for (let token = tokens.indexAt(range.start), end = tokens.indexAt(range.end); token < end; token++) {
      if (tokens.isName(token)) this.addName(token);
      else if (tokens.isIn(token, TELLING_SYMBOLS)) this.addSymbol(token);
    }
    for (const comment of commentsWithin(file, range)) {
      if (commentKind(file.text, comment) === "plain") continue;
      for (const link of file.text.slice(comment.start, comment.end).match(DOC_LINK) ?? []) this.addPathText(link);
    }
    return this;
  }

  private addName(token: number): void {
    const { tokens } = this;
    const [before, after] = [tokens.tag(token - 1), tokens.tag(token + 1)];
    const name = tokens.name(token);
    if (after === "!" && isMacroCall(tokens, token)) this.addMacro(pathStart(tokens, token));
    if (before === "$" || (tokens.isWord(token - 1) && this.declarations.has(token))) return;
    if (before === ".") {
      this.members.add(name);
    } else if (before !== "::") {
      this.names.add(name);
      if (after === "::" && OUTSIDE_CRATES.has(name)) this.outsideSegment = token;
    } else if (tokens.tag(token - 2) === "crate") {
      this.rooted.add(name);
    } else {
      if (after !== "::" || !tokens.isName(token + 2)) this.members.add(name);
      if (this.outsideSegment === token - 2) this.outsideSegment = token;
      else this.segments.add(name);
    }
  }

  private addSymbol(token: number): void {
    const { tokens } = this;
    const tag = tokens.tag(token);
    if (tag === "<string>") this.addString(token);
    else if (tag === "#") this.addAttribute(token);
    else if (tag === "use") this.hasUse ||= tokens.tag(token - 1) !== "broadcast";
    else if (tag === "->") this.addArrow(token + 1);
    else this.completesPaths ||= !this.isNameOrIndex(token + 1) && tokens.tag(token + 1) !== "<";
  }

  /** Verus turns `value->field` into a call of `arrow_field`. */
  private addArrow(field: number): void {
    if (this.isNameOrIndex(field)) this.members.add(`arrow_${this.tokens.name(field)}`);
  }

  private isNameOrIndex(token: number): boolean {
    return this.tokens.isWord(token) || this.tokens.tag(token) === "<number>";
  }

  private addString(token: number): void {
    const text = stringValue(this.tokens, token);
    // An attribute's string may be a path, as in `#[serde(with = "dates")]`.
    if (token < this.attributeEnd) this.addPathText(text);
    if (!text.includes("{")) return;
    for (const [, brace, word = "", dollar] of text.matchAll(FORMAT_WORD))
      if (brace ?? dollar) this.names.add(word.normalize());
  }

  private addAttribute(hash: number): void {
    const { tokens } = this;
    const attribute = readAttribute(tokens, hash);
    if (!attribute) return;
    this.attributes.push(attribute);
    this.attributeEnd = Math.max(this.attributeEnd, attribute.last);
    for (const { name, args } of attribute.metas) {
      if (!name.startsWith("$")) this.calls?.add(`#${name}`);
      if (name !== "derive" || args < 0) continue;
      for (const { first } of splitAtCommas(tokens, tokens.inside(args), "types")) this.addMacro(first);
    }
  }

  private addMacro(first: number): void {
    this.calls?.add(readPath(this.tokens, first, "expression").segments.join("::") || "$");
  }

  /** Text whose words may be any segment of a path. */
  private addPathText(text: string): void {
    for (const word of text.normalize().match(WORD) ?? [])
      for (const list of [this.names, this.segments, this.rooted, this.members]) list.add(word);
  }
}
