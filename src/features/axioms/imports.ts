/** What each `broadcast use` switches on. */
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { implsOf } from "../../semantic/names/impls.js";
import { resolverOf } from "../../semantic/names/resolver.js";
import type { ImportLeaf } from "../../semantic/use-trees.js";
import { Lines } from "../../syntax/lines.js";
import { axiomsFact } from "./find.js";

export interface Reach {
  /** The full names of the axioms, sorted. */
  readonly axioms: readonly string[];
  /** How many proved lemmas come with them. */
  readonly lemmas: number;
  /** The paths whose source is not at hand, which may hold more axioms. */
  readonly unresolved: readonly string[];
}

/** One name in a `broadcast use`. */
export interface BroadcastImport extends Reach {
  /** As written. */
  readonly name: string;
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** The codebase needs `symbolsFact`, `axiomsFact` and the files' texts. */
export class BroadcastImports {
  private readonly reaches = new Map<Definition, Reach>();
  private readonly axioms = new Set<Definition | undefined>();

  constructor(private readonly codebase: Codebase) {
    const { definitions } = codebase.shared(resolverOf);
    for (const file of codebase.files) {
      for (const { itemIndex } of codebase.fact(axiomsFact, file)) this.axioms.add(definitions.in(file)[itemIndex]);
    }
  }

  in(file: CodebaseFile): BroadcastImport[] {
    const { definitions } = this.codebase.shared(resolverOf);
    const leaves = definitions
      .in(file)
      .flatMap(({ symbol }) => (symbol.kind === "broadcast-use" && symbol.leaves) || []);
    const lines = new Lines(leaves.length > 0 ? file.text : "");
    return leaves.map((leaf) => ({
      name: leaf.path.join("::"),
      path: file.path,
      ...lines.position(leaf.start),
      ...this.reachOf(file, leaf),
    }));
  }

  private reachOf(file: CodebaseFile, leaf: ImportLeaf): Reach {
    const targets = this.targetsOf(file, leaf);
    const [only] = targets;
    if (!only) return { axioms: [], lemmas: 0, unresolved: [leaf.path.join("::")] };
    if (targets.length > 1) return this.closureOf(targets);
    const reach = this.reaches.get(only) ?? this.closureOf(targets);
    this.reaches.set(only, reach);
    return reach;
  }

  private closureOf(targets: readonly Definition[]): Reach {
    const reached = new Set(targets);
    const unresolved = new Set<string>();
    // A set's iterator also visits what is added on the way.
    for (const { file, symbol } of reached) {
      for (const member of symbol.leaves ?? []) {
        const found = this.targetsOf(file, member);
        if (found.length === 0) unresolved.add(member.path.join("::"));
        for (const definition of found) reached.add(definition);
      }
    }
    const resolver = this.codebase.shared(resolverOf);
    const functions = [...reached].filter(({ symbol }) => symbol.kind === "fn");
    const axioms = functions.filter((each) => this.axioms.has(each)).map((each) => resolver.fullName(each));
    return { axioms: axioms.sort(), lemmas: functions.length - axioms.length, unresolved: [...unresolved].sort() };
  }

  private targetsOf(file: CodebaseFile, { start, path }: ImportLeaf): Definition[] {
    const { definitions, rest } = this.codebase.shared(resolverOf).resolve(file, start, path, "value");
    const candidates = rest.length === 0 ? definitions : definitions.flatMap((type) => this.membersOf(type, rest[0]));
    return candidates.filter(({ symbol }) => symbol.kind === "broadcast-group" || symbol.kind === "fn");
  }

  private membersOf(type: Definition, name: string | undefined): Definition[] {
    const impls = this.codebase.shared(implsOf);
    const members = [...impls.forType(type), ...impls.ofTrait(type)].flatMap((impl) => impl.members);
    return [...type.children, ...members].filter(({ symbol }) => symbol.name === name);
  }
}
