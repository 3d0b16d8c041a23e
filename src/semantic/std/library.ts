/** What the analysis knows of the types in std and vstd, whose source it does not read. */
import { NUMBER, isConcrete, isNumber, outside, type Type } from "../types/type.js";

function words(text: string): Set<string> {
  return new Set(text.split(" "));
}

/** These need no import, or come with Verus. */
export const BUILT_IN_TYPES = words("() [] {number} {closure} int nat real Ghost Tracked spec_fn FnSpec fn Range");

/** Their fields and methods are those of what they hold. */
export const POINTERS = words("Box Rc Arc Ghost Tracked");
const POINTER_METHODS = words("as_ref as_mut");
const GHOST_POINTER_METHODS = words("view get borrow borrow_mut");

/** Constructors whose type argument is the type of their first argument, with the type that they make. */
export const WRAPPING_CALLS = new Map([
  ["Some", "Option"],
  ["None", "Option"],
  ["Ok", "Result"],
  ["Ghost", "Ghost"],
  ["Tracked", "Tracked"],
  ["Box::new", "Box"],
  ["Rc::new", "Rc"],
  ["Arc::new", "Arc"],
]);

export const MACRO_TYPES = new Map([
  ["vec", "Vec"],
  ["seq", "Seq"],
  ["set", "Set"],
  ["format", "String"],
]);

/** Associated functions that return their type. */
export const CONSTRUCTORS = words("new empty with_capacity default from from_str singleton full total MAX MIN");

/** Methods that a container or a derive carries out by calling the same method of what it holds, with the derive. */
export const STRUCTURAL_METHODS = new Map(
  Object.entries({
    clone: "Clone",
    eq: "PartialEq",
    cmp: "Ord",
    partial_cmp: "PartialOrd",
    hash: "Hash",
    fmt: "Debug",
    default: "Default",
  }),
);
const OPAQUE_TO_STRUCTURE = words("PhantomData Ghost Tracked");

/** The traits that a type can have with no impl or derive of its own. */
export const NEED_NO_IMPL = words(
  "Sized Send Sync Unpin UnwindSafe RefUnwindSafe Any From Into TryFrom TryInto Borrow BorrowMut ToOwned ToString IntoIterator IntoFuture",
);

export const NEVER_DROP_CONTENTS = words("PhantomData Ghost Tracked ManuallyDrop MaybeUninit NonNull PPtr");

/** Methods that std provides in terms of another, which the codebase may define. */
export const PROVIDED_METHODS = new Map([
  ...["lt", "le", "gt", "ge"].map((name) => [name, "partial_cmp"] as const),
  ...["max", "min", "clamp", "sort", "sort_unstable", "binary_search"].map((name) => [name, "cmp"] as const),
  ...["to_owned", "to_vec", "cloned", "clone_from", "extend_from_slice"].map((name) => [name, "clone"] as const),
  ["ne", "eq"],
  ["to_string", "fmt"],
]);

/** Conversions, whose target is inferred and so may be any type. */
export const CONVERSIONS = new Map([
  ["into", "from"],
  ["try_into", "try_from"],
]);

export function heldTypes(
  name: string,
  args: readonly (Type | undefined)[],
  method: string,
): readonly (Type | undefined)[] {
  const isShared = method === "clone" && (name === "Rc" || name === "Arc");
  if (isShared || OPAQUE_TO_STRUCTURE.has(name)) return [];
  return args.length === 0 && (POINTERS.has(name) || TAKES_ARGUMENTS.has(name)) ? [undefined] : args;
}

const SEQUENCES = words("Vec VecDeque [] Seq");
const SETS = words("Set ISet Multiset HashSet BTreeSet HashSetWithView");
const MAPS = words("Map IMap HashMap BTreeMap HashMapWithView");
const TAKES_ARGUMENTS = new Set([...SEQUENCES, ...SETS, ...MAPS, "Option", "Result"]);
const PLAIN = words("bool char str String () Range Iter {closure} spec_fn FnSpec fn");

/** Whether all that a method call on it can find is known: it has no `Deref` other than `derefOf` gives. */
export function isFamiliar(name: string): boolean {
  return TAKES_ARGUMENTS.has(name) || POINTERS.has(name) || PLAIN.has(name) || isNumber(name);
}

export function derefOf(name: string, args: readonly (Type | undefined)[]): Type | undefined {
  if (name === "Vec") return outside("[]", args[0]);
  return name === "String" ? outside("str") : undefined;
}

const KEEPS_TYPE = words(
  "clone to_owned as_ref as_mut as_slice take skip subrange drop_first drop_last update reverse filter union intersect " +
    "difference add sub spec_add spec_sub union_prefer_right restrict remove_keys split_off rev cloned copied into_iter",
);
const KEEPS_GHOST_TYPE = words("push insert remove");
const GIVES_FIRST = words("unwrap expect unwrap_or get_Some_0 get_Ok_0 tracked_unwrap tracked_borrow tracked_take");
const GIVES_ELEMENT = words("index spec_index first last choose remove swap_remove tracked_remove tracked_borrow");
const GIVES_OPTION = words("get get_mut pop pop_front pop_back first last next");
const GIVES_BOOL = /^(?:is_|contains|eq$|ne$|finite$|subset_of$|disjoint$|no_duplicates$)/;
const GHOST_COLLECTIONS = words("Seq Set ISet Multiset Map IMap");
const BOOL = outside("bool");
const ANY_NUMBER = outside(NUMBER);

