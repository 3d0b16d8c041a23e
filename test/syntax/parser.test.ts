// Each line is `code ⟶ tree`. test/support/s-expression.ts explains the notation.
import { describe, expect, test } from "vitest";
import { judgeTree } from "../../scripts/fuzzing/judge-tree.js";
import { parsedWithin } from "../support/s-expression.js";

const PLACES = {
  item: ["", ""],
  type: ["type T = ", ";"],
  bound: ["fn f<T: ", ">() {}"],
  pattern: ["fn f() { match x { ", " => 0 } }"],
  expression: ["const C: T = ", ";"],
  statement: ["fn f() { ", " }"],
  verusItem: ["verus! { ", " }"],
  verusExpression: ["verus! { const C: T = ", "; }"],
  verusStatement: ["verus! { fn f() { ", " } }"],
};

/** After a second arrow come the errors, each as `token: message`, with ` ¦ ` between them. */
function productions(title, [before, after], table) {
  const rows = table
    .trim()
    .split("\n")
    .map((line) => line.split("⟶").map((cell) => cell.trim()));
  describe(title, () => {
    test.for(rows)("%s", ([code, tree, errors]) => {
      const parsed = parsedWithin(before, code, after);
      expect({ ...parsed, errors: parsed.errors.join(" ¦ ").replaceAll("`", "") }).toEqual({
        tree,
        errors: errors ?? "",
      });
      judgeTree(before + code + after);
    });
  });
}

productions(
  "items",
  PLACES.item,
  `
  fn f() {}                                 ⟶ (fn f (parameters) {})
  pub(crate) const unsafe fn f();           ⟶ (fn pub(crate) const unsafe f (parameters))
  pub(in a::b) async fn r#try() {}          ⟶ (fn pub(in a::b) async try (parameters) {})
  extern "C" fn f(a: u8, ...);              ⟶ (fn extern f (parameters (parameter ?a u8) (parameter)))
  fn f((a, b): P, mut c: u8) -> R {}        ⟶ (fn f (parameters (parameter (tuple-pattern ?a ?b) P) (parameter (binding-pattern mutable c) u8)) (result R) {})
  fn f(&'a mut self, #[a] _: u8);           ⟶ (fn f (parameters (parameter (reference-pattern mutable ?self)) (parameter #[a] (wildcard-pattern) u8)))
  fn f(self: Box<Self>);                    ⟶ (fn f (parameters (parameter ?self (path (Box Self)))))
  fn f(u8, Map<K, V>);                      ⟶ (fn f (parameters (parameter u8) (parameter (path (Map K V)))))
  fn f(W::<T>(a): W<T>);                    ⟶ (fn f (parameters (parameter (tuple-pattern (path (W T)) ?a) (path (W T)))))
  fn f<'a: 'b, T: A = U, const N: u8 = 1>(); ⟶ (fn f (generics (generic-parameter 'a 'b) (generic-parameter T (trait-bound A) U) (generic-parameter N u8 1)) (parameters))
  fn f() where for<'a> T: A, 'a: 'b, U:, {} ⟶ (fn f (parameters) (where-clause (where-predicate (generics (generic-parameter 'a)) T (trait-bound A)) (where-predicate 'a 'b) (where-predicate U)) {})
  #![a] #[b] mod m { #![c] mod n; }         ⟶ #![a] (mod #[b] m #![c] (mod n))
  struct S;                                 ⟶ (struct S)
  struct S(pub (A, B), pub(crate) C) where A: D; ⟶ (struct S (fields tuple (field-declaration pub (tuple-type A B)) (field-declaration pub(crate) C)) (where-clause (where-predicate A (trait-bound D))))
  struct S where A: D { #[a] pub x: u8 = 1, } ⟶ (struct S (where-clause (where-predicate A (trait-bound D))) (fields (field-declaration pub #[a] x u8 1)))
  union U { a: u8 }                         ⟶ (union U (fields (field-declaration a u8)))
  enum E { A = 1, #[a] B(u8), C { x: u8 } } ⟶ (enum E (variants (variant A 1) (variant #[a] B (fields tuple (field-declaration u8))) (variant C (fields (field-declaration x u8)))))
  unsafe auto trait T: A + 'a {}            ⟶ (trait unsafe auto T (trait-bound A) 'a)
  trait T { type A: B; const N: u8; }       ⟶ (trait T (type A (trait-bound B)) (const N u8))
  trait T = A + B;                          ⟶ (trait T (trait-bound A) (trait-bound B))
  impl S { default fn f() {} }              ⟶ (impl S (fn default f (parameters) {}))
  unsafe impl<T> !A for &T {}               ⟶ (impl unsafe (generics (generic-parameter T)) (trait-bound ! A) (reference-type T))
  impl <A as B>::C {}                       ⟶ (impl (path (qualifier A B) C))
  impl ! {}                                 ⟶ (impl (never-type))
  impl dyn A + B {}                         ⟶ (impl (dyn (trait-bound A) (trait-bound B)))
  type A<T> = B where T: C;                 ⟶ (type A (generics (generic-parameter T)) B (where-clause (where-predicate T (trait-bound C))))
  const _: () = ();                         ⟶ (const _ (tuple-type) (tuple))
  static mut N: u8 = 1;                     ⟶ (static N u8 1)
  use ::a::{self, b as _, c::*, {d}};       ⟶ (use (use-tree ::a (use-tree self) (use-tree b _) (use-tree glob c) (use-tree (use-tree d))))
  extern crate self as a;                   ⟶ (extern-crate self a)
  extern "C" { static N: u8; type T; }      ⟶ (extern-block (static N u8) (type T))
  fn spec(proof: u8, ghost: u8) {}          ⟶ (fn spec (parameters (parameter ?proof u8) (parameter ?ghost u8)) {})
  `,
);

