/** The traits of `std`, `core` and `alloc`. */
import type { Impl } from "../names/impls.js";
import type { Resolution } from "../names/resolution.js";
import type { TypeRef } from "../symbols/symbol.js";
import { STANDARD_CRATES, spaced } from "./crates.js";

export interface StandardTrait {
  readonly module: string;
  readonly name: string;
  /** Its functions. None for a trait such as `Iterator`, which gains some with every release. */
  readonly members: readonly string[] | undefined;
}

const UNLISTED = undefined;
const OPERATORS = spaced("Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr");

/** By module, then by trait: the members. Traits with the same members share a key. */
// prettier-ignore
const TABLE: Record<string, Record<string, string | undefined>> = {
  any: { Any: "type_id" },
  borrow: { Borrow: "borrow", BorrowMut: "borrow_mut", ToOwned: "to_owned clone_into" },
  clone: { Clone: "clone clone_from", CloneToUninit: "clone_to_uninit" },
  cmp: {
    PartialEq: "eq ne", Eq: "assert_receiver_is_total_eq assert_fields_are_eq",
    PartialOrd: "partial_cmp lt le gt ge", Ord: "cmp max min clamp",
  },
  convert: { AsRef: "as_ref", AsMut: "as_mut", From: "from", Into: "into", TryFrom: "try_from", TryInto: "try_into" },
  default: { Default: "default" },
  error: { Error: "source cause description provide" },
  fmt: {
    "Binary Debug Display LowerExp LowerHex Octal Pointer UpperExp UpperHex": "fmt",
    Write: "write_str write_char write_fmt",
  },
  future: { Future: "poll", IntoFuture: "into_future" },
  hash: { Hash: "hash hash_slice", BuildHasher: "build_hasher hash_one", Hasher: UNLISTED },
  io: { "BufRead Read Seek Write": UNLISTED },
  iter: {
    "DoubleEndedIterator ExactSizeIterator Extend Iterator": UNLISTED,
    FromIterator: "from_iter", FusedIterator: "", IntoIterator: "into_iter", Product: "product", Sum: "sum",
  },
  marker: { "Copy Send Sized Sync Unpin": "" },
  ops: {
    ...Object.fromEntries(OPERATORS.map((name) => [name, name.toLowerCase()])),
    ...Object.fromEntries(OPERATORS.map((name) => [`${name}Assign`, `${name.toLowerCase()}_assign`])),
    Neg: "neg", Not: "not", Deref: "deref", DerefMut: "deref_mut", Index: "index", IndexMut: "index_mut", Drop: "drop",
    Fn: "call", FnMut: "call_mut", FnOnce: "call_once", RangeBounds: UNLISTED,
  },
  panic: { "RefUnwindSafe UnwindSafe": "" },
  str: { FromStr: "from_str" },
  string: { ToString: "to_string" },
};

export const STANDARD_TRAITS: readonly StandardTrait[] = Object.entries(TABLE).flatMap(([module, traits]) =>
  Object.entries(traits).flatMap(([names, members]) =>
    spaced(names).map((name) => ({ module, name, members: members === UNLISTED ? UNLISTED : spaced(members) })),
  ),
);

/** Of the two called `Write`, this holds `io`'s, whose members are unlisted. */
const BY_NAME = new Map(STANDARD_TRAITS.map((trait) => [trait.name, trait]));
const BY_PATH = new Map(STANDARD_TRAITS.map((trait) => [`${trait.module}::${trait.name}`, trait]));

/** Each takes the same arguments as its subtrait. `Sized` is left out, since a parameter has it unasked. */
// prettier-ignore
const SUPERTRAITS = new Map(Object.entries({
  Copy: "Clone", Eq: "PartialEq", PartialOrd: "PartialEq", Ord: "Eq PartialOrd", Error: "Debug Display", Fn: "FnMut",
  FnMut: "FnOnce", DoubleEndedIterator: "Iterator", ExactSizeIterator: "Iterator", FusedIterator: "Iterator",
  DerefMut: "Deref", IndexMut: "Index", BorrowMut: "Borrow", BufRead: "Read",
}));

/** The members of the traits that have an impl for every type, or for every type with some other trait. */
export const BLANKET_MEMBERS: ReadonlySet<string> = new Set(
  spaced(`Any Borrow BorrowMut CloneToUninit Fn FnMut FnOnce From Into IntoFuture IntoIterator ToOwned ToString TryFrom
  TryInto`).flatMap((name) => standardMembers(name) ?? []),
);

/** The members of the prelude's traits that return `Self`. */
export const SELF_RETURNING: ReadonlySet<string> = new Set(spaced("clone default from from_iter"));
/** The members of standard traits whose result is declared with `Self`. */
export const STANDARD_CONSTRUCTORS: ReadonlySet<string> = new Set([
  ...SELF_RETURNING,
  ...spaced("from_str product sum try_from"),
]);

/** The trait at a path such as `core::fmt::Debug`. */
export function standardTraitAt([crate = "", ...rest]: readonly string[]): StandardTrait | undefined {
  return STANDARD_CRATES.has(crate) ? BY_PATH.get(rest.join("::")) : undefined;
}

export function isStandardTraitName(name: string): boolean {
  return BY_NAME.has(name);
}

/** None where the trait or its members are not listed. */
export function standardMembers(trait: string): readonly string[] | undefined {
  return BY_NAME.get(trait)?.members;
}

export function standardSupertraits(trait: string): string[] {
  return spaced(SUPERTRAITS.get(trait) ?? "");
}

/** The standard trait's own name, however it is imported or spelled; none for any other trait. */
export function standardTraitName(trait: Resolution, written: Pick<TypeRef, "path">): string | undefined {
  if (trait.status === "local" || trait.definitions.length > 0 || trait.generic) return undefined;
  const standardPath = trait.externalPaths.find(([crate = ""]) => STANDARD_CRATES.has(crate));
  if (trait.status === "external") return standardPath?.at(-1);
  // The resolver cannot decide behind a glob import of an outside module.
  return BY_NAME.get(standardPath?.at(-1) ?? written.path.at(-1) ?? "")?.name;
}

/** False for an inherent impl. */
export function implementsStandardTrait({ trait, definition }: Impl): boolean {
  const { target } = definition.symbol;
  return trait !== undefined && target !== undefined && standardTraitName(trait, target) !== undefined;
}
