/** Whether one function can stand in for another. */
import { cfgKey } from "./cfg.js";
import type { Codebase } from "./codebase.js";
import { conditionsOf } from "./conditions.js";
import type { Definition } from "./names/definitions.js";
import type { Impl } from "./names/impls.js";
import { substitute } from "./types/type-refs.js";

/** Modifiers, parameter types and result, with the receiver as the first parameter and `Self` spelled out. */
export function signatureOf({ symbol }: Definition, impl: Impl | undefined): string {
  const receiver = symbol.receiver
    ?.replace(/^mut /, "")
    .replace(/^self:/, "")
    .replace(/self$/, "Self");
  const types = [...(receiver === undefined ? [] : [receiver]), ...(symbol.params ?? []).map(({ type }) => type.text)];
  const modifiers = (symbol.modifiers ?? []).filter((word) => word !== "exec");
  const written = `${modifiers.join(" ")}(${types.join()})${symbol.type?.text ?? ""}`;
  return substitute(written, new Map([["Self", impl?.definition.symbol.type?.text ?? "Self"]]));
}

/** Whether every type parameter and bound of one function and its impl is also the other's. */
export function needsNoMoreThan(one: Definition, other: Definition): boolean {
  const boundsOf = ({ symbol, parent }: Definition): string[] =>
    [...(symbol.generics ?? []), ...(parent?.symbol.generics ?? [])].flatMap(({ name, bounds }) => [
      name,
      ...bounds.map(({ text }) => `${name}:${text}`),
    ]);
  const granted = boundsOf(other);
  return boundsOf(one).every((bound) => granted.includes(bound));
}

export function haveSameConditions(codebase: Codebase, one: Definition, other: Definition): boolean {
  return cfgKey(conditionsOf(codebase, one)) === cfgKey(conditionsOf(codebase, other));
}