productions(
  "types",
  PLACES.type,
  `
  a::B<'a, C<D>>             ⟶ (path a (B 'a (path (C D))))
  ::A::<B>                   ⟶ (path global (A B))
  A<1, -1, { N }, true>      ⟶ (path (A 1 -1 {N} true))
  A<B = C, D: E, F<'a> = G>  ⟶ (path (A (constraint B C) (constraint D (trait-bound E)) (constraint (path (F 'a)) G)))
  A<<B as C>::D>             ⟶ (path (A (path (qualifier B C) D)))
  <[A]>::B                   ⟶ (path (qualifier (array-type A)) B)
  &&'a mut A                 ⟶ (reference-type (reference-type mutable 'a A))
  *const *mut A              ⟶ (pointer-type (pointer-type mutable A))
  (A)                        ⟶ (parenthesized-type A)
  (A,)                       ⟶ (tuple-type A)
  (!, _)                     ⟶ (tuple-type (never-type) (inferred-type))
  [A; N + 1]                 ⟶ (array-type A (+ N 1))
  fn(a: A, B) -> C           ⟶ (fn (parameter ?a A) (parameter B) (result C))
  for<'a> unsafe extern "C" fn(...) ⟶ (fn (generics (generic-parameter 'a)) (parameter))
  impl Fn(A) -> B + C        ⟶ (impl (trait-bound (path (Fn A B))) (trait-bound C))
  &(dyn A + 'a)              ⟶ (reference-type (parenthesized-type (dyn (trait-bound A) 'a)))
  dyn ::A                    ⟶ (dyn (trait-bound ::A))
  dyn::A                     ⟶ dyn::A
  Box<A + B>                 ⟶ (path (Box (bounds-type (trait-bound A) (trait-bound B))))
  m!(A)                      ⟶ (m! A)
  `,
);

productions(
  "bounds",
  PLACES.bound,
  `
  ?Sized + 'a +     ⟶ (trait-bound ? Sized) 'a
  (A) + B           ⟶ (trait-bound A) (trait-bound B)
  for<'a> Fn(&'a A) ⟶ (trait-bound (generics (generic-parameter 'a)) (path (Fn (reference-type 'a A))))
  async Fn(A)       ⟶ (trait-bound async (path (Fn A)))
  with + returns    ⟶ (trait-bound with) (trait-bound returns)
  ~const A + [const] B + const C ⟶ (trait-bound const A) (trait-bound const B) (trait-bound const C)
  `,
);

