/** What the rules about parallelism need to know and the call graph does not say. */
import { readPath, tagSet, type Fact, type Range, type SourceFile, type Tokens } from "../../../src/rule-api.js";

/** A number or constant that the condition of an `if` compares something with. */
export interface Limit extends Range {
  readonly spelling: string;
}

export interface Threading {
  /** The offsets of the `spawn` in each `.spawn()`. With nothing to run, that starts a process and not a thread. */
  readonly processSpawns: readonly number[];
  readonly limits: readonly Limit[];
}

const DOT_OR_IF = tagSet(".", "if");
const CONDITION_END = tagSet("{", "=>", ";");
const COMPARISONS = tagSet("<", "<=", ">");

export const threadingFact: Fact<Threading> = { name: "threading", collect: collectThreading };

function collectThreading({ tokens }: SourceFile): Threading {
  const processSpawns: number[] = [];
  const limits: Limit[] = [];
  let conditionEnd = 0;
  for (let index = tokens.find(DOT_OR_IF); index < tokens.count; index = tokens.find(DOT_OR_IF, index + 1)) {
    if (tokens.tag(index) === ".") {
      if (tokens.is(index + 1, "spawn") && tokens.tag(index + 3) === ")") processSpawns.push(tokens.start(index + 1));
    } else if (index > conditionEnd) {
      conditionEnd = tokens.findOuter(CONDITION_END, index, tokens.count);
      const next = (from: number): number => tokens.find(COMPARISONS, from + 1, conditionEnd);
      for (let at = next(index); at < conditionEnd; at = next(at)) limits.push(...limitAfter(tokens, at));
    }
  }
  return { processSpawns, limits };
}

function limitAfter(tokens: Tokens, comparison: number): Limit[] {
  const isShiftOrTurbofish = tokens.isIn(comparison - 1, COMPARISONS) || tokens.tag(comparison - 1) === "::";
  if (isShiftOrTurbofish) return [];
  const first = comparison + (tokens.tag(comparison + 1) === "=" ? 2 : 1);
  const last = Math.max(first, readPath(tokens, first, "expression").end - 1);
  const isLimit = tokens.tag(last) === "<number>" || /^[A-Z][A-Z\d_]+$/.test(tokens.text(last));
  return isLimit ? [{ ...tokens.range(last), spelling: tokens.text(last) }] : [];
}
