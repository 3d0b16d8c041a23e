/** One side of a comparison. */
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import type { Call } from "../../semantic/calls/call.js";
import { callsFact } from "../../semantic/calls/fact.js";
import { callGraphOf } from "../../semantic/calls/graph.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { Codebase, type CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Resolution } from "../../semantic/names/resolution.js";
import { resolverOf, type Resolver } from "../../semantic/names/resolver.js";
import type { Namespace } from "../../semantic/names/scope.js";
import { compareText } from "../../common/problem.js";
import { symbolsFact } from "../../semantic/symbols/fact.js";

export interface VersionFile {
  /** Where it is mounted. Both versions use the new one's folders, so that their modules correspond. */
  readonly path: string;
  /** Its own `path` is the one to show. */
  readonly source: SourceFile;
  readonly cargo: CargoPackage | undefined;
}

/** `a.rs` and `a/mod.rs` are one module. */
export function moduleKey(path: string): string {
  return path.replace(/\/mod\.rs$/, ".rs");
}

const symbolsOf = (source: SourceFile): unknown => symbolsFact.collect(source, []);
const stepsOf = (source: SourceFile): unknown => callsFact.collect(source, []);

export class Version {
  private readonly mounted = new Map<SourceFile, CodebaseFile>();
  private readonly sources = new Map<CodebaseFile, SourceFile>();
  private readonly calls = new Map<Item, Map<string, Call[]>>();
  private readonly codebase: Codebase;

  constructor(files: readonly VersionFile[]) {
    for (const { path, source, cargo } of files.toSorted((a, b) => compareText(a.path, b.path))) {
      const facts = {
        [symbolsFact.name]: source.shared(symbolsOf),
        // Most comparisons follow the calls of few files, or of none.
        get [callsFact.name]() {
          return source.shared(stepsOf);
        },
      };
      const file = { path, text: source.text, cargo, complete: true, facts };
      this.mounted.set(source, file);
      this.sources.set(file, source);
    }
    this.codebase = new Codebase({ files: [...this.sources.keys()] });
  }

  get files(): SourceFile[] {
    return [...this.mounted.keys()];
  }

  get resolver(): Resolver {
    return this.codebase.shared(resolverOf);
  }

  fileOf(source: SourceFile): CodebaseFile {
    const file = this.mounted.get(source);
    if (!file) throw new Error(`${source.path} is not part of this version`);
    return file;
  }

  sourceOf(file: CodebaseFile): SourceFile {
    const source = this.sources.get(file);
    if (!source) throw new Error(`${file.path} is not part of this version`);
    return source;
  }

  itemOf({ file, index }: Definition): Item | undefined {
    return this.sourceOf(file).outline.items[index];
  }

  definitionOf(source: SourceFile, { index }: Item): Definition | undefined {
    return this.resolver.definitions.in(this.fileOf(source))[index];
  }

  /** An item's calls, by the name that they are written with. */
  callsIn(source: SourceFile, item: Item): ReadonlyMap<string, readonly Call[]> {
    let byName = this.calls.get(item);
    if (!byName) {
      const owner = this.definitionOf(source, item);
      this.calls.set(item, (byName = new Map<string, Call[]>()));
      for (const call of owner ? this.codebase.shared(callGraphOf).callsFrom(owner) : [])
        append(byName, call.name, call);
    }
    return byName;
  }

  resolve(source: SourceFile, token: number, path: readonly string[], namespace: Namespace): Resolution {
    return this.resolver.resolve(this.fileOf(source), source.tokens.start(token), path, namespace);
  }

  /** The same for a definition in either version. */
  identity({ file, symbol, parent }: Definition): string {
    const outer = parent ? this.identity(parent) : moduleKey(file.path);
    return `${outer}::${symbol.kind} ${symbol.name}`;
  }

  /** Files can name each other's items only where this is the same. A loose file stands alone with its modules. */
  realm(source: SourceFile): string {
    const crate = this.resolver.tree.modulesOf(this.fileOf(source))[0]?.crate;
    return crate?.kind === "detached" && !crate.host ? (crate.root.file?.path ?? "") : "";
  }
}