productions(
  "patterns",
  PLACES.pattern,
  `
  a                       ⟶ ?a
  ref mut a @ A::B        ⟶ (binding-pattern reference mutable a A::B)
  | -1 | 'a' | "s" | _    ⟶ (or-pattern -1 'a' "s" (wildcard-pattern))
  a @ 1 | b               ⟶ (or-pattern (binding-pattern a 1) ?b)
  (0..=9, A.., ..B, 1...2) ⟶ (tuple-pattern (range-pattern 0 9) (range-pattern A ∅) (range-pattern ∅ B) (range-pattern 1 2))
  &&mut a                 ⟶ (reference-pattern (reference-pattern mutable ?a))
  box a                   ⟶ (box-pattern ?a)
  (a | b)                 ⟶ (parenthesized-pattern (or-pattern ?a ?b))
  (a,)                    ⟶ (tuple-pattern ?a)
  (..)                    ⟶ (tuple-pattern (rest-pattern))
  Some(a, ..)             ⟶ (tuple-pattern Some ?a (rest-pattern))
  [a, rest @ ..]          ⟶ (slice-pattern ?a (binding-pattern rest (rest-pattern)))
  S { a, 0: b, #[c] ref d, .. } ⟶ (struct-pattern S (field-pattern ?a) (field-pattern 0 ?b) (field-pattern #[c] (binding-pattern reference d)) (field-pattern (rest-pattern)))
  <A as B>::C             ⟶ (path (qualifier A B) C)
  const { N }             ⟶ const{N}
  m!(a)                   ⟶ (m! a)
  `,
);

productions(
  "precedence",
  PLACES.expression,
  `
  a = b || c && d == e | f ^ g & h << i + j * k as T ⟶ (= a (|| b (&& c (== d (| e (^ f (& g (<< h (+ i (* j (cast k T)))))))))))
  a as T * b + c >> d & e ^ f | g >= h && i || j     ⟶ (|| (&& (>= (| (^ (& (>> (+ (* (cast a T) b) c) d) e) f) g) h) i) j)
  a - b - c / d % e       ⟶ (- (- a b) (% (/ c d) e))
  a += b <<= c >>= d      ⟶ (+= a (<<= b (>>= c d)))
  a = b || c..d + e       ⟶ (= a (range (|| b c) (+ d e)))
  -a.b()? as T as U       ⟶ (cast (cast (- (? (method-call a b))) T) U)
  !*&mut a == &&b         ⟶ (== (! (* (&mut a))) (& (& b)))
  a & &b && &c            ⟶ (&& (& a (& b)) (& c))
  a<-1                    ⟶ (< a (- 1))
  a < <B>::C              ⟶ (< a (path (qualifier B) C))
  a as &T + b             ⟶ (+ (cast a (reference-type T)) b)
  (a + b) * c             ⟶ (* (parenthesized (+ a b)) c)
  a + |b| b + c           ⟶ (+ a (closure (parameter ?b) (+ b c)))
  a || return b || c      ⟶ (|| a (return (|| b c)))
  if a { b } else { c } + d ⟶ (+ (if a {b} {c}) d)
  `,
);

productions(
  "expressions",
  PLACES.expression,
  `
  (1.5e3f32, b'a', r#"s"#, true, _) ⟶ (tuple 1.5e3f32 b'a' r#"s"# true (underscore))
  (a,)                        ⟶ (tuple a)
  [[a, b], [c; N]]            ⟶ (array (array a b) (array c N))
  [.., a.., ..b, ..=c]        ⟶ (array (range ∅ ∅) (range a ∅) (range ∅ b) (range inclusive ∅ c))
  A::<B>::c(d)(e)[f]          ⟶ (index (call (call (path (A B) c) d) e) f)
  a.b::<C>(d).e.await         ⟶ (await (. (method-call a b C d) e))
  a.0.1(b)                    ⟶ (call (. (. a 0) 1) b)
  a.await(b)                  ⟶ (method-call a await b)
  1.max(2)                    ⟶ (method-call 1 max 2)
  S { a, #[b] 0: c, ..d }     ⟶ (struct-literal S (field-value a) (field-value #[b] 0 c) d)
  #[a] b.c + d                ⟶ (+ (attributed #[a] (. b c)) d)
  || a                        ⟶ (closure a)
  move |a: A, (b, _)| -> R { c } ⟶ (closure (parameter ?a A) (parameter (tuple-pattern ?b (wildcard-pattern))) (result R) {c})
  for<'a> |a| b               ⟶ (closure (generics (generic-parameter 'a)) (parameter ?a) b)
  [unsafe { a }, async move { b }, const { c }, try { d }] ⟶ (array unsafe{a} async{b} const{c} try{d})
  'a: { break 'a b }          ⟶ {'a (break 'a b)}
  if a == B { c } else if (S {}) { d } ⟶ (if (== a B) {c} (if (parenthesized (struct-literal S)) {d}))
  match a { #![b] A if c => {} #[d] _ => e, } ⟶ (match a #![b] (match-arm ?A c {}) (match-arm #[d] (wildcard-pattern) e))
  match a { A => {} (b) => {}.c() } ⟶ (match a (match-arm ?A {}) (match-arm (parenthesized-pattern ?b) (method-call {} c)))
  'a: loop { continue 'a }    ⟶ (loop 'a {(continue 'a)})
  while let A(b) = c { return } ⟶ (while (let-condition (tuple-pattern A ?b) c) {(return)})
  for a in 0.. { yield a }    ⟶ (for ?a (range 0 ∅) {(yield a)})
  assert(forall | is)         ⟶ (call assert (| forall is))
  `,
);

