/** Sorts the words of some code by how they are looked up. */
import {
  NameMarks,
  OUTSIDE_CRATES,
  append,
  isBareAttribute,
  isMacroCall,
  isSelfContained,
  readAttribute,
  splitAtCommas,
  tagSet,
  type Span,
  type Tokens,
} from "../../../src/rule-api.js";
import type { ScopedUse } from "./scopes.js";

/** Each list of words is one string with spaces between them, which crosses threads far faster than an array. */
export interface Mentions {
  /** Names that are looked up in scope. */
  readonly plain: string;
  /** Later segments of paths that may lead through the project's modules. */
  readonly qualified: string;
  /** Names right after `crate::`, which reach only the root's imports. */
  readonly rooted: string;
  /** Fields, methods, and later segments of paths into other crates. */
  readonly members: string;
  /** Macros, derives and attributes. */
  readonly macros: string;
  /** Whether a glob, or a path that a macro completes, may let a plain name reach into another module. */
  readonly reachesOut: boolean;
  readonly callsMethods: boolean;
}

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** Also the width and precision of `{:width$.digits$}`. */
const PLACEHOLDER = /\{[^{}]*\}/g;

const AFTER_OPEN_PATH = tagSet("$", "{", "*");
const AFTER_METHOD = tagSet("(", "::");
const TELLING_NON_NAMES = tagSet("<string>", "#", "@", "use", "::");

/** The words in the parts of a text that match a global pattern. */
export function wordsWithin(text: string, pattern: RegExp): string[] {
  return text.match(pattern)?.join(" ").match(WORD) ?? [];
}

/** A word may be in it more than once. */
class WordList {
  readonly words: string[] = [];

  /** `bit` marks, in `Collector.settled`, the names that are in this list. */
  constructor(readonly bit: number) {}

  get joined(): string {
    return this.words.join(" ");
  }
}

/** A mention of an imported name. */
export interface Sighting {
  readonly token: number;
  /** Whether it is looked up in scope, and not through a path. */
  readonly isPlain: boolean;
  /** For one in a `use`: the key of the import that it merely repeats. */
  readonly unless: string;
}

export const keyOf = (scope: Span, path: readonly string[] = []): string => `${scope.first} ${path.join("::")}`;

export class Collector {
  private readonly plain = new WordList(1);
  private readonly qualified = new WordList(2);
  private readonly rooted = new WordList(4);
  private readonly members = new WordList(8);
  private readonly macros = new WordList(16);
  /** By the id of a name: the lists to which a further mention of it would add nothing. */
  private readonly settled: NameMarks;
  private callsMethods = false;
  private hasViews = false;
  private attributeEnd = -1;
  /** The latest segment of a path into another crate. */
  private outsideSegment: number | undefined = undefined;
  readonly sightings = new Map<string, Sighting[]>();
  /** An equal import in the same scope says nothing new. */
  private readonly sightedInUses = new Set<string>();
  /** The tokens that make `reachesOut` true. */
  readonly openings: number[] = [];
  /** Calls of macros that may write a glob. */
  readonly opaqueCalls: number[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly watched: ReadonlySet<string> = new Set(),
    /** The tokens that name an item where it is declared. */
    private readonly declarations: ReadonlySet<number> = new Set(),
  ) {
    this.settled = new NameMarks(tokens.names);
  }

  get mentions(): Mentions {
    return {
      plain: this.plain.joined,
      qualified: this.qualified.joined,
      rooted: this.rooted.joined,
      members: this.hasViews ? `${this.members.joined} view` : this.members.joined,
      macros: this.macros.joined,
      reachesOut: this.openings.length > 0,
      callsMethods: this.callsMethods,
    };
  }

  code(from: number, to: number): void {
    const { tokens } = this;
    for (let token = from; token < to; token++) {
      if (tokens.isName(token)) this.name(token);
      else if (tokens.isIn(token, TELLING_NON_NAMES)) this.nonName(token);
    }
  }

