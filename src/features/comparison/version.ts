/** One side of a comparison. */
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import type { Call } from "../../semantic/calls/call.js";
import { callsFact } from "../../semantic/calls/fact.js";
import { callGraphOf, type CallGraph } from "../../semantic/calls/graph.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { Codebase, type CodebaseFile, type Fact } from "../../semantic/codebase.js";
import { macrosFact } from "../../semantic/macros/uses.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Resolution } from "../../semantic/names/resolution.js";
import { resolverOf, type Resolver } from "../../semantic/names/resolver.js";
import type { Namespace } from "../../semantic/names/scope.js";
import { compareText } from "../../common/problem.js";
import { dialectFact } from "../../semantic/sources.js";
import { symbolsFact } from "../../semantic/symbols/fact.js";
import { sitesFact } from "../trust/fact.js";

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

/** What the resolver, the call graph and the trust graph need. */
const FACTS: readonly Fact[] = [symbolsFact, macrosFact, callsFact, sitesFact, dialectFact];

/** Each is collected when it is first read: most comparisons follow the calls of few files, or of none. */
function factsOf(source: SourceFile): Record<string, unknown> {
  const facts: Record<string, unknown> = {};
  for (const fact of FACTS) {
    let value: unknown;
    Object.defineProperty(facts, fact.name, { enumerable: true, get: () => (value ??= fact.collect(source)) });
  }
  return facts;
}

export class Version {
  private readonly mounted = new Map<SourceFile, CodebaseFile>();
  private readonly sources = new Map<CodebaseFile, SourceFile>();
  private readonly callsByItem = new Map<Item, Map<string, Call[]>>();
  readonly codebase: Codebase;

  constructor(files: readonly VersionFile[]) {
    for (const { path, source, cargo } of files.toSorted((a, b) => compareText(a.path, b.path))) {
      const file = { path, text: source.text, cargo, complete: true, facts: source.shared(factsOf) };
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

  get calls(): CallGraph {
    return this.codebase.shared(callGraphOf);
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
    let byName = this.callsByItem.get(item);
    if (!byName) {
      const owner = this.definitionOf(source, item);
      this.callsByItem.set(item, (byName = new Map<string, Call[]>()));
      for (const call of owner ? this.calls.callsFrom(owner) : []) append(byName, call.name, call);
    }
    return byName;
  }

  resolve(source: SourceFile, offset: number, path: readonly string[], namespace: Namespace): Resolution {
    return this.resolver.resolve(this.fileOf(source), offset, path, namespace);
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