productions(
  "statements",
  PLACES.statement,
  `
  let a;                         ⟶ (let ?a)
  #[a] let b: A<B>= c;           ⟶ (let #[a] ?b (path (A B)) c)
  let A(b) = c else { return };  ⟶ (let (tuple-pattern A ?b) c {(return)})
  #![a] #[b] c;; d               ⟶ #![a] (; #[b] c) d
  if a {} *b = c;                ⟶ (if a {}) (; (= (* b) c))
  {} (a)                         ⟶ {} (parenthesized a)
  match a {}.b() + c             ⟶ (+ (method-call (match a) b) c)
  unsafe { a } unsafe fn g() {}  ⟶ unsafe{a} (fn unsafe g (parameters) {})
  const { a } const B: u8 = 1;   ⟶ const{a} (const B u8 1)
  union.a(default); open(a)      ⟶ (; (method-call union a default)) (call open a)
  let ghost = tracked;           ⟶ (let ?ghost tracked)
  m! { a } -b                    ⟶ (m! a) (- b)
  m!(a) - b                      ⟶ (- (m! a) b)
  `,
);

productions(
  "the 2024 edition and const traits",
  PLACES.item,
  `
  unsafe extern "C" { pub safe fn f(); unsafe static N: u8; } ⟶ (extern-block unsafe (fn pub safe f (parameters)) (static unsafe N u8))
  #[unsafe(no_mangle)] fn f();             ⟶ (fn #[unsafe(no_mangle)] f (parameters))
  type T = impl A + use<'a, B>;            ⟶ (type T (impl (trait-bound A) (capture-bound 'a B)))
  const C: T = (&raw const a, &raw, c"s"); ⟶ (const C T (tuple (&raw a) (& raw) c"s"))
  const C: T = if let A = b && let C = d == e {}; ⟶ (const C T (if (&& (let-condition ?A b) (let-condition ?C (== d e))) {}))
  const C: T = async move |a| b;           ⟶ (const C T (closure (parameter ?a) b))
  const C: T = match gen { _ => gen move {} }; ⟶ (const C T (match gen (match-arm (wildcard-pattern) gen{})))
  pub const trait T: [const] A {}          ⟶ (trait pub const T (trait-bound const A))
  impl const A for B {}                    ⟶ (impl (trait-bound const A) B)
  const impl A for B {}                    ⟶ (impl const (trait-bound A) B)
  `,
);

productions(
  "macros",
  PLACES.item,
  `
  macro_rules! m { ($a:expr) => { $a } } ⟶ (macro-rules m)
  macro_rules! m(() => {});              ⟶ (macro-rules m)
  pub macro m($a:expr) { $a }            ⟶ (macro-rules pub m)
  #[a] b::m![c + 1; d => e];             ⟶ (macro-item #[a] (m! (+ c 1) d e))
  m! { let a = b; c }                    ⟶ (macro-item (m! (let ?a b) c))
  m! { static ref A: B = c; }            ⟶ (macro-item (m! (static A B c)))
  m! { select a from b }                 ⟶ (macro-item (m!))
  quote! { fn f() {} }                   ⟶ (macro-item (quote!))
  m! { fn [<a b>]($($c: $t),*) {} }      ⟶ (macro-item (m! (fn [<a b>] (parameters (parameter (repetition))) {})))
  m! { $crate::f($a, $($b),*) }          ⟶ (macro-item (m! (call $crate::f $a (repetition))))
  m! { proof fn f() { assume(a) } }      ⟶ (macro-item (m! (fn proof f (parameters) {(assume a)})))
  use a::verus as v; v! { const C: T = a@; } ⟶ (use (use-tree a::verus v)) (macro-item (v! (const C T (@ a))))
  fn f() { proof! { assume(a); } }       ⟶ (fn f (parameters) {(proof! (; (assume a)))})
  state_machine! { M { fields { a: u8 } init! { b() {} } } } ⟶ (macro-item (state_machine! (state-machine M (state-fields (fields (field-declaration a u8))) (macro-item (init!)))))
  #[verus_spec(r => requires a@)] fn f(); ⟶ (fn (attribute (parameter ?r) (requires (@ a))) f (parameters))
  #[verus_spec(with a: A -> b: B)] fn f(); ⟶ (fn (attribute (with (parameter ?a A) (parameter ?b B))) f (parameters))
  const C: T = #[verus_spec(with G(a) => b)] f(); ⟶ (const C T (attributed (attribute (with (call G a) (parameter ?b))) (call f)))
  `,
);

