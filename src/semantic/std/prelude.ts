/** The names that need no import. */

/** Crates that can be named without being listed in a manifest. */
export const AMBIENT_CRATES = new Set([
  "std",
  "core",
  "alloc",
  "proc_macro",
  "test",
  "vstd",
  "builtin",
  "builtin_macros",
  "verus_builtin",
  "verus_builtin_macros",
  "state_machines_macros",
  "verus_state_machines_macros",
]);

const PRELUDE = {
  primitive: "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize",
  marker: "Copy Send Sized Sync Unpin",
  ops: "Drop Fn FnMut FnOnce",
  mem: "drop size_of size_of_val align_of align_of_val",
  boxed: "Box",
  borrow: "ToOwned",
  clone: "Clone",
  cmp: "PartialEq PartialOrd Eq Ord",
  convert: "AsRef AsMut Into From TryFrom TryInto",
  default: "Default",
  iter: "Iterator Extend IntoIterator DoubleEndedIterator ExactSizeIterator FromIterator",
  option: "Option",
  "option::Option": "Some None",
  result: "Result",
  "result::Result": "Ok Err",
  string: "String ToString",
  vec: "Vec",
};

export const PRELUDE_PATHS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries(PRELUDE).flatMap(([module, names]) =>
    names.split(" ").map((name) => [name, ["std", ...module.split("::"), name]] as const),
  ),
);