  use({ item, entries, scope }: ScopedUse): void {
    this.code(item.first, item.keyword);
    for (const { meaning } of entries) {
      const { path, form, alias } = meaning;
      const isOutside = OUTSIDE_CRATES.has(path[0] ?? "");
      if (form === "glob" && !isOutside) this.openings.push(item.keyword);
      for (let depth = 0; depth < (isOutside ? 1 : path.length); depth++) {
        const name = path[depth] as string;
        if (depth === 1 && path[0] === "crate") {
          this.rooted.words.push(name);
          continue;
        }
        // In the 2015 edition even the first segment is looked up in the crate's root.
        this.qualified.words.push(name);
        if (depth === 0) this.plain.words.push(name);
        if (!this.watched.has(name)) continue;
        const isBound = depth === path.length - 1 && form !== "glob" && alias === undefined;
        const unless = keyOf(scope, isBound ? [] : path.slice(0, depth + 1));
        const key = `${unless} ${name}`;
        if (!this.sightedInUses.has(key)) this.sight(name, item.keyword, false, unless);
        this.sightedInUses.add(key);
      }
    }
  }

  docLinks(words: Iterable<string>): void {
    for (const word of words) this.addAnywhere(word);
  }

  private name(token: number): void {
    const { tokens } = this;
    if (tokens.isWord(token - 1) && this.declarations.has(token)) return;
    const before = tokens.tag(token - 1);
    const after = tokens.tag(token + 1);
    if (after === "!" && before !== "$" && isMacroCall(tokens, token)) {
      this.add(this.macros, token);
      if (!isSelfContained(tokens.name(token))) this.opaqueCalls.push(token);
    }
    if (before === ".") {
      this.add(this.members, token);
      this.callsMethods ||= tokens.isIn(token + 1, AFTER_METHOD);
    } else if (before !== "::") {
      this.add(this.plain, token);
      if (after === "::" && OUTSIDE_CRATES.has(tokens.name(token))) this.outsideSegment = token;
    } else if (this.outsideSegment === token - 2) {
      this.add(this.members, token);
      this.callsMethods = true;
      this.outsideSegment = token;
    } else if (tokens.tag(token - 2) === "crate") {
      this.add(this.rooted, token);
    } else {
      this.add(this.qualified, token);
      this.callsMethods = true;
    }
  }

  private nonName(token: number): void {
    const { tokens } = this;
    const tag = tokens.tag(token);
    if (tag === "<string>") this.string(token);
    else if (tag === "#") this.attribute(token);
    else if (tag === "use" && tokens.tag(token - 1) !== "broadcast") this.openings.push(token);
    else if (tag === "::" && tokens.isIn(token + 1, AFTER_OPEN_PATH)) this.openings.push(token);
    else if (tag === "@") {
      this.hasViews = true;
      this.callsMethods = true;
    }
  }

  /** An attribute's string may be a path, as in `#[serde(with = "dates")]`. */
  private string(token: number): void {
    const text = this.tokens.text(token);
    const isInAttribute = token < this.attributeEnd;
    if (!isInAttribute && !text.includes("{")) return;
    for (const word of isInAttribute ? (text.match(WORD) ?? []) : wordsWithin(text, PLACEHOLDER)) {
      this.addAnywhere(word);
      if (this.watched.has(word)) this.sight(word, token, false);
    }
  }

  private attribute(hash: number): void {
    const { tokens } = this;
    if (isBareAttribute(tokens, hash)) {
      this.add(this.macros, hash + 2);
      return;
    }
    const attribute = readAttribute(tokens, hash);
    if (!attribute) return;
    this.attributeEnd = Math.max(this.attributeEnd, attribute.last);
    for (const { name, args } of attribute.metas) {
      if (!name.startsWith("$")) this.macros.words.push(name);
      if (name !== "derive" || args < 0) continue;
      for (const { last } of splitAtCommas(tokens, tokens.inside(args), "types"))
        this.macros.words.push(tokens.name(last));
    }
  }

  private addAnywhere(word: string): void {
    this.plain.words.push(word);
    this.qualified.words.push(word);
  }

  private add(list: WordList, token: number): void {
    const { tokens } = this;
    const id = tokens.nameId(token);
    const settled = this.settled.get(id);
    if ((settled & list.bit) !== 0) return;
    const name = tokens.name(token);
    list.words.push(name);
    const isLookedUp = list === this.plain || list === this.qualified;
    if (isLookedUp && this.watched.has(name)) this.sight(name, token, list === this.plain);
    else this.settled.set(id, settled | list.bit);
  }

  private sight(name: string, token: number, isPlain: boolean, unless = ""): void {
    append(this.sightings, name, { token, isPlain, unless });
  }
}