productions(
  "Verus's items",
  PLACES.verusItem,
  `
  pub open(crate) spec(checked) fn f();     ⟶ (fn pub open spec f (parameters))
  broadcast axiom fn f(tracked a: A);       ⟶ (fn broadcast axiom f (parameters (parameter tracked ?a A)))
  fn f() -> (tracked r: R);                 ⟶ (fn f (parameters) (result tracked ?r R))
  fn f() -> ((a, b): P);                    ⟶ (fn f (parameters) (result (tuple-pattern ?a ?b) P))
  fn f() -> tracked R;                      ⟶ (fn f (parameters) (result tracked R))
  fn f() by(p) requires a, b, ensures c {}  ⟶ (fn f (parameters) (by p) (requires a b) (ensures c) {})
  fn f() where A: B recommends a;           ⟶ (fn f (parameters) (where-clause (where-predicate A (trait-bound B))) (recommends a))
  fn f() -> impl A + returns a {}           ⟶ (fn f (parameters) (result (impl (trait-bound A))) (returns a) {})
  fn f() decreases a, b when c via d {}     ⟶ (fn f (parameters) (decreases a b (when c) (via d)) {})
  fn f() ensures { a }, match b {}, { c }   ⟶ (fn f (parameters) (ensures {a} (match b)) {c})
  fn f() opens_invariants [a] no_unwind when b {} ⟶ (fn f (parameters) (opens_invariants (array a)) (no_unwind (when b)) {})
  fn f() opens_invariants { a } { b }       ⟶ (fn f (parameters) (opens_invariants {a}) {b})
  fn f() atomically (u) { (a: A) -> (b: B), requires c, outer_mask any, } {} ⟶ (fn f (parameters) (atomically (parameter ?u) (parameter ?a A) (parameter ?b B) (requires c) (outer_mask any)) {})
  exec const C: u8 ensures a { 1 }          ⟶ (const exec C u8 (ensures a) {1})
  tracked struct S { ghost a: A, tracked: B } ⟶ (struct tracked S (fields (field-declaration ghost a A) (field-declaration tracked B)))
  assume_specification<T>[ a::b ](c: T) ensures d; ⟶ (assume-specification (generics (generic-parameter T)) a::b (parameters (parameter ?c T)) (ensures d))
  broadcast group g { a, #[b] c::d }        ⟶ (broadcast-group g (use-tree (use-tree a) (use-tree #[b] c::d)))
  broadcast use a, b::{c};                  ⟶ (broadcast-use (use-tree a) (use-tree b (use-tree c)))
  global size_of usize == 8;                ⟶ (global usize 8)
  global layout S is size == 8, align == 4; ⟶ (global S (== size 8) (== align 4))
  type T = spec_fn(A) -> B;                 ⟶ (type T (spec_fn (parameter A) (result B)))
  type T = proof_fn<'a>[Once](tracked A) -> tracked B; ⟶ (type T (proof_fn (parameter tracked A) (result tracked B)))
  `,
);

