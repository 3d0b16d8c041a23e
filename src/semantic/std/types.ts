/** What is known of the standard library's types without their source. */
import type { Resolution } from "../names/resolution.js";
import { STANDARD_CRATES, spaced } from "./crates.js";
import { AMBIENT_CRATES, INTEGERS } from "./prelude.js";
import { SELF_RETURNING } from "./traits.js";

export interface StandardType {
  /** A pointer or cell can be coerced to one of an unsized type; a collection cannot. */
  readonly kind: "plain" | "collection" | "pointer";
  /** The functions and constants that give `Self`. */
  readonly constructors: ReadonlySet<string>;
}

const ATOMICS = "AtomicBool AtomicI32 AtomicI64 AtomicIsize AtomicU8 AtomicU32 AtomicU64 AtomicUsize";
const TABLE = [
  ["plain", INTEGERS, "MIN MAX from_le_bytes from_be_bytes from_ne_bytes"],
  ["plain", "f32 f64", "MIN MAX EPSILON INFINITY NEG_INFINITY NAN from_bits"],
  ["plain", "bool char", ""],
  ["plain", ATOMICS, "new"],
  ["plain", "String PathBuf OsString", "new with_capacity"],
  ["plain", "Duration", "new from_secs from_millis from_micros from_nanos ZERO MAX"],
  ["plain", "Instant SystemTime", "now"],
  ["collection", "Vec VecDeque BinaryHeap", "new with_capacity"],
  ["collection", "LinkedList BTreeMap BTreeSet", "new"],
  ["collection", "HashMap HashSet", "new with_capacity with_hasher with_capacity_and_hasher"],
  ["pointer", "Box Rc Arc Cell RefCell Mutex RwLock", "new"],
] as const;

const BY_NAME = new Map(
  TABLE.flatMap(([kind, names, constructors]) => {
    const type: StandardType = { kind, constructors: new Set([...spaced(constructors), ...SELF_RETURNING]) };
    return spaced(names).map((name) => [name, type]);
  }),
);

/** Which of the listed types the name certainly is. A glob of Verus's own libraries casts no doubt: they shadow none. */
export function standardType({ definitions, externalPaths, isOpen }: Resolution): StandardType | undefined {
  const isForeign = externalPaths.some(([crate = ""]) => !AMBIENT_CRATES.has(crate));
  if (isOpen || isForeign || definitions.length > 0) return undefined;
  const name = externalPaths.find(([crate = ""]) => STANDARD_CRATES.has(crate))?.at(-1);
  if (externalPaths.some((path) => path.at(-1) !== name)) return undefined;
  return BY_NAME.get(name ?? "");
}

/** Whether the path certainly leads into the standard library. */
export function isStandard({ definitions, externalPaths, isOpen }: Resolution): boolean {
  const isKnown = !isOpen && definitions.length === 0 && externalPaths.length > 0;
  return isKnown && externalPaths.every(([crate = ""]) => STANDARD_CRATES.has(crate));
}

/** `core::cmp::Ordering` is `std::cmp::Ordering`. Only `PanicInfo` is another type in each crate. */
export function isSameStandardItem(one: readonly string[], other: readonly string[]): boolean {
  const from = one.at(-1) === "PanicInfo" ? 0 : 1;
  return one.slice(from).join() === other.slice(from).join();
}

/** A glob of one of these modules hides the prelude's `Result`. */
export function isResultAlias([crate = "", ...rest]: readonly string[]): boolean {
  return STANDARD_CRATES.has(crate) && /^(?:fmt|io|thread)::Result$/.test(rest.join("::"));
}
