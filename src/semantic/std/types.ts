/** What is known of the standard library's types without their source. */
import { AMBIENT_CRATES } from "./prelude.js";
import type { Resolution } from "../names/resolution.js";
import { STANDARD_CRATES } from "./known-names.js";

export interface StandardType {
  /** A pointer or cell can be coerced to one of an unsized type; a collection cannot. */
  readonly kind: "plain" | "collection" | "pointer";
  /** The functions and constants that give `Self`. */
  readonly constructors: ReadonlySet<string>;
}

const INTEGERS = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
const ATOMICS = "AtomicBool AtomicI32 AtomicI64 AtomicIsize AtomicU8 AtomicU32 AtomicU64 AtomicUsize";
const TABLE = [
  ["plain", INTEGERS, "MIN MAX from_le_bytes from_be_bytes from_ne_bytes"],
  ["plain", "f32 f64", "MIN MAX EPSILON INFINITY NEG_INFINITY NAN from_bits"],
  ["plain", "bool char", ""],
  ["plain", ATOMICS, "new"],
  ["plain", "String PathBuf OsString", "new with_capacity from_iter"],
  ["plain", "Duration", "new from_secs from_millis from_micros from_nanos ZERO MAX"],
  ["plain", "Instant SystemTime", "now"],
  ["collection", "Vec VecDeque BinaryHeap", "new with_capacity from_iter"],
  ["collection", "LinkedList BTreeMap BTreeSet", "new from_iter"],
  ["collection", "HashMap HashSet", "new with_capacity with_hasher with_capacity_and_hasher from_iter"],
  ["pointer", "Box Rc Arc Cell RefCell Mutex RwLock", "new"],
] as const;

/** Functions of standard traits that return `Self`. */
export const SELF_RETURNING: ReadonlySet<string> = new Set(["default", "from", "clone"]);

/** Which of those types the name certainly is. A glob of Verus's own libraries casts no doubt: they shadow none. */
export function standardType({ definitions, externalPaths, isOpen }: Resolution): StandardType | undefined {
  const isForeign = externalPaths.some(([crate = ""]) => !AMBIENT_CRATES.has(crate));
  if (isOpen || isForeign || definitions.length > 0) return undefined;
  const name = externalPaths.find(([crate = ""]) => STANDARD_CRATES.has(crate))?.at(-1);
  if (externalPaths.some((path) => path.at(-1) !== name)) return undefined;
  const row = TABLE.find(([, names]) => names.split(" ").includes(name ?? ""));
  return row && { kind: row[0], constructors: new Set([...row[2].split(" "), ...SELF_RETURNING]) };
}
