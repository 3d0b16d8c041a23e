/** What is known about names in crates whose source is not at hand. */

import { STANDARD_CRATES, spaced } from "./crates.js";
import { STANDARD_MACROS } from "./macros.js";
import { standardTraitAt } from "./traits.js";

const wordsOf = (text: string): ReadonlySet<string> => new Set(spaced(text));

/** The modules at the root of the standard crates that share their name with no macro. */
const PLAIN_MODULES = wordsOf(`
  alloc any arch array ascii backtrace borrow boxed cell char clone cmp collections convert default error f32 f64 ffi fmt
  fs future hash hint io iter marker mem net num ops option os path pin process ptr rc result slice str string sync task
  thread time`);

/** Whether the path names a module and nothing else, so that `a::{self}` and `a` import the same. */
export function isOnlyModule([crate = "", name = "", ...rest]: readonly string[]): boolean {
  if (!STANDARD_CRATES.has(crate)) return false;
  return rest.length === 0
    ? PLAIN_MODULES.has(name)
    : /^(?:sync::(?:atomic|mpsc)|collections::[a-z_]+)$/.test([name, ...rest].join("::"));
}

/** Crates in which no path leads back into the code being read. */
export const OUTSIDE_CRATES = wordsOf("std core alloc vstd builtin builtin_macros verus_builtin verus_builtin_macros");

const STANDARD_TYPES = wordsOf(`
  AccessError AddrParseError Alignment Arc Args Arguments AssertUnwindSafe AtomicBool AtomicI8 AtomicI16 AtomicI32
  AtomicI64 AtomicIsize AtomicPtr AtomicU8 AtomicU16 AtomicU32 AtomicU64 AtomicUsize BTreeMap BTreeSet Backtrace Barrier
  BinaryHeap Bound Box BufReader BufWriter Builder Bytes CStr CString Cell Chain CharIndices Chars Child Chunks Cloned
  Command Component Condvar Context ControlFlow Copied Cow Cursor DefaultHasher DirEntry Discriminant Drain Duration
  Entry Enumerate Equal Err ErrorKind Excluded ExitCode ExitStatus File Filter FlatMap Formatter FromUtf8Error Greater
  HashMap HashSet Included Infallible Instant IntoIter IoSlice IoSliceMut IpAddr Ipv4Addr Ipv6Addr Iter IterMut
  JoinHandle Keys Layout LazyCell LazyLock Less Lines LinkedList Location ManuallyDrop Map MaybeUninit Metadata Mutex
  MutexGuard NonNull NonZero NonZeroU8 NonZeroU16 NonZeroU32 NonZeroU64 NonZeroUsize None Ok Once OnceCell OnceLock
  OpenOptions Option Ordering OsStr OsString Output ParseFloatError ParseIntError Path PathBuf Peekable PhantomData
  PhantomPinned Pin PoisonError Poll RandomState Range RangeFrom RangeFull RangeInclusive RangeTo RangeToInclusive Rc
  Receiver Ref RefCell RefMut Relaxed Result Rev Reverse RwLock RwLockReadGuard RwLockWriteGuard Saturating SeekFrom
  Sender SeqCst SocketAddr Some Stderr Stdin Stdio Stdout String SyncSender SystemTime TcpListener TcpStream Thread
  ThreadId TryFromIntError TypeId UdpSocket Unbounded UnsafeCell Utf8Error Values Vec VecDeque Waker Weak Wrapping Zip`);

/** With those that have to be imported. */
const ALL_STANDARD_MACROS = new Set([
  ...STANDARD_MACROS,
  ...spaced(`addr_of addr_of_mut asm assert_matches cfg_select debug_assert_matches global_asm
  is_aarch64_feature_detected is_x86_feature_detected naked_asm offset_of pin ready`),
]);

const VSTD_TYPES = wordsOf(`
  AtomicInvariant HashMapWithView HashSetWithView IMap ISet LocalInvariant Map Multiset PCell PPtr PointsTo Seq Set
  StringHashMap StringHashSet`);

/** The methods and macros that need a standard trait in scope, where all are known. */
export function standardTraitMethods(path: readonly string[]): readonly string[] | undefined {
  const members = standardTraitAt(path)?.members;
  return members?.includes("write_fmt") ? [...members, "write", "writeln"] : members;
}

/** Whether a path into another crate is known to name neither a trait nor a macro. */
export function isPlainItem(path: readonly string[]): boolean {
  const [crate = "", name = ""] = [path[0], path.at(-1)];
  if (crate === "vstd") return VSTD_TYPES.has(name) || /^(?:lemma|axiom|group)_/.test(name);
  if (!STANDARD_CRATES.has(crate) || path.includes("prelude")) return false;
  if (name === "Error") return path[1] === "fmt" || path[1] === "io";
  return /^[a-z]/.test(name) ? !ALL_STANDARD_MACROS.has(name) : STANDARD_TYPES.has(name) || !/[a-z]/.test(name);
}

const SELF_CONTAINED = wordsOf(`
  Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd
  allow automatically_derived bench cfg cold default deny deprecated derive doc expect export_name feature forbid
  global_allocator ignore inline link link_name link_section macro_export macro_use must_use no_implicit_prelude no_main
  no_mangle no_std non_exhaustive panic_handler path recursion_limit repr should_panic stable target_feature test
  track_caller unstable used warn crate_name crate_type rustc_diagnostic_item
  verus verus_ verus_impl verus_spec verus_verify verifier proof proof_decl proof_with trigger auto all_triggers via_fn
  Structural seq set map calc assert_seqs_equal assert_sets_equal assert_maps_equal assert_multisets_equal
  assert_by_contradiction verus_proof_macro_exprs verus_exec_macro_exprs verus_proof_expr
  Serialize Deserialize serde Error error from source cfg_if lazy_static anyhow bail ensure trace debug info
  criterion_group criterion_main`);

/** Whether a macro, derive or attribute is known to need no name in scope but those in its arguments. */
export function isSelfContained(name: string): boolean {
  return (
    SELF_CONTAINED.has(name) ||
    ALL_STANDARD_MACROS.has(name) ||
    /^(?:verifier|verus|rustfmt|clippy|diagnostic)::/.test(name)
  );
}

/** Whether a macro or derive of this name is one of the standard library's. */
export function isBuiltInMacro(name: string): boolean {
  return STANDARD_MACROS.has(name) || /^(?:Clone|Copy|Debug|Default|Hash|(?:Partial)?(?:Eq|Ord))$/.test(name);
}
