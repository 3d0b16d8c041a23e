/** What the standard library's traits can add to a type that a crate defines. */

/** The members of the traits that have an impl for every type, or for every type with some other trait. */
const BLANKET_MEMBERS = new Set(
  `from into try_from try_into borrow borrow_mut type_id to_owned clone_into clone_to_uninit to_string into_iter
  into_future into_async_iter call call_mut call_once`.split(/\s+/),
);

const MEMBERS: Partial<Record<string, string>> = {
  Copy: "",
  Send: "",
  Sync: "",
  Unpin: "",
  From: "",
  Into: "",
  TryFrom: "",
  TryInto: "",
  Borrow: "",
  BorrowMut: "",
  IntoIterator: "",
  Clone: "clone clone_from",
  Debug: "fmt",
  Display: "fmt",
  Default: "default",
  Drop: "drop",
  PartialEq: "eq ne",
  Eq: "assert_receiver_is_total_eq assert_fields_are_eq",
  PartialOrd: "partial_cmp lt le gt ge",
  Ord: "cmp max min clamp",
  Hash: "hash hash_slice",
  AsRef: "as_ref",
  AsMut: "as_mut",
  Deref: "deref",
  DerefMut: "deref_mut",
  Index: "index",
  IndexMut: "index_mut",
  FromStr: "from_str",
  FromIterator: "from_iter",
  Add: "add",
  Sub: "sub",
  Mul: "mul",
  Div: "div",
  Rem: "rem",
  Neg: "neg",
  Not: "not",
};

export function isBlanketMember(name: string): boolean {
  return BLANKET_MEMBERS.has(name);
}

/** Undefined for a trait that is not listed, such as `Iterator`, which gains members with every release. */
export function standardTraitHas(trait: string, member: string): boolean | undefined {
  return Object.hasOwn(MEMBERS, trait) ? MEMBERS[trait]?.split(" ").includes(member) : undefined;
}

/** Attributes that the compiler itself acts on. Any other may be a macro that adds members or impls. */
const INERT_ATTRIBUTES = new Set(
  `allow warn deny forbid expect cfg derive doc deprecated must_use non_exhaustive repr inline cold track_caller
  automatically_derived verifier`.split(/\s+/),
);

export function hasMacroAttribute(attributes: readonly string[] = []): boolean {
  return attributes.some(
    (name) => !INERT_ATTRIBUTES.has(name) && !/^(?:verifier|rustfmt|clippy|diagnostic)::/.test(name),
  );
}
