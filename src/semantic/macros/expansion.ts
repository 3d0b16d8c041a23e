/** The step from a codebase as it is written to the same with the project's own macros expanded. */
import type { Problem } from "../../common/problem.js";
import { Lines } from "../../syntax/lines.js";
import type { Range } from "../../syntax/tokens.js";
import { ofNamesOnly, type Codebase, type CodebaseFile, type Fact, type UnexpandedUse } from "../codebase.js";
import { definitionsOf, type Definition } from "../names/definitions.js";
import { symbolsFact } from "../symbols/fact.js";
import { expandFile, unexpandedUse } from "./file-expansion.js";
import { MAX_ROUNDS, type Budget } from "./limits.js";
import type { Passage } from "./passage.js";
import { Stage, readExpanded, withoutTemplates } from "./stage.js";
import { UseExpander, budgetFor } from "./use-expander.js";
import { macrosFact, type MacroUse } from "./uses.js";

export interface ExpansionRequest {
  /** Collected again from each expanded text, beside the symbols. No other fact is kept for such a file. */
  readonly facts: readonly Fact[];
  /** Whether a use can change the caller's answer. The others stay as they are, with no warning. */
  readonly matters?: (codebase: Codebase, file: CodebaseFile, use: MacroUse) => boolean;
}

export interface WrittenPlace extends Range {
  readonly line: number;
  readonly column: number;
}

export class Expansion {
  private readonly lines = new Map<string, Lines>();

  constructor(
    readonly written: Codebase,
    /** Its positions are in expanded text, so they must pass through `placeOf` before anyone sees or edits them. */
    readonly codebase: Codebase,
    private readonly passages: ReadonlyMap<string, Passage>,
  ) {}

  isExpanded(path: string): boolean {
    return this.passages.has(path);
  }

  /** Whether the file has a use that was expanded, or that failed to. */
  isAffected(path: string): boolean {
    return this.isExpanded(path) || this.codebase.file(path)?.unexpanded !== undefined;
  }

  /** Where to show a range: at the same text in the written file, or at the name of the macro that supplied it. */
  placeOf(path: string, range: Range): WrittenPlace {
    const { start, end } = this.passages.get(path)?.placeOf(range) ?? range;
    const lines = this.lines.get(path) ?? new Lines(this.written.file(path)?.text ?? "");
    this.lines.set(path, lines);
    return { start, end, ...lines.position(start) };
  }

  /** Where a character is written, which may be in a macro's definition in another file. */
  originOf(path: string, offset: number): { readonly path: string; readonly offset: number } {
    return this.passages.get(path)?.originOf(offset) ?? { path, offset };
  }

  /** The definition in the written codebase that one of this codebase is. None for one that a use made. */
  writtenDefinitionOf({ file, symbol }: Definition): Definition | undefined {
    const { path, offset } = this.originOf(file.path, symbol.nameStart);
    const home = this.written.file(path);
    const found = home && this.written.shared(definitionsOf).at(home, offset);
    return found?.symbol.nameStart === offset && found.symbol.inMacro === symbol.inMacro ? found : undefined;
  }

  /** A warning for each use that could not be expanded. */
  get problems(): Problem[] {
    return this.codebase.files.flatMap(({ path, unexpanded = [] }) =>
      unexpanded.map((use) => ({
        path,
        line: this.placeOf(path, use).line,
        severity: "warning" as const,
        message: `\`${use.name}!\` was not expanded, since ${use.reason}`,
      })),
    );
  }
}

/** The codebases of earlier runs, whose names outlast an edit in a body: the final one, then that after each round. */
const keptStages = ofNamesOnly(() => new Map<ExpansionRequest, (Stage | undefined)[]>());

/** The files must have their texts, `symbolsFact` and `macrosFact`. Pass the same request each time. */
export function expandMacros(written: Codebase, request: ExpansionRequest): Expansion {
  const kept = written.shared(keptStages);
  const stages = kept.get(request) ?? [];
  const stageAt = (index: number): Stage => (stages[index] ??= new Stage());
  kept.set(request, stages);
  const rounds = new Rounds(written, request);
  let files = rounds.run(written);
  while (!rounds.isSettled) {
    const stage = stageAt(rounds.count);
    files = rounds.run(stage.codebaseOf(written, files, rounds.lastChanges));
  }
  const finished = files.map((file) => {
    const unexpanded = rounds.unexpanded.get(file.path) ?? [];
    return withoutTemplates(unexpanded.length > 0 ? { ...file, unexpanded } : file);
  });
  const isSame = finished.every((file, index) => file === written.files[index]);
  const codebase = isSame ? written : stageAt(0).codebaseOf(written, finished, rounds.lastChanges);
  return new Expansion(written, codebase, rounds.passages);
}

/** Each round expands all that the names of the round before resolve. */
class Rounds {
  count = 0;
  isSettled = false;
  /** These are by path. */
  readonly passages = new Map<string, Passage>();
  readonly lastChanges = new Map<string, number>();
  readonly unexpanded = new Map<string, readonly UnexpandedUse[]>();
  private readonly budget: Budget;

  constructor(
    written: Codebase,
    private readonly request: ExpansionRequest,
  ) {
    this.budget = budgetFor(written);
  }

  run(codebase: Codebase): CodebaseFile[] {
    const expander = new UseExpander(codebase, new Map(this.passages), this.budget);
    this.isSettled = true;
    const files = codebase.files.map((file) => this.expand(codebase, expander, file) ?? file);
    if (expander.hasUnresolvedUse && files.some((file, index) => file !== codebase.files[index]))
      this.isSettled = false;
    this.count++;
    return files;
  }

  private expand(codebase: Codebase, expander: UseExpander, file: CodebaseFile): CodebaseFile | undefined {
    const { facts, matters = () => true } = this.request;
    // A file whose facts failed has been reported.
    const all = symbolsFact.name in file.facts ? codebase.fact(macrosFact, file).uses : [];
    const uses = all.filter((use) => expander.mayExpand(use) && matters(codebase, file, use));
    const leaveAll = (reason: string): void => {
      const own = uses.filter((use) => expander.expand(file, use));
      this.unexpanded.set(
        file.path,
        own.map((use) => unexpandedUse(use, reason)),
      );
    };
    if (this.count === MAX_ROUNDS) {
      leaveAll(`macros define one another more than ${MAX_ROUNDS} deep`);
      return undefined;
    }
    const { passage, unexpanded, definesMacros } = expandFile(expander, file, uses);
    this.unexpanded.set(file.path, unexpanded);
    if (!passage) return undefined;
    const expanded = readExpanded(codebase, file, passage, [symbolsFact, macrosFact, ...facts], this.count);
    if (!expanded) {
      leaveAll("the expanded file could not be read");
      return undefined;
    }
    this.passages.set(file.path, passage);
    this.lastChanges.set(file.path, this.count);
    if (definesMacros) this.isSettled = false;
    return expanded;
  }
}
