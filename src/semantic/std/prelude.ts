/** The names that need no import. */
import { STANDARD_CRATES, spaced } from "./crates.js";
import { STANDARD_TRAITS } from "./traits.js";

/** Crates that can be named without being listed in a manifest. */
export const AMBIENT_CRATES = new Set([
  ...STANDARD_CRATES,
  ...spaced(`proc_macro test vstd builtin builtin_macros verus_builtin verus_builtin_macros state_machines_macros
  verus_state_machines_macros`),
]);

export const INTEGERS = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

const ITEMS = {
  primitive: `bool char str f32 f64 ${INTEGERS}`,
  mem: "drop size_of size_of_val align_of align_of_val",
  boxed: "Box",
  option: "Option",
  "option::Option": "Some None",
  result: "Result",
  "result::Result": "Ok Err",
  string: "String",
  vec: "Vec",
};

const ONLY_WITH_STD = spaced("Box String ToOwned ToString Vec");
const SINCE_2021 = spaced("FromIterator TryFrom TryInto");
const TRAITS = new Set([
  ...SINCE_2021,
  ...spaced(`AsMut AsRef Clone Copy Default DoubleEndedIterator Drop Eq ExactSizeIterator Extend Fn FnMut FnOnce From Into
  IntoIterator Iterator Ord PartialEq PartialOrd Send Sized Sync ToOwned ToString Unpin`),
]);

/** The prelude of `std` in the 2021 edition, with the primitive types. */
export const PRELUDE_PATHS: ReadonlyMap<string, readonly string[]> = new Map(
  [
    ...Object.entries(ITEMS).flatMap(([module, names]) => spaced(names).map((name) => ({ module, name }))),
    ...STANDARD_TRAITS.filter(({ name }) => TRAITS.has(name)),
  ].map(({ module, name }) => [name, ["std", ...module.split("::"), name]]),
);

/** Whether a crate's own prelude has the name. */
export function isInPrelude(name: string, crate: { readonly edition: number; readonly hasStd: boolean }): boolean {
  if (SINCE_2021.includes(name)) return crate.edition >= 2021;
  return PRELUDE_PATHS.has(name) && (crate.hasStd || !ONLY_WITH_STD.includes(name));
}
