/** Sorts the words of some code by how they are looked up. */
import { append } from "../../../src/analysis/names/scope.js";
import { readAttribute } from "../../../src/syntax/attributes.js";
import { isMacroCall, splitAtCommas } from "../../../src/syntax/shapes.js";
import type { Span, Tokens } from "../../../src/syntax/tokens.js";
import { OUTSIDE_CRATES, isSelfContained } from "./known-names.js";
import type { ScopedUse } from "./scopes.js";
import { leavesOf, meaningOf } from "./tree.js";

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

export function wordsWithin(text: string, pattern: RegExp): string[] {
  return (text.match(pattern) ?? []).flatMap((part) => part.match(WORD) ?? []);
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
  private readonly plain = new Set<string>();
  private readonly qualified = new Set<string>();
  private readonly rooted = new Set<string>();
  private readonly members = new Set<string>();
  private readonly macros = new Set<string>();
  private callsMethods = false;
  private attributeEnd = -1;
  /** The latest segment of a path into another crate. */
  private outsideSegment = -Infinity;
  readonly sightings = new Map<string, Sighting[]>();
  /** The tokens that make `reachesOut` true. */
  readonly openings: number[] = [];
  /** Calls of macros that may write a glob. */
  readonly opaqueCalls: number[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly watched: ReadonlySet<string> = new Set(),
    /** The tokens that name an item where it is declared. */
    private readonly declarations: ReadonlySet<number> = new Set(),
  ) {}

  get mentions(): Mentions {
    const join = (words: Set<string>): string => [...words].join(" ");
    const { plain, qualified, rooted, members, macros, openings, callsMethods } = this;
    return {
      plain: join(plain),
      qualified: join(qualified),
      rooted: join(rooted),
      members: join(members),
      macros: join(macros),
      reachesOut: openings.length > 0,
      callsMethods,
    };
  }

  code(from: number, to: number): void {
    const { tokens } = this;
    for (let index = from; index < to; index++) {
      const tag = tokens.tag(index);
      if (tokens.isName(index)) this.name(index);
      else if (tag === "<string>") this.string(index);
      else if (tag === "#") this.attribute(index);
      else if (tag === "@") this.method("view");
      else if (tag === "use" && tokens.tag(index - 1) !== "broadcast") this.openings.push(index);
      else if (tag === "::" && ["$", "{", "*"].includes(tokens.tag(index + 1))) this.openings.push(index);
    }
  }

  use({ item, statement, scope }: ScopedUse): void {
    this.code(item.first, item.keyword);
    for (const leaf of leavesOf(statement.tree)) {
      const { path, form, alias } = meaningOf(leaf);
      const isOutside = OUTSIDE_CRATES.has(path[0] ?? "");
      if (form === "glob" && !isOutside) this.openings.push(item.keyword);
      for (const [depth, name] of (isOutside ? path.slice(0, 1) : path).entries()) {
        if (depth === 1 && path[0] === "crate") {
          this.rooted.add(name);
          continue;
        }
        const isBound = depth === path.length - 1 && form !== "glob" && alias === undefined;
        // In the 2015 edition even the first segment is looked up in the crate's root.
        this.add(this.qualified, name, item.keyword, keyOf(scope, isBound ? [] : path.slice(0, depth + 1)));
        if (depth === 0) this.plain.add(name);
      }
    }
  }

  docLinks(words: Iterable<string>): void {
    for (const word of words) this.addAnywhere(word);
  }

  private name(index: number): void {
    if (this.declarations.has(index)) return;
    const { tokens } = this;
    const [name, before] = [tokens.name(index), tokens.tag(index - 1)];
    if (before !== "$" && isMacroCall(tokens, index)) {
      this.macros.add(name);
      if (!isSelfContained(name)) this.opaqueCalls.push(index);
    }
    if (before === ".") {
      this.members.add(name);
      this.callsMethods ||= ["(", "::"].includes(tokens.tag(index + 1));
    } else if (before !== "::") {
      this.add(this.plain, name, index);
      if (OUTSIDE_CRATES.has(name)) this.outsideSegment = index;
    } else if (this.outsideSegment === index - 2) {
      this.method(name);
      this.outsideSegment = index;
    } else if (tokens.tag(index - 2) === "crate") {
      this.rooted.add(name);
    } else {
      this.add(this.qualified, name, index);
      this.callsMethods = true;
    }
  }

  private method(name: string): void {
    this.members.add(name);
    this.callsMethods = true;
  }

  /** An attribute's string may be a path, as in `#[serde(with = "dates")]`. */
  private string(index: number): void {
    const text = this.tokens.text(index);
    const words = index < this.attributeEnd ? (text.match(WORD) ?? []) : wordsWithin(text, PLACEHOLDER);
    for (const word of words) this.addAnywhere(word, index);
  }

  private attribute(hash: number): void {
    const { tokens } = this;
    const attribute = readAttribute(tokens, hash);
    if (!attribute) return;
    this.attributeEnd = Math.max(this.attributeEnd, attribute.last);
    for (const { name, args } of attribute.metas) {
      if (!name.startsWith("$")) this.macros.add(name);
      if (name !== "derive" || args < 0) continue;
      for (const { last } of splitAtCommas(tokens, tokens.inside(args), "types")) this.macros.add(tokens.name(last));
    }
  }

  private addAnywhere(word: string, token?: number): void {
    this.plain.add(word);
    if (token === undefined) this.qualified.add(word);
    else this.add(this.qualified, word, token);
  }

  private add(words: Set<string>, name: string, token: number, unless = ""): void {
    words.add(name);
    if (this.watched.has(name)) append(this.sightings, name, { token, isPlain: words === this.plain, unless });
  }
}
