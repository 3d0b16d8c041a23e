/** Inherent functions that share their name with a function that the same type has from a trait. */
import { append } from "../common/append.js";
import type { Codebase } from "./codebase.js";
import type { Definition } from "./names/definitions.js";
import { implsOf, type Impl } from "./names/impls.js";
import { onlyDefinition } from "./names/resolution.js";
import { existTogether } from "./conditions.js";
import { isByValue, substitute, typeArguments } from "./types/type-refs.js";

export interface MethodTwin {
  /** The struct, enum or union. */
  readonly type: Definition;
  readonly inherent: Definition;
  readonly inherentImpl: Impl;
  /** In `traitImpl`; or, where `isProvided`, the default in the trait itself, which the impl does not override. */
  readonly traitMethod: Definition;
  readonly traitImpl: Impl;
  readonly isProvided: boolean;
}

/** The functions among an impl's members or a trait's children. */
export function functionsAmong(members: readonly Definition[]): Definition[] {
  return members.filter(({ symbol }) => symbol.kind === "fn" && !symbol.inMacro);
}

/**
 * Use through `codebase.shared(methodTwinsOf)`. Both halves are certainly for the same type, by value, with arguments
 * that can agree, and exist under the same `cfg`. A function has a twin for each trait impl that has its name.
 */
export function methodTwinsOf(codebase: Codebase): MethodTwin[] {
  const twins: MethodTwin[] = [];
  for (const [type, impls] of codebase.shared(implsByOwnType)) {
    const inherentByName = new Map<string, { inherent: Definition; inherentImpl: Impl }[]>();
    for (const inherentImpl of impls.filter(({ trait }) => !trait)) {
      for (const inherent of functionsAmong(inherentImpl.members)) {
        append(inherentByName, inherent.symbol.name, { inherent, inherentImpl });
      }
    }
    if (inherentByName.size === 0) continue;
    for (const traitImpl of impls.filter(({ trait }) => trait)) {
      for (const traitMethod of functionsThrough(traitImpl)) {
        const isProvided = traitMethod.parent?.symbol.kind === "trait";
        for (const { inherent, inherentImpl } of inherentByName.get(traitMethod.symbol.name) ?? []) {
          if (!argumentsCanAgree(inherentImpl, traitImpl)) continue;
          if (!existTogether(codebase, inherent, isProvided ? traitImpl.definition : traitMethod)) continue;
          twins.push({ type, inherent, inherentImpl, traitMethod, traitImpl, isProvided });
        }
      }
    }
  }
  return twins;
}

/** The impls that are certainly for one of the codebase's types by value. Use through `codebase.shared`. */
export function implsByOwnType(codebase: Codebase): ReadonlyMap<Definition, readonly Impl[]> {
  const byType = new Map<Definition, Impl[]>();
  for (const impl of codebase.shared(implsOf).all) {
    const { type: written, inMacro, target } = impl.definition.symbol;
    const type = onlyDefinition(impl.type);
    if (type && written && isByValue(written) && !inMacro && !target?.text.startsWith("!")) append(byType, type, impl);
  }
  return byType;
}

/** What the impl defines, and then the defaults of its trait that it leaves alone. */
function functionsThrough({ members, trait }: Impl): Definition[] {
  const written = functionsAmong(members);
  const names = new Set(written.map(({ symbol }) => symbol.name));
  const declared = functionsAmong((trait && onlyDefinition(trait))?.children ?? []);
  return [...written, ...declared.filter(({ symbol }) => symbol.hasBody && !names.has(symbol.name))];
}

const ANYTHING = "_";

/** `Stack<T>` and `Stack<u8>` can be one type; `Stack<i8>` and `Stack<u8>` cannot. */
export function argumentsCanAgree(one: Impl, other: Impl): boolean {
  const [ones, others] = [argumentPatterns(one), argumentPatterns(other)];
  return ones.every((mine, position) => {
    const theirs = others[position] ?? ANYTHING;
    return mine === theirs || mine === ANYTHING || theirs === ANYTHING;
  });
}

function argumentPatterns({ definition: { symbol } }: Impl): string[] {
  const wildcards = new Map(symbol.generics?.map(({ name }) => [name, ANYTHING]));
  return symbol.type ? typeArguments(symbol.type).map((argument) => substitute(argument, wildcards)) : [];
}
