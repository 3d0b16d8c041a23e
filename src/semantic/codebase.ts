/** Facts about many files, and the analyses that are derived from them once and shared. */
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Derived } from "../syntax/derived.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { CargoPackage } from "./cargo-package.js";
import { SYMBOLS, copyPositions, declareTheSame } from "./symbols/versions.js";

/** Something that a worker learns from one file. Its value must be plain data. */
export interface Fact<Value = unknown> {
  /** Unique among facts. */
  readonly name: string;
  readonly collect: (file: SourceFile) => Value;
}

/** Where a text is not Rust or Verus, in order; empty if it parses. */
export type ParseErrors = (snippet: SourceFile) => Range[];

/** A fact that parses texts of its own, such as the examples in doc comments. */
export interface SnippetFact<Value = unknown> extends Fact<Value> {
  /** Only where this holds is the grammar loaded, and `collect` given `parseErrors`. */
  readonly hasSnippets: (file: SourceFile) => boolean;
  readonly collect: (file: SourceFile, parseErrors?: ParseErrors) => Value;
}

export interface CodebaseFile {
  readonly path: string;
  readonly text: string;
  readonly cargo: CargoPackage | undefined;
  /** False if part of it could not be read, so that its facts may lack something. */
  readonly complete: boolean;
  readonly facts: Readonly<Record<string, unknown>>;
  /** Set only after expansion: the uses of the project's macros that failed to expand. */
  readonly unexpanded?: readonly UnexpandedUse[];
}

/** Its range is the macro's name. */
export interface UnexpandedUse extends Range {
  readonly name: string;
  /** A clause. */
  readonly reason: string;
}

export interface CodebaseParts {
  /** Sorted by path. */
  readonly files: readonly CodebaseFile[];
  /** The texts of manifests and of other files that are not Rust, by path. */
  readonly companions?: ReadonlyMap<string, string> | undefined;
  /** Gives the path under which a file is listed, for a path that may hold `..` or pass through a link. */
  readonly listedPath?: ((path: string) => string) | undefined;
}

const analysesOfNames = new WeakSet<object>();

/** Marks an analysis that reads only symbols and keeps none of their positions. It outlasts an edit inside a body. */
export function ofNamesOnly<T>(derive: (codebase: Codebase) => T): (codebase: Codebase) => T {
  analysesOfNames.add(derive);
  return derive;
}

export class Codebase {
  readonly files: readonly CodebaseFile[];
  private readonly byPath: Map<string, CodebaseFile>;
  /** By file, its facts as they last came. An edited file holds a copy of them, with its earlier symbols. */
  private givenFacts: readonly object[];
  private readonly derived = new Derived<Codebase>();

  constructor(private parts: CodebaseParts) {
    this.files = parts.files;
    this.givenFacts = parts.files.map(({ facts }) => facts);
    this.byPath = new Map(this.files.map((file) => [file.path, file]));
  }

  get companions(): ReadonlyMap<string, string> {
    return this.parts.companions ?? new Map<string, string>();
  }

  /**
   * Takes over later versions of the same files, if they declare and import just what they did. The resolved names
   * then stay, and all other analyses are dropped. Otherwise it changes nothing and returns false.
   */
  update(parts: CodebaseParts): boolean {
    const versions = this.files.flatMap((file, index) => {
      const next = parts.files[index];
      return next ? { file, next, isEdited: this.givenFacts[index] !== next.facts } : [];
    });
    const keepsNames = ({ file, next, isEdited }: (typeof versions)[number]): boolean =>
      file.path === next.path &&
      file.complete === next.complete &&
      isDeepStrictEqual(file.cargo, next.cargo) &&
      (!isEdited || declareTheSame(file.facts[SYMBOLS], next.facts[SYMBOLS]));
    if (parts.files.length !== this.files.length || !versions.every(keepsNames)) return false;
    for (const { file, next } of versions.filter(({ isEdited }) => isEdited)) {
      const symbols = file.facts[SYMBOLS];
      copyPositions(symbols, next.facts[SYMBOLS]);
      Object.assign(file, { text: next.text, facts: symbols ? { ...next.facts, [SYMBOLS]: symbols } : next.facts });
    }
    this.parts = parts;
    this.givenFacts = parts.files.map(({ facts }) => facts);
    this.derived.keepOnly((derive) => analysesOfNames.has(derive));
    return true;
  }

  /** The parts of a codebase that differs only in its files. */
  partsWith(files: readonly CodebaseFile[]): CodebaseParts {
    return { ...this.parts, files };
  }

  get packages(): CargoPackage[] {
    return [...new Set(this.files.flatMap((file) => file.cargo ?? []))];
  }

  file(path: string): CodebaseFile | undefined {
    return this.byPath.get(path);
  }

  /** The file that the compiler would open at this path. */
  locate(path: string): CodebaseFile | undefined {
    return this.byPath.get(path) ?? this.byPath.get(this.parts.listedPath?.(path) ?? posix.normalize(path));
  }

  fact<Value>(fact: Fact<Value>, file: CodebaseFile): Value {
    if (!(fact.name in file.facts)) throw new Error(`the fact "${fact.name}" was not collected for ${file.path}`);
    return file.facts[fact.name] as Value;
  }

  /** Computes `derive(this)` once, however many rules ask. */
  shared<T>(derive: (codebase: Codebase) => T): T {
    return this.derived.of(derive, this);
  }
}
