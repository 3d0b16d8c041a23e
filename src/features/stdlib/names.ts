/** One spelling for each thing in the standard library. */

// prettier-ignore
export const PRIMITIVES = new Set([
  "bool", "char", "str", "f16", "f32", "f64", "f128", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
  "u64", "u128", "usize",
]);

/** A crate may have a `mod core` or `mod alloc` of its own, so those two count only before one of these. */
// prettier-ignore
const CORE_MODULES = new Set([
  ...PRIMITIVES, "alloc", "any", "arch", "array", "ascii", "async_iter", "borrow", "boxed", "bstr", "cell", "clone",
  "cmp", "collections", "convert", "default", "error", "ffi", "fmt", "future", "hash", "hint", "intrinsics", "io",
  "iter", "marker", "mem", "net", "num", "ops", "option", "panic", "panicking", "pin", "ptr", "range", "rc", "result",
  "simd", "slice", "string", "sync", "task", "time", "vec",
]);

/** rustc goes through an `extern crate` wherever it stands, as in `bitflags::_core::option::Option`. */
const INNER_ROOT = /^(?:std|_+(?:std|core|alloc))$/;
const STD_ONLY_MODULES = new Set(["backtrace", "env", "fs", "os", "path", "process", "rt", "thread"]);

/** The things that std and core offer under different paths. */
const SYNONYMS = new Map([
  ["std::collections::Bound", "std::ops::Bound"],
  ["std::collections::hash_map::DefaultHasher", "std::hash::DefaultHasher"],
  ["std::collections::hash_map::RandomState", "std::hash::RandomState"],
  ["std::rt::panic_fmt", "std::panicking::panic_fmt"],
  ["std::rt::panic_display", "std::panicking::panic_display"],
]);

/** The path as it is under `std`; none for a path outside the standard library. */
export function stdPath(segments: readonly string[]): string[] | undefined {
  const [first, second = ""] = segments;
  const isRoot = first === "std" || ((first === "core" || first === "alloc") && CORE_MODULES.has(second));
  const root = isRoot ? 0 : segments.findIndex(isInnerRoot);
  return root < 0 ? undefined : ["std", ...segments.slice(root + 1)];
}

function isInnerRoot(segment: string, index: number, segments: readonly string[]): boolean {
  const module = segments[index + 1] ?? "";
  return (CORE_MODULES.has(module) || STD_ONLY_MODULES.has(module)) && INNER_ROOT.test(segment);
}

export function canonicalName(segments: readonly string[]): string {
  const name = segments.join("::");
  return SYNONYMS.get(name) ?? name;
}

export function isTypeName(segment: string): boolean {
  return /^[A-Z](?:.*[a-z]|$)/.test(segment);
}

export function isFunctionName(segment: string): boolean {
  return /^_*[a-z]/.test(segment);
}

// prettier-ignore
const WELL_KNOWN_BY_MODULE = {
  any: ["Any"], borrow: ["Borrow", "BorrowMut", "ToOwned"], boxed: ["Box"], clone: ["Clone"],
  cmp: ["Eq", "Ord", "PartialEq", "PartialOrd"], convert: ["AsMut", "AsRef", "From", "Into", "TryFrom", "TryInto"],
  default: ["Default"], fmt: ["Debug", "Display"], future: ["Future", "IntoFuture"],
  hash: ["BuildHasher", "Hash", "Hasher"], io: ["BufRead", "Read", "Seek"],
  iter: ["DoubleEndedIterator", "ExactSizeIterator", "Extend", "FromIterator", "IntoIterator", "Iterator"],
  ops: [
    "Add", "AddAssign", "Deref", "DerefMut", "Div", "Drop", "Fn", "FnMut", "FnOnce", "FromResidual", "Index",
    "IndexMut", "Mul", "Neg", "Not", "RangeBounds", "Rem", "Sub", "SubAssign", "Try",
  ],
  option: ["Option"], result: ["Result"], str: ["FromStr"], string: ["String", "ToString"], vec: ["Vec"],
};

/** The prelude and the commonest traits, for names that come without a path. */
export function wellKnownPaths(): Map<string, readonly string[]> {
  return new Map(
    Object.entries(WELL_KNOWN_BY_MODULE).flatMap(([module, names]) =>
      names.map((name) => [name, ["std", module, name]] as const),
    ),
  );
}
