/** Facts about many files, and the analyses that are derived from them once and shared. */
import { posix } from "node:path";
import { Derived } from "../syntax/derived.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Match, QueryUser } from "../syntax/tree-sitter.js";
import type { CargoPackage } from "./cargo-package.js";

/** Something that a worker learns from one file. Its value must be plain data. */
export interface Fact<Value = unknown> extends QueryUser {
  /** Unique among facts. */
  readonly name: string;
  /** `matches` are those of its `query`. */
  readonly collect: (file: SourceFile, matches: readonly Match[]) => Value;
}

/** Where a text is not Rust or Verus, in order; empty if it parses. */
export type ParseErrors = (snippet: SourceFile) => Range[];

/** A fact that parses texts of its own, such as the examples in doc comments. */
export interface SnippetFact<Value = unknown> extends Fact<Value> {
  /** Only where this holds is the grammar loaded, and `collect` given `parseErrors`. */
  readonly hasSnippets: (file: SourceFile) => boolean;
  readonly collect: (file: SourceFile, matches: readonly Match[], parseErrors?: ParseErrors) => Value;
}

export interface CodebaseFile {
  readonly path: string;
  readonly text: string;
  readonly cargo: CargoPackage | undefined;
  /** False if part of it could not be read, so that its facts may lack something. */
  readonly complete: boolean;
  readonly facts: Readonly<Record<string, unknown>>;
}

export class Codebase {
  private readonly byPath: Map<string, CodebaseFile>;
  private readonly derived = new Derived<Codebase>();

  constructor(
    /** Sorted by path. */
    readonly files: readonly CodebaseFile[],
    /** The texts of manifests and of other files that are not Rust, by path. */
    readonly companions: ReadonlyMap<string, string> = new Map(),
    /** Gives the path under which a file is listed, for a path that may hold `..` or pass through a link. */
    private readonly listedPath: (path: string) => string = (path) => posix.normalize(path),
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
  }

  get packages(): CargoPackage[] {
    return [...new Set(this.files.flatMap((file) => file.cargo ?? []))];
  }

  file(path: string): CodebaseFile | undefined {
    return this.byPath.get(path);
  }

  /** The file that the compiler would open at this path. */
  locate(path: string): CodebaseFile | undefined {
    return this.byPath.get(path) ?? this.byPath.get(this.listedPath(path));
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
