/** What is known about names in crates whose source is not at hand. */

import { STANDARD_CRATES, spaced } from "./crates.js";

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

/** Whether a path is known to name something in the standard crates that is no trait. */
export function isStandardNonTrait(path: readonly string[]): boolean {
  const [crate = "", name = ""] = [path[0], path.at(-1)];
  if (!STANDARD_CRATES.has(crate) || path.length < 2) return false;
  if (name === "Error") return path[1] === "fmt" || path[1] === "io";
  return /^[a-z]/.test(name) || STANDARD_TYPES.has(name) || !/[a-z]/.test(name);
}
