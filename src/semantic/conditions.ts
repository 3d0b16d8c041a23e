/** The `cfg`s under which a definition exists. */
import { cfgOption, type Cfg } from "./cfg.js";
import type { Codebase, CodebaseFile } from "./codebase.js";
import type { Definition } from "./names/definitions.js";
import { moduleTreeOf } from "./names/module-tree.js";
import { symbolsFact } from "./symbols/fact.js";

const NONE: readonly Cfg[] = [];

class Conditions {
  private readonly byFile = new Map<CodebaseFile, readonly Cfg[]>();

  constructor(private readonly codebase: Codebase) {}

  of({ file, symbol, parent }: Definition): readonly Cfg[] {
    return joined(parent ? this.of(parent) : this.ofFile(file), symbol.cfg ?? NONE);
  }

  private ofFile(file: CodebaseFile): readonly Cfg[] {
    let predicates = this.byFile.get(file);
    if (predicates) return predicates;
    // Files can declare one another.
    this.byFile.set(file, NONE);
    const declaration = this.codebase.shared(moduleTreeOf).modulesOf(file)[0]?.declaration;
    predicates = joined(declaration ? this.of(declaration) : NONE, this.codebase.fact(symbolsFact, file).cfg);
    // Where `cfg_attr` chooses among a module's files, being in one of them is a condition.
    if ((declaration?.symbol.modulePaths?.length ?? 0) > 1)
      predicates = joined(predicates, [cfgOption(`path=${file.path}`)]);
    this.byFile.set(file, predicates);
    return predicates;
  }
}

function joined(outer: readonly Cfg[], more: readonly Cfg[]): readonly Cfg[] {
  return more.length === 0 ? outer : [...outer, ...more];
}

const conditionsIn = (codebase: Codebase): Conditions => new Conditions(codebase);

/** Its own predicates, and those of the items, files and modules around it. */
export function conditionsOf(codebase: Codebase, definition: Definition): readonly Cfg[] {
  return codebase.shared(conditionsIn).of(definition);
}

/** Whether one is certain to exist wherever the other does. Unrelated predicates may exclude each other. */
export function existTogether(codebase: Codebase, one: Definition, other: Definition): boolean {
  const [ones, others] = [conditionsOf(codebase, one), conditionsOf(codebase, other)];
  return isAmong(ones, others) || isAmong(others, ones);
}

function isAmong(some: readonly Cfg[], all: readonly Cfg[]): boolean {
  return some.every(({ text }) => all.some((each) => each.text === text));
}
