import { Derived } from "./derived.js";
import { lex } from "./lexer.js";
import { Lines } from "./lines.js";
import type { Outline } from "./outline/model.js";
import { readOutline } from "./outline/reader.js";
import { SyntaxTree } from "./parser/parse.js";
import type { SyntaxProblem, Tokens } from "./tokens.js";

/** What a project adds to the language. */
export interface Dialect {
  /** Further macros that hold Verus items. */
  readonly wrappers: readonly string[];
  /** Comments that waive a hole, such as `accept hole`. */
  readonly waiverPhrases: readonly string[];
}

export const PLAIN_DIALECT: Dialect = { wrappers: [], waiverPhrases: [] };

/** One text with its tokens, tree and outline. `path` is only a label: nothing here touches a disk. */
export class SourceFile {
  readonly tokens: Tokens;
  readonly tree: SyntaxTree;
  readonly outline: Outline;
  private lineIndex: Lines | undefined = undefined;
  private derived: Derived<SourceFile> | undefined = undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly dialect: Dialect = PLAIN_DIALECT,
    tokens = lex(text),
  ) {
    this.tokens = tokens;
    this.tree = new SyntaxTree(tokens, dialect.wrappers);
    this.outline = readOutline(this.tree);
  }

  get lines(): Lines {
    return (this.lineIndex ??= new Lines(this.text));
  }

  get problems(): SyntaxProblem[] {
    return [...this.tokens.problems, ...this.outline.problems];
  }

  /** Computes `derive(this)` once, however many rules ask. */
  shared<T>(derive: (file: SourceFile) => T): T {
    return (this.derived ??= new Derived()).of(derive, this);
  }
}
