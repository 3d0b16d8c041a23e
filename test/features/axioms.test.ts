import { expect, test } from "vitest";
import { crate, run, runJson } from "../support/project.js";

const inVerus = (code) => `verus! {\n${code}\n}\n`;

test("the tier comes from what an axiom mentions", () => {
  const cases = [
    ["numeric", "axiom fn vec_set_ptr(set: int, str: nat) ensures set + str > set;"],
    ["numeric", "axiom fn aliased(n: Count) ensures n >= 0;"],
    ["numeric", "axiom fn literal() ensures 2 + 2 == 4;"],
    ["set", "axiom fn mul_int(m: Multiset<int>) ensures m.len() >= 0;"],
    ["set", "axiom fn by_macro() ensures seq![1, 2][0] == 1;"],
    ["set", "axiom fn by_binder() ensures forall|s: Seq<int>| #[trigger] s[0] == s[0];"],
    ["set", "axiom fn by_function() ensures primes().contains(2);"],
    ["machine", "axiom fn slice(s: &[u8], q: Seq<u8>) ensures s@ == q;"],
    ["machine", "axiom fn cast(n: usize) ensures (n as *mut u8)@.addr == n;"],
    ["machine", "axiom fn layout() ensures size_of::<u8>() == 1;"],
    ["machine", "axiom fn by_field(b: Buffer) ensures b@ == Seq::<u8>::empty();"],
    ["machine", "axiom fn own_type(p: Processor) ensures p.is_on;"],
    ["machine", "impl<T> Lemmas for Vec<T> { axiom fn by_impl(n: int) ensures n == n; }"],
    ["machine", "axiom fn unknown_type(w: Widget, n: int) ensures w.size() > n;"],
    ["machine", "#[verifier::external_body] proof fn nothing(b: bool) ensures b {}"],
  ];
  const root = crate({
    "src/lib.rs": `mod kinds; use kinds::*; ${inVerus(cases.map(([, code]) => code).join("\n"))}`,
    "src/kinds.rs": inVerus(
      "pub type Count = nat; pub struct Buffer { v: Vec<u8> } pub struct Processor { registers: Map<int, int> } pub uninterp spec fn primes() -> Set<nat>;",
    ),
  });
  const { axioms } = runJson(root, ["axioms"]);
  expect(axioms.map(({ tier, line }) => [tier, cases[line - 2][1]])).toEqual(cases);
  expect(axioms.find(({ name }) => name === "by_field").reason).toBe("mentions `Vec` through `Buffer`");
});

test("a proof fn that is admitted as a whole is listed and marked, and stays a hole", () => {
  const root = crate({
    "src/lib.rs": inVerus(`
      proof fn a(n: int) ensures n > 0 { admit(); }
      proof fn b(v: Vec<u8>) ensures v.len() > 0 { assume(false) }
      axiom fn c(n: int) ensures n > 0;
      proof fn in_part(n: int) ensures n > 0 { if n < 0 { admit(); } }
      proof fn after_a_step(n: int) ensures n > 0 { c(n); admit(); }
      proof fn one_fact(n: int) ensures n > 0 { assume(n > 1); }
      fn exec_code() { assume(false); }`),
  });
  const { axioms, totals } = runJson(root, ["axioms"]);
  expect(axioms.map(({ name, form }) => `${name} ${form}`)).toEqual(["a admitted", "b admitted", "c axiom"]);
  expect(totals).toMatchObject({ numeric: 2, machine: 1, total: 3, admitted: 2 });
  expect(run(root, ["axioms"]).stdout).toMatch(/a \(admitted\)[^]*2 admitted: .* count as a hole/);
  expect(runJson(root, ["holes"]).totals).toMatchObject({ holes: 6, axioms: 1 });
  expect(runJson(root, ["review", "verus-axiom-purity"]).findings).toEqual([]);
});

test("the configuration overrides a tier", () => {
  const root = crate({
    "proofsweep.toml": '[rules.verus-axiom-purity]\ntiers = { "inner::a" = "numeric" }\nnames = { Bag = "set" }\n',
    "src/lib.rs": inVerus("axiom fn a(); mod inner { axiom fn a(); } axiom fn constructor(b: Bag);"),
  });
  expect(runJson(root, ["axioms"]).axioms.map(({ tier }) => tier)).toEqual(["machine", "numeric", "set"]);
});

test("imports are resolved through groups, and are not counted", () => {
  const root = crate({
    "src/lib.rs": `mod base;\n${inVerus("broadcast use {base::outer, vstd::seq::group_seq_axioms};")}`,
    "src/base.rs": inVerus(`
      pub struct Stack;
      impl Stack { pub broadcast axiom fn short(n: int) ensures n == n; }
      pub broadcast proof fn axiom_in_name_only() {}
      pub broadcast group inner { Stack::short, axiom_in_name_only, outer }
      pub broadcast group outer { inner, vstd::set::group_set_axioms }`),
  });
  const { imports, totals } = runJson(root, ["axioms"]);
  expect(imports).toMatchObject([
    { line: 3, axioms: ["example::base::Stack::short"], lemmas: 1, unresolved: ["vstd::set::group_set_axioms"] },
    { axioms: [], unresolved: ["vstd::seq::group_seq_axioms"] },
  ]);
  expect(totals).toEqual({ numeric: 0, set: 0, machine: 1, total: 1, admitted: 0, imports: 2 });
  expect(runJson(root, ["axioms", "src/lib.rs"])).toMatchObject({ axioms: [], imports });
  expect(run(root, ["axioms"]).stdout).toMatch(/machine +1 +100\.0%/);
});

test("a file that was read in part makes the list incomplete", () => {
  const { status, stdout } = run(crate({ "src/lib.rs": "verus! { /* axiom fn a();" }), ["axioms"]);
  expect(status).toBe(2);
  expect(stdout).toContain("Incomplete");
});
