/** Matches a use's arguments with one rule. As in rustc, all readings advance together and none goes back. */
import { mayStartFragment, readFragment, tokenEnd, type Fragment } from "./fragments.js";
import { ExpansionFailure, type Budget } from "./limits.js";
import type { Excerpt, Passage } from "./passage.js";
import type { State } from "./rules.js";

/** A list for each repetition around the variable. */
export type Binding = Fragment | Binding[];
export type Bindings = ReadonlyMap<string, Binding>;

/** What a reading has bound, latest first. Readings share their common past. */
interface History {
  readonly names: readonly string[];
  readonly depth: number;
  /** None where a repetition starts. */
  readonly fragment: Fragment | undefined;
  readonly earlier: History | undefined;
}

interface Reading {
  readonly position: number;
  readonly history: History | undefined;
}

/** Where the readings can go from one token. */
interface Choices {
  readonly afterToken: Reading[];
  readonly atVariable: Reading[];
  atEnd: Reading | undefined;
}

/** None if the rule does not match. It throws where rustc would stop with an error. */
export function match(states: readonly State[], args: Excerpt, budget: Budget): Bindings | undefined {
  const { passage } = args;
  const { tokens } = passage;
  const limit = args.last + 1;
  let readings: Reading[] = [{ position: 0, history: undefined }];
  for (let index = args.first; ;) {
    const { afterToken, atVariable, atEnd } = choicesAt(states, readings, passage, index, limit, budget);
    if (atEnd) return bindingsOf(atEnd.history);
    const [reading] = atVariable;
    const state = reading && states[reading.position];
    if (state?.is !== "variable" || !reading) {
      if (afterToken.length === 0) return undefined;
      readings = afterToken;
      index = tokenEnd(tokens, index);
      continue;
    }
    if (atVariable.length + afterToken.length > 1) throw new ExpansionFailure("a rule can match in two ways");
    const fragment = readFragment(passage, index, limit, state.kind);
    if (!fragment) throw new ExpansionFailure(`the argument for \`$${state.name}\` is no \`${state.kind}\``);
    if (state.kind !== "tt") budget.spend(fragment.last + 1 - index);
    const history = { names: [state.name], depth: state.depth, fragment, earlier: reading.history };
    readings = [{ position: reading.position + 1, history }];
    index = fragment.last + 1;
  }
}

function choicesAt(
  states: readonly State[],
  pending: Reading[],
  passage: Passage,
  index: number,
  limit: number,
  budget: Budget,
): Choices {
  const { tokens } = passage;
  const choices: Choices = { afterToken: [], atVariable: [], atEnd: undefined };
  const isPlainToken = index < limit && !passage.sealed.has(tokens.start(index));
  const text = isPlainToken ? tokens.canonical({ first: index, last: tokenEnd(tokens, index) - 1 }) : undefined;
  let atEmptyVisibility: Reading | undefined;
  // Two readings in one state have the same future, so one is enough.
  const seen = new Set<number>();
  for (let reading = pending.pop(); reading; reading = pending.pop()) {
    const { position, history } = reading;
    const state = states[position];
    budget.spend(1);
    if (!state || seen.has(position)) continue;
    seen.add(position);
    if (state.is === "token") {
      if (state.text === text) choices.afterToken.push({ position: position + 1, history });
    } else if (state.is === "variable") {
      if (mayStartFragment(passage, index, limit, state.kind)) choices.atVariable.push(reading);
      else if (state.kind === "vis") atEmptyVisibility = reading;
    } else if (state.is === "repeat") {
      const entered = { names: state.names, depth: state.depth, fragment: undefined, earlier: history };
      budget.spend(state.names.length);
      if (state.maySkip) pending.push({ position: state.next, history: entered });
      pending.push({ position: position + 1, history: entered });
    } else if (state.is === "again") {
      pending.push({ position: position + 1, history });
      if (state.separator === text) choices.afterToken.push({ position: state.first, history });
      else if (state.mayRepeat && state.separator === "") pending.push({ position: state.first, history });
    } else if (index >= limit) {
      choices.atEnd = reading;
    }
  }
  // An empty `vis` that another macro passed on is a token to rustc, but leaves no trace in our text.
  if (atEmptyVisibility && choices.atVariable.length + choices.afterToken.length === 0)
    choices.atVariable.push(atEmptyVisibility);
  return choices;
}

function bindingsOf(latest: History | undefined): Bindings {
  const events: History[] = [];
  for (let event = latest; event; event = event.earlier) events.push(event);
  const bindings = new Map<string, Binding>();
  for (const { names, depth, fragment } of events.reverse()) {
    for (const name of names) {
      let list = bindings.get(name);
      for (let level = 1; level < depth && Array.isArray(list); level++) list = list.at(-1);
      if (depth === 0) bindings.set(name, fragment ?? []);
      else if (Array.isArray(list)) list.push(fragment ?? []);
    }
  }
  return bindings;
}
