/** The tiers of axioms, and the names that decide them. A name counts only as a whole. */

/** From the one that needs the least scrutiny. A later tier wins over an earlier one. */
export const TIERS = ["numeric", "set", "machine"] as const;
export type Tier = (typeof TIERS)[number];

/** How a name is used. Variables and fields are never looked up. */
export type Role = "type" | "function" | "macro" | "module";

const words = (text: string): string[] => text.trim().split(/\s+/);
const INTEGERS = words("u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize");
const ATOMICS = ["Bool", "Ptr", ...INTEGERS.map((name) => name.charAt(0).toUpperCase() + name.slice(1))];

const VOCABULARY: Record<Tier, Record<Role, string[]>> = {
  machine: {
    type: [
      ...words(`
        NonNull PPtr PointsTo PointsToRaw PtrData Provenance Metadata Dealloc IsExposed SharedReference MemContents
        Box Rc Arc Pin Cell RefCell UnsafeCell PCell InvCell MaybeUninit ManuallyDrop Allocator Layout
        Vec VecDeque LinkedList BinaryHeap HashMap HashSet BTreeMap BTreeSet HashMapWithView HashSetWithView
        StringHashMap StringHashSet Hasher BuildHasher DefaultHasher RandomState
        String str StrSlice CStr CString OsStr OsString
        Thread ThreadId IsThread JoinHandle Mutex RwLock Condvar AtomicInvariant`),
      ...ATOMICS.flatMap((name) => [`Atomic${name}`, `PAtomic${name}`, `Permission${name}`]),
    ],
    function: words(`
      size_of size_of_val align_of align_of_val spec_size_of_val spec_align_of_val size_of_as_usize align_of_as_usize
      valid_layout layout_for_type_is_valid is_sized arch_word_bits ptr_mut_from_data ptr_from_data ptr_null
      ptr_null_mut spec_vec_len spec_slice_len array_view obeys_key_model builds_valid_hashers`),
    macro: words("vec addr_of addr_of_mut offset_of"),
    module: words(
      "ptr raw_ptr simple_pptr mem layout vec slice array hash_map hash_set btree_map string atomic thread std_specs",
    ),
  },
  set: {
    type: words("Seq Set Map Multiset ISeq ISet IMap IMultiset GSet GMap"),
    function: words("set_int_range"),
    macro: words("seq set map iset imap multiset set_build"),
    module: words("seq seq_lib set set_lib map map_lib iset iset_lib imap imap_lib multiset multiset_lib"),
  },
  numeric: {
    type: [...INTEGERS, ...words("int nat real f16 f32 f64 f128 Integer")],
    function: words("pow pow2 log abs"),
    macro: [],
    module: words("arithmetic math bits"),
  },
};

/** Types that say nothing about what an axiom is about. */
export const NEUTRAL_TYPES = new Set(words("bool Option Some None Result Ok Err Ordering FnSpec Sized Copy"));

export function tierOfName(name: string, role: Role): Tier | undefined {
  return TIERS.find((tier) => VOCABULARY[tier][role].includes(name));
}
