// What types decide: which impl a generic call uses, and the calls that the compiler inserts.
import { describe, expect, test } from "vitest";
import { Project } from "../../src/project/project.js";
import { Memory } from "../../src/workspace/files/memory.js";
import { Root } from "../../src/workspace/paths.js";
import { manifest } from "../support/project.js";

const inVerus = (code) => `use vstd::prelude::*;\nverus! {\n${code}\n}\n`;
const PREFIXES = { clean: "clean", tainted: "tainted", maybe: "possibly-tainted" };

/** A function whose name starts with `clean_`, `tainted_` or `maybe_` must have that status. */
async function expectNamedStatuses(files) {
  const texts = typeof files === "string" ? { "Cargo.toml": manifest(), "src/lib.rs": inVerus(files) } : files;
  const project = new Project(new Memory(new Root("/example"), Object.entries(texts)));
  const statuses = async (options) => {
    const { analysis } = await project.trust({ jobs: 1, ...options });
    return analysis.functions.map((node) => [analysis.nodes[node].name, analysis.statuses[node]]);
  };
  const paths = [Object.keys(texts).at(-1)];
  const { graph, verdicts } = await project.verdicts({ path: paths[0] });
  expect(verdicts.map(({ node, status }) => [graph.nodes[node].name, status])).toEqual(await statuses({ paths }));
  const named = (await statuses()).filter(([name]) => name.split("_")[0] in PREFIXES);
  expect(named.length).toBeGreaterThan(0);
  expect(Object.fromEntries(named)).toEqual(
    Object.fromEntries(named.map(([name]) => [name, PREFIXES[name.split("_")[0]]])),
  );
}

const FORMATS = `
  pub trait Format { fn size(&self) -> u8; fn other(&self) {} }
  pub struct Good; pub struct Bad;
  impl Format for Good { fn size(&self) -> u8 { 1 } }
  impl Format for Bad { #[verifier::external_body] fn size(&self) -> u8 { 1 } }
  pub struct Pair<A, B>(pub A, pub B);
  impl<A: Format, B: Format> Format for Pair<A, B> { fn size(&self) -> u8 { self.0.size() + self.1.size() } }
  pub struct Boxed<A> { pub inner: A }
  impl<A: Format> Format for Boxed<A> { fn size(&self) -> u8 { self.inner.size() } }
  pub fn clean_measure<F: Format>(f: &F) -> u8 { f.size() }`;

