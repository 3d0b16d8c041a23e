import { judgeFixing, judgeReading } from "./judge.js";
import { judgeTree } from "./judge-tree.js";
import { diceFrom, mutate, pick } from "./mutate.js";

/** The text of one trial: a sample with up to four mutations. */
export function mutantOf(samples: readonly string[], seed: number): string {
  const dice = diceFrom(seed);
  let text = pick(samples, dice);
  for (let count = dice(4); count >= 0; count--) text = mutate(text, pick(samples, dice), dice);
  return text;
}

/** Throws if the text breaks a promise. Returns whether it got as far as being fixed. */
export function runTrial(text: string, seed: number): Promise<boolean> {
  judgeTree(text);
  judgeReading(text);
  return judgeFixing(text, seed % 2 === 0);
}
