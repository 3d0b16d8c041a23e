/** Works out what a call picks for the type parameters of the function or tuple struct that it calls. */
import type { Operands } from "../calls/steps.js";
import type { Definition } from "../names/definitions.js";
import { POINTERS, derefOf } from "../std/library.js";
import type { DeclaredTypes } from "./declared-types.js";
import { NUMBER, isConcrete, keyOf, type Type } from "./type.js";

/** Gives the type that a type parameter, `Self` or `impl Trait` stands for, where that is evident. */
export type Binding = (parameter: Type) => Type | undefined;

export interface CallTypes extends Operands<Type | undefined> {
  /** Whether `args` leaves out the receiver. */
  readonly isMethod: boolean;
}

const NONE: readonly never[] = [];

export function onlySelf(self: Type | undefined): CallTypes {
  return { self, expected: undefined, typeArguments: NONE, args: NONE, isMethod: true };
}

/** What a parameter that occurs in `pattern` stands for in `actual`, which may be coerced to the pattern's type. */
export function argumentFor(parameter: Type, pattern: Type | undefined, actual: Type | undefined): Type | undefined {
  if (pattern === parameter) return actual;
  if (!isConcrete(pattern) || !isConcrete(actual) || pattern.args.length === 0) return undefined;
  if (keyOf(pattern) !== keyOf(actual)) {
    if (actual.kind === "local") return undefined;
    const target = POINTERS.has(actual.name) ? actual.args[0] : derefOf(actual.name, actual.args);
    return argumentFor(parameter, pattern, target);
  }
  for (let position = 0; position < pattern.args.length; position++) {
    const found = argumentFor(parameter, pattern.args[position], actual.args[position]);
    if (found) return found;
  }
  return undefined;
}

/** The type of each argument's parameter, in the callee's own terms. */
export function parameterTypes(types: DeclaredTypes, callee: Definition, isMethod: boolean): (Type | undefined)[] {
  const { params, fields = [], receiver } = callee.symbol;
  const declared = (params ?? fields).map(({ type }) => types.of(callee, type));
  return receiver === undefined || isMethod ? declared : [types.selfIn(callee), ...declared];
}

export function bindingOf(types: DeclaredTypes, callee: Definition, given: CallTypes): Binding {
  const { self, typeArguments, args, expected, isMethod } = given;
  return (parameter) => {
    const isOwn = parameter.kind === "generic" && parameter.owner === callee;
    const written = isOwn
      ? typeArguments[callee.symbol.generics?.indexOf(parameter.parameter) ?? -1]
      : argumentFor(parameter, types.selfIn(callee), self);
    if (isSettled(written)) return written;
    const candidates = [written];
    if (args.length > 0) {
      parameterTypes(types, callee, isMethod).forEach((pattern, position) => {
        candidates.push(argumentFor(parameter, pattern, args[position]));
      });
    }
    candidates.push(argumentFor(parameter, types.resultOf(callee), expected));
    return candidates.find(isSettled) ?? candidates.find((type) => type !== undefined);
  };
}

/** A number literal, or a generic type named without its arguments, leaves something for other operands to say. */
function isSettled(type: Type | undefined): boolean {
  if (type?.kind === "local") return type.args.length > 0 || !type.definition.symbol.generics?.length;
  return type !== undefined && (type.kind !== "outside" || type.name !== NUMBER);
}