/** The result of a method of a familiar type. */
export function libraryResult(type: Type & { kind: "outside" }, method: string): Type | undefined {
  const { name, args } = type;
  const first = args[0];
  const second = args[1];
  if (method === "clone") return type;
  if (POINTERS.has(name)) return isPointerMethod(name, method) ? first : undefined;
  if (!isFamiliar(name)) return undefined;
  if (method === "view") return viewOf(type);
  if (method === "len" || method === "count") return ANY_NUMBER;
  if (GIVES_BOOL.test(method)) return BOOL;
  if (method === "to_string") return outside("String");
  if (isNumber(name)) return numberResult(type, method);
  if (name === "bool") return method === "not" || method.startsWith("bit") ? type : undefined;
  if (name === "Option" || name === "Result") {
    if (GIVES_FIRST.has(method)) return first;
    if (/^(?:map|and_then|as_deref|as_deref_mut)$/.test(method)) return outside(name);
  }
  const isGhost = GHOST_COLLECTIONS.has(name);
  if (KEEPS_TYPE.has(method) || (isGhost && KEEPS_GHOST_TYPE.has(method))) {
    return method === "into_iter" && name !== "Range" ? iteratorOf(type) : type;
  }
  if (method === "iter" || method === "iter_mut") return iteratorOf(type);
  if (name === "Iter" && method === "enumerate") return outside("Iter", outside("()", outside("usize"), first));
  if (isGhost) {
    if (method === "dom" || method === "to_set") return outside("Set", first);
    if (method === "to_seq") return outside("Seq", first);
    if (method === "to_multiset") return outside("Multiset", first);
    if (method === "values") return outside("Set", second);
    if (method === "map" || method === "map_values") return outside(name);
  }
  if (!SEQUENCES.has(name) && !MAPS.has(name) && !isGhost && name !== "Iter") return undefined;
  const element = MAPS.has(name) ? second : first;
  const isOptional = (!isGhost && GIVES_OPTION.has(method)) || (method === "remove" && name !== "Vec");
  if (isOptional) return outside("Option", element);
  return GIVES_ELEMENT.has(method) ? element : undefined;
}

function numberResult(type: Type, method: string): Type | undefined {
  if (method.startsWith("checked_")) return outside("Option", type);
  const isArithmetic =
    /^(?:spec_|wrapping_|saturating_)?(?:add|sub|mul|div|rem|neg|not|sh[lr]|bit\w+|pow|min|max|abs)$/;
  if (!isArithmetic.test(method)) return undefined;
  // Ghost arithmetic widens to `int`.
  return method.startsWith("spec_") ? ANY_NUMBER : type;
}

function viewOf(type: Type & { kind: "outside" }): Type | undefined {
  const { name, args } = type;
  if (isNumber(name) || name === "bool" || name === "char") return type;
  if (name === "str" || name === "String") return outside("Seq", outside("char"));
  if (SEQUENCES.has(name)) return outside("Seq", args[0]);
  if (SETS.has(name)) return outside("Set");
  if (MAPS.has(name)) return outside("Map", undefined, args[1]);
  return name === "Option" ? type : undefined;
}

function iteratorOf(type: Type & { kind: "outside" }): Type {
  const { name, args } = type;
  return outside("Iter", MAPS.has(name) ? outside("()", args[0], args[1]) : args[0]);
}

/** What a `for` loop takes from a familiar iterator. */
export function elementOf(iterator: Type | undefined): Type | undefined {
  if (!isConcrete(iterator) || iterator.kind !== "outside") return undefined;
  if (iterator.name === "Range") return ANY_NUMBER;
  return iterator.name === "Iter" ? iterator.args[0] : undefined;
}

/** Whether an outside type is likely to have a method of this name itself, which would come before a trait's. */
export function isLibraryMethod(method: string): boolean {
  const tables = [KEEPS_TYPE, KEEPS_GHOST_TYPE, GIVES_FIRST, GIVES_ELEMENT, GIVES_OPTION];
  return method === "len" || method === "iter" || GIVES_BOOL.test(method) || tables.some((table) => table.has(method));
}

/** Whether a type may have the method with no impl of its own: by a derive, or from std or Verus. */
export function isDerivedMethod(method: string): boolean {
  const isVariantAccessor = /^(?:is|get|arrow)_\p{Lu}/u.test(method);
  return isVariantAccessor || STRUCTURAL_METHODS.has(method) || PROVIDED_METHODS.has(method) || CONVERSIONS.has(method);
}

/** Whether a pointer has the method itself, so that what it holds is not asked. */
export function isPointerMethod(pointer: string, method: string): boolean {
  const isGhost = pointer === "Ghost" || pointer === "Tracked";
  return (isGhost ? GHOST_POINTER_METHODS : POINTER_METHODS).has(method);
}

/** The functions whose result a `global` layout decides. */
export const LAYOUT_FUNCTIONS = words(
  "size_of align_of size_of_val align_of_val size_of_as_usize align_of_as_usize spec_size_of_val spec_align_of_val",
);

export function isViewMethod(method: string): boolean {
  return method === "view" || method === "deep_view";
}
