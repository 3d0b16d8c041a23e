/** Chooses by its first argument among a type's impls of one generic trait, such as `Add<u8>` and `Add<Meters>`. */
import type { Definition } from "../names/definitions.js";
import { parameterTypes } from "../types/binding.js";
import type { DeclaredTypes } from "../types/declared-types.js";
import { isConcrete, isNumber, keyOf, mayBeSame, type Type } from "../types/type.js";
import { NO_CALLEES, certainly, doubted, withOutside } from "./call.js";
import { containerOf } from "./members.js";
import type { Outcome } from "./targets.js";
import type { Usage } from "./usage.js";

export function isOverload(definition: Definition): boolean {
  return containerOf(definition)?.symbol.target?.text.endsWith(">") ?? false;
}

export function chooseOverload(
  types: DeclaredTypes,
  outcome: Outcome,
  usage: Usage,
  argument: Type | undefined,
): Outcome {
  const { callees, self } = outcome;
  if (
    !isConcrete(self) ||
    !(callees.certain.some(isOverload) || callees.possible.some((list) => list.some(isOverload)))
  )
    return outcome;
  // Numbers have operators and conversions of their own, which no list holds.
  const hasBuiltIn = isNumber(keyOf(self));
  if (!isConcrete(argument)) return hasBuiltIn ? { callees: doubted(callees), type: undefined, self } : outcome;
  const candidates = [...callees.certain, ...callees.possible.flat()];
  const fitting = candidates.filter((each) => mayBeSame(parameterTypes(types, each, usage.isMethod)[0], argument));
  const [only] = fitting;
  if (!only && hasBuiltIn)
    return { callees: withOutside(NO_CALLEES, callees.outside, callees.isOpen), type: self, self };
  // With one impl to choose from, the argument may be coerced. With none that fits, a derive or an outside impl serves.
  if (!only || fitting.length > 1 || !isOverload(only) || !isConcrete(types.selfIn(only))) return outcome;
  if (!isConcrete(parameterTypes(types, only, usage.isMethod)[0])) return outcome;
  return { callees: certainly([only]), signature: only, self, type: types.seenFrom(only, self) };
}