describe("generics", () => {
  test.each(
    Object.entries({
      "written type arguments": `
        fn clean_a(g: &Good) { clean_measure::<Good>(g); }
        fn tainted_a() { clean_measure::<Bad>(unknown()); }`,
      "the type of an argument": `
        fn clean_a(g: Good) { clean_measure(&g); }
        fn tainted_a(b: Bad) { clean_measure(&b); }
        fn maybe_a() { clean_measure(unknown()); }`,
      "a chain of generic functions": `
        fn clean_outer<G: Format>(g: G) { clean_measure(&Pair(Good, g)); }
        fn clean_a() { clean_outer(Good); }
        fn tainted_a() { clean_outer(Bad); }`,
      "nested types": `
        fn clean_a() { Pair(Good, Boxed { inner: Good }).size(); }
        fn tainted_a() { Pair(Good, Boxed { inner: Pair(Bad, Good) }).size(); }
        fn tainted_b(p: Pair<Good, Boxed<Bad>>) { clean_measure(&p); }`,
      "only what the function calls": `
        fn clean_idle<F: Format, G: Format>(f: F, g: G) { f.other(); g.size(); }
        fn clean_a() { clean_idle(Bad, Good); }
        fn tainted_a() { clean_idle(Good, Bad); }`,
      "the type of an impl, written or expected": `
        pub struct Maker<F>(F);
        impl<F: Format> Maker<F> { fn clean_new() -> Self { let f: F = unknown(); f.size(); Maker(f) } }
        fn clean_a() { Maker::<Good>::clean_new(); }
        fn tainted_a() { let m: Maker<Bad> = Maker::clean_new(); }
        fn clean_b() -> Maker<Good> { if true { Maker::clean_new() } else { return Maker::clean_new(); } }`,
      "impl and dyn": `
        fn clean_any(f: impl Format) { f.size(); }
        fn clean_a() { clean_any(Good); }
        fn tainted_a() { clean_any(Bad); }
        fn maybe_dynamic(f: &dyn Format) { f.size(); }`,
      "a provided method": `
        pub trait Twice: Format { fn clean_twice(&self) -> u8 { self.size() * 2 } }
        impl Twice for Good {} impl Twice for Bad {}
        fn clean_a(g: Good) { g.clean_twice(); }
        fn tainted_a(b: Bad) { b.clean_twice(); }`,
      "a blanket impl": `
        pub trait Sized2 { fn bytes(&self) -> u8; }
        impl<F: Format> Sized2 for F { fn bytes(&self) -> u8 { self.size() } }
        fn clean_bytes<S: Sized2>(s: S) { s.bytes(); }
        fn clean_a() { clean_bytes(Good); }
        fn tainted_a() { clean_bytes(Bad); }`,
      "a trait of std, also through a container": `
        impl Clone for Bad { #[verifier::external_body] fn clone(&self) -> Bad { Bad } }
        fn clean_copy<T: Clone>(t: &T) -> T { t.clone() }
        fn clean_copies<T: Clone>(t: &Vec<T>) -> Vec<T> { t.clone() }
        fn clean_a(n: u8, v: Vec<u8>) { clean_copy(&n); clean_copies(&v); }
        fn tainted_a(b: Bad) { clean_copy(&b); }
        fn maybe_a(v: Vec<Bad>) { clean_copies(&v); }`,
      aliases: `
        type Worse = Pair<Bad, Good>; type Twin<T> = Pair<T, T>;
        fn tainted_a(w: Worse) { clean_measure(&w); }
        fn tainted_b(w: Twin<Bad>) { w.size(); }
        fn clean_a(w: Twin<Good>) { w.size(); }`,
      "types that grow without end": `
        fn clean_grow<F: Format>(f: F) { f.size(); clean_grow(Boxed { inner: f }); }
        fn tainted_a() { clean_grow(Bad); }`,
    }),
  )("%s", (_name, code) => expectNamedStatuses(FORMATS + code));

  test("meeting a bound uses the impl's lemmas", () =>
    expectNamedStatuses(`
      pub trait Law { proof fn holds(); proof fn spend(tracked state: &mut u8) {} }
      pub struct Proved; pub struct Admitted; pub struct Both<A>(A);
      impl Law for Proved { proof fn holds() {} proof fn spend(tracked state: &mut u8) { admit(); } }
      impl Law for Admitted { proof fn holds() { admit(); } }
      impl<A: Law> Law for Both<A> { proof fn holds() {} }
      pub open spec fn clean_met<L: Law>() -> bool { true }
      proof fn clean_a() ensures clean_met::<Both<Proved>>() {}
      proof fn tainted_a() ensures clean_met::<Both<Admitted>>() {}
      proof fn clean_b<L: Law>() ensures clean_met::<L>() { L::holds(); }`));

  test("a crate is not charged for an impl that it cannot name, and the crate that supplies the impl is", () =>
    expectNamedStatuses({
      "Cargo.toml": '[workspace]\nmembers = ["codec", "user"]\n',
      "codec/Cargo.toml": manifest("codec"),
      "codec/src/lib.rs": inVerus(`
        pub trait Format { fn size(&self) -> u8; }
        pub fn clean_vague<F: Format>(f: F) { unknown(f).size(); }
        pub fn clean_dynamic(f: &dyn Format) { f.size(); }`),
      "user/Cargo.toml": `${manifest("user")}[dependencies]\ncodec = { path = "../codec" }\n`,
      "user/src/lib.rs": inVerus(`
        pub struct Bad;
        impl codec::Format for Bad { #[verifier::external_body] fn size(&self) -> u8 { 1 } }
        fn maybe_a() { codec::clean_vague(Bad); }
        fn maybe_b() { codec::clean_dynamic(&Bad); }`),
    }));

  test("a layout counts for the type that it is about", () =>
    expectNamedStatuses(`
      global size_of usize == 8;
      spec fn size_of_bucket() -> int { 1 }
      spec fn clean_bytes<T>() -> nat { size_of::<T>() }
      proof fn clean_a() ensures size_of_bucket() == size_of::<u8>() {}
      proof fn tainted_a() ensures size_of::<usize>() == 8 {}
      proof fn tainted_b() ensures clean_bytes::<usize>() == 8 {}`));
});