productions(
  "Verus's expressions",
  PLACES.verusExpression,
  `
  a <==> b <== c ==> d || e       ⟶ (<==> a (<== b (==> c (|| d e))))
  a || b ==> c <== d <==> e       ⟶ (<==> (<== (==> (|| a b) c) d) e)
  a ==> b ==> c                   ⟶ (==> a (==> b c))
  a <== b <== c                   ⟶ (<== (<== a b) c)
  0 <= a < b                      ⟶ (< (<= 0 a) b)
  a =~= b + c && d !== e          ⟶ (&& (=~= a (+ b c)) (!== d e))
  { &&& a ==> b &&& c }           ⟶ {(&&& (==> a b) c)}
  { ||| a &&& b ||| c }           ⟶ {(||| (&&& a b) c)}
  a@.b()@[c]->d->0                ⟶ (-> (-> (index (@ (method-call (@ a) b)) c) d) 0)
  a is B && c !is D               ⟶ (&& (is a B) (is negated c D))
  a has b == c !has d             ⟶ (== (has a b) (!has c d))
  a matches B(c) ==> c            ⟶ (==> (matches a (tuple-pattern B ?c)) c)
  a && forall|b: B, c| d ==> e    ⟶ (&& a (forall (parameter ?b B) (parameter ?c) (==> d e)))
  exists|a| #![trigger b, c] d && e ⟶ (exists (parameter ?a) (attributed (attribute b c) (&& d e)))
  choose|a| #[trigger] b(a) > 0   ⟶ (choose (parameter ?a) (> (attributed #[trigger] (call b a)) 0))
  |a| -> (r: R) requires b ensures c { d } ⟶ (closure (parameter ?a) (result ?r R) (requires b) (ensures c) {d})
  move proof_fn[Once] |tracked a| b ⟶ (closure proof (parameter tracked ?a) b)
  f(a) atomically |u| invariant b { c } ⟶ (atomic-call (call f a) (parameter ?u) (invariant b) {c})
  *final(a) == old(a).is + has    ⟶ (== (* (call final a)) (+ (. (call old a) is) has))
  `,
);

productions(
  "Verus's statements",
  PLACES.verusStatement,
  `
  let ghost mut a = b;            ⟶ (let ghost (binding-pattern mutable a) b)
  let tracked (a, b) = c;         ⟶ (let tracked (tuple-pattern ?a ?b) c)
  proof { a } *b                  ⟶ proof{a} (* b)
  assert(a); assume(b); assert!(c); ⟶ (; (assert a)) (; (assume b)) (; (assert! c))
  assert(a) by { b } *c           ⟶ (assert a {b}) (* c)
  assert(a) by(p) requires b { c } ⟶ (assert a p (requires b) {c})
  assert(a) by(p) requires b; c   ⟶ (; (assert a p (requires b))) c
  assert forall|a| b implies c by { d } ⟶ (assert (parameter ?a) b c {d})
  reveal_with_fuel(a, 2); hide(b); ⟶ (; (reveal_with_fuel a 2)) (; (hide b))
  while a invariant b, c, decreases d { e } ⟶ (while a (invariant b c) (decreases d) {e})
  loop invariant_except_break a ensures b {} ⟶ (loop (invariant_except_break a) (ensures b) {})
  for a in it: 0.. invariant b {} ⟶ (for ?a it (range 0 ∅) (invariant b) {})
  broadcast use a;                ⟶ (broadcast-use (use-tree a))
  `,
);

productions(
  "recovery between items",
  PLACES.item,
  `
  a b c; fn g();              ⟶ (error) (fn g (parameters)) ⟶ a: expected an item
  fn f() fn g();              ⟶ (fn f (parameters)) (fn g (parameters)) ⟶ fn: expected { or ;
  fn f {}                     ⟶ (fn f {}) ⟶ {: expected (
  use a::; struct S;          ⟶ (use (use-tree a)) (struct S) ⟶ ;: expected a name, * or {
  struct S { a: A b: B }      ⟶ (struct S (fields (field-declaration a A) (field-declaration b B))) ⟶ b: expected ,
  type T = A<B; fn g();       ⟶ (type T (path (A B))) (fn g (parameters)) ⟶ ;: expected >
  const C: = 1;               ⟶ (const C 1) ⟶ =: expected a type
  `,
);

productions(
  "recovery in a body",
  PLACES.verusStatement,
  `
  a() b();                    ⟶ (call a) (; (call b)) ⟶ b: expected ;
  let a = ; b                 ⟶ (let ?a) b ⟶ ;: expected an expression
  let = a; b                  ⟶ (let a) b ⟶ =: expected a pattern
  f(a +, b c); d              ⟶ (; (call f (+ a) b c)) d ⟶ ,: expected an expression ¦ c: expected ,
  a.; b                       ⟶ (; (. a)) b ⟶ ;: expected a name
  => a                        ⟶ (error) a ⟶ =>: expected an expression
  if a; b                     ⟶ (; (if a)) b ⟶ ;: expected {
  match a { B => c D => e }   ⟶ (match a (match-arm ?B c) (match-arm ?D e)) ⟶ D: expected ,
  assume(a b());              ⟶ (; (assume (error a (call b)))) ⟶ b: expected the end of the group
  `,
);
