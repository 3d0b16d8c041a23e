/** The `cfg`s under which a definition exists. */
import type { Codebase, CodebaseFile } from "../../src/analysis/codebase.js";
import type { Definition } from "../../src/analysis/names/definitions.js";
import { moduleTreeOf } from "../../src/analysis/names/module-tree.js";
import { symbolsFact } from "../../src/analysis/symbols/fact.js";

const NONE: readonly string[] = [];

class Conditions {
  private readonly byFile = new Map<CodebaseFile, readonly string[]>();

  constructor(private readonly codebase: Codebase) {}

  of({ file, symbol, parent }: Definition): readonly string[] {
    return joined(parent ? this.of(parent) : this.ofFile(file), symbol.cfg ?? NONE);
  }

  private ofFile(file: CodebaseFile): readonly string[] {
    let predicates = this.byFile.get(file);
    if (predicates) return predicates;
    // Files can declare one another.
    this.byFile.set(file, NONE);
    const declaration = this.codebase.shared(moduleTreeOf).modulesOf(file)[0]?.declaration;
    predicates = joined(declaration ? this.of(declaration) : NONE, this.codebase.fact(symbolsFact, file).cfg);
    // Where `cfg_attr` chooses among a module's files, being in one of them is a condition.
    if ((declaration?.symbol.modulePaths?.length ?? 0) > 1) predicates = joined(predicates, [`path=${file.path}`]);
    this.byFile.set(file, predicates);
    return predicates;
  }
}

function joined(sorted: readonly string[], more: readonly string[]): readonly string[] {
  return more.length === 0 ? sorted : [...new Set([...sorted, ...more])].sort();
}

const conditionsIn = (codebase: Codebase): Conditions => new Conditions(codebase);

/** Its own predicates, and those of the items, files and modules around it. Sorted and distinct. */
export function conditionsOf(codebase: Codebase, definition: Definition): readonly string[] {
  return codebase.shared(conditionsIn).of(definition);
}

/** Whether one is certain to exist wherever the other does. Unrelated predicates may exclude each other. */
export function existTogether(codebase: Codebase, one: Definition, other: Definition): boolean {
  const [ones, others] = [conditionsOf(codebase, one), conditionsOf(codebase, other)];
  return ones.every((each) => others.includes(each)) || others.every((each) => ones.includes(each));
}
