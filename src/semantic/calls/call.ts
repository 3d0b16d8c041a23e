import type { Mode } from "../../syntax/outline/model.js";
import type { Range } from "../../syntax/tokens.js";
import type { Definition } from "../names/definitions.js";
import { trimmed } from "../../common/trimmed.js";
import type { CallTypes } from "../types/binding.js";
import type { Type } from "../types/type.js";
import type { Usage } from "./usage.js";

/**
 * A `mention` names a function, constant or group without calling it. An `operator` is an unwritten method call. An
 * `instance` is a function of an impl that a call picks by giving a generic function its types.
 */
export type CallKind = "function" | "mention" | "method" | "operator" | "macro" | "broadcast" | "instance";

/** Where a call leads. Calls with the same answer share one object. */
export interface Callees {
  /** Several where `cfg` chooses, or where a contract is written apart from the code. */
  readonly certain: readonly Definition[];
  /** Each list is shared by all the calls that may reach it. Visit it once, and a search stays linear. */
  readonly possible: readonly (readonly Definition[])[];
  /** What it may mean outside the codebase: `std::thread::spawn`, `Vec::push`, or `push` on an unknown receiver. */
  readonly outside: readonly string[];
  /** Whether it may also lead into a file that was not read in full. */
  readonly isOpen: boolean;
}

const NONE: readonly never[] = [];
export const NO_CALLEES = callees(NONE, NONE, NONE, false);

/** Its range is the name or operator. In ghost code, only the first of several equal calls in an item is listed. */
export interface Call extends Callees, Range {
  readonly kind: CallKind;
  /** The last segment as written; for an operator, the method that it stands for. */
  readonly name: string;
  readonly line: number;
  /** The kind of code that it stands in. */
  readonly context: Mode;
  /** Whether it is in the item's own contract. */
  readonly inContract: boolean;
}

/** A call with the types that decide which impls it uses. */
export interface TypedCall extends Call {
  readonly usage: Usage;
  /** The type whose method is looked up, before any `Deref`. */
  readonly receiver: Type | undefined;
  /** The function whose signature it has, if that is known. */
  readonly signature: Definition | undefined;
  readonly types: CallTypes;
}

export function callees(
  certain: Callees["certain"],
  possible: Callees["possible"],
  outside: Callees["outside"],
  isOpen: boolean,
): Callees {
  return { certain, possible, outside, isOpen };
}

export function merged(a: Callees, b: Callees): Callees {
  if (a === NO_CALLEES || b === NO_CALLEES) return a === NO_CALLEES ? b : a;
  return callees(
    union(a.certain, b.certain),
    union(a.possible, b.possible),
    union(a.outside, b.outside),
    a.isOpen || b.isOpen,
  );
}

function union<Value>(a: readonly Value[], b: readonly Value[]): readonly Value[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  return [...new Set([...a, ...b])];
}

export function certainly(certain: readonly Definition[]): Callees {
  return certain.length === 0 ? NO_CALLEES : callees(trimmed(certain), NONE, NONE, false);
}

export function possibly(candidates: readonly Definition[]): Callees {
  return candidates.length === 0 ? NO_CALLEES : callees(NONE, [candidates], NONE, false);
}

export function doubted(known: Callees): Callees {
  const { certain, possible, outside, isOpen } = known;
  return certain.length === 0 ? known : callees(NONE, [certain, ...possible], outside, isOpen);
}

/** The same within the codebase, and these in place of its meanings outside. */
export function withOutside(
  { certain, possible, isOpen }: Callees,
  outside: Callees["outside"] = NONE,
  opens = false,
): Callees {
  const isEmpty = certain.length + possible.length + outside.length === 0 && !isOpen && !opens;
  return isEmpty ? NO_CALLEES : callees(certain, possible, outside, isOpen || opens);
}