describe("unwritten calls", () => {
  test("Deref", () =>
    expectNamedStatuses(`
      pub struct Cell { pub level: u8 } pub struct Guard { pub cell: Cell } pub struct Holder<'a> { pub held: &'a Cell }
      impl Cell { fn clean_read(&self) {} }
      impl core::ops::Deref for Guard { type Target = Cell; #[verifier::external_body] fn deref(&self) -> &Cell { &self.cell } }
      fn clean_take(c: &Cell) {} fn clean_keep(g: &Guard) {}
      fn tainted_star(g: Guard) -> u8 { (*g).level }
      fn maybe_stars(g: &Box<Guard>) { let c = &***g; }
      fn tainted_field(g: &Guard) -> u8 { g.level }
      fn tainted_method(g: &Guard) { g.clean_read() }
      fn tainted_argument(g: Guard) { clean_take(&g) }
      fn tainted_let(g: &Guard) { let c: &Cell = g; }
      fn tainted_result(g: &Guard) -> &Cell { g }
      fn tainted_literal(g: &Guard) { Holder { held: g }; }
      fn maybe_unknown() { unknown().level; }
      fn maybe_bound<G: core::ops::Deref<Target = Cell>>(g: G) -> u8 { g.level }
      fn clean_own(g: &Guard) -> u8 { clean_keep(g); unknown().other; (*g).cell.level }`));

  test("Drop", () =>
    expectNamedStatuses(`
      pub struct Lock; pub struct Owner { lock: Option<Lock> } pub struct Viewer<'a> { lock: &'a Lock }
      impl Drop for Lock { #[verifier::external_body] fn drop(&mut self) {} }
      fn maybe_parameter(l: Lock) {}
      fn maybe_made() { let l = Lock; }
      fn maybe_nested(o: Vec<Owner>) {}
      fn maybe_overwritten(o: &mut Owner) { o.lock = None; }
      fn clean_borrowed(l: &Lock, m: &mut Lock, v: Viewer, o: Option<&Lock>) {}`));

  test("the conversion in `?` and `into`", () =>
    expectNamedStatuses(`
      pub struct Low; pub struct High; pub struct Other;
      impl From<Low> for High { #[verifier::external_body] fn from(l: Low) -> High { High } }
      impl From<Other> for High { fn from(o: Other) -> High { High } }
      type Fallible<T> = Result<T, High>;
      fn tainted_converted(r: Result<u8, Low>) -> Fallible<u8> { Ok(r?) }
      fn clean_other(r: Result<u8, Other>) -> Result<u8, High> { Ok(r?) }
      fn clean_same(r: Result<u8, High>, o: Option<u8>) -> Result<u8, High> { let f = || { o? }; Ok(r?) }
      fn maybe_unknown() -> Result<u8, High> { Ok(unknown()?) }
      fn tainted_into(l: Low) -> High { l.into() }
      fn clean_into(o: Other) { let h = o.into(); }`));

  test("an operator's right side chooses among the impls for its left side", () =>
    expectNamedStatuses(`
      use core::ops::Div;
      pub struct Length; pub struct Time; pub struct Speed;
      impl Speed { #[verifier::external_body] fn show(self) {} }
      impl Div<Time> for Length { type Output = Speed; fn div(self, t: Time) -> Self::Output { Speed } }
      impl Div<u8> for Length { type Output = Length; #[verifier::external_body] fn div(self, n: u8) -> Length { self } }
      impl Div<Time> for u8 { type Output = u8; #[verifier::external_body] fn div(self, t: Time) -> u8 { self } }
      fn clean_speed(l: Length, t: Time, a: u8, b: u8) { l / t; a / b; }
      fn tainted_result(l: Length, t: Time) { (l / t).show(); }
      fn tainted_half(l: Length) { l / 2; }
      fn tainted_number(a: u8, t: Time) { a / t; }
      fn maybe_unknown(a: u8) { a / unknown(); }`));

  test("a trait's method that takes `self` in another way may come before an inherent one", () =>
    expectNamedStatuses(`
      pub struct Job; pub trait Consume { fn finish(self); fn peek(&self); }
      impl Consume for Job { #[verifier::external_body] fn finish(self) {} #[verifier::external_body] fn peek(&self) {} }
      impl Job { fn finish(&self) {} fn peek(&self) {} fn size(self) {} }
      pub trait Sizable { fn size(&self); }
      impl<A: Sizable> Sizable for &A { #[verifier::external_body] fn size(&self) {} }
      impl<A> Sizable for *mut A { #[verifier::external_body] fn size(&self) {} }
      pub trait Weighed { fn size(&self); }
      impl<A: Iterator> Weighed for A { #[verifier::external_body] fn size(&self) {} }
      fn clean_size(job: Job) { job.size() }
      fn maybe_finish(job: Job) { job.finish() }
      fn clean_peek(job: Job) { job.peek(); Job::finish(&job) }`));

  test.each([
    "fn make(n: u8) -> Even { assume(n % 2 == 0); Even { n } }",
    "#[verifier::external_body] fn make() -> Option<Even> { None }",
    "impl Even { fn bump(&mut self) { assume(false); self.n = 1; } }",
  ])("a type invariant rests on %s", (keeper) =>
    expectNamedStatuses(`
      pub struct Even { n: u8 } pub struct Small { m: u8 }
      impl Even { #[verifier::type_invariant] spec fn holds(self) -> bool { self.n % 2 == 0 } }
      impl Small { #[verifier::type_invariant] spec fn holds(self) -> bool { self.m < 9 } }
      ${keeper}
      fn maybe_half(e: &Even) { proof { use_type_invariant(e); } }
      fn clean_plain(e: &Even, s: &Small) { proof { use_type_invariant(s); } }`),
  );

  test("a method that only a procedural macro can have made", () =>
    expectNamedStatuses(`
      #[derive(Builder, PartialEq)] pub struct Made; #[derive(Clone)] pub struct Plain;
      impl Made { fn own(&self) {} }
      fn maybe_method(m: Made) { m.build(); }
      fn maybe_function() { Made::builder(); }
      fn maybe_clone(m: &Made) { m.clone(); }
      fn clean_written(m: &Made, p: &Plain) { m.own(); m == m; p.clone(); }`));
});
