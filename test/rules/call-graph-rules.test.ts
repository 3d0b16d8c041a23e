import { expect, test } from "vitest";
import { FIXTURES } from "../support/fixtures.js";
import { folder, review } from "../support/project.js";

function reviewFixture(rule, args) {
  return review(folder(FIXTURES.find(({ name }) => name.endsWith(`/${rule}`)).files), [rule], args);
}

test("test-functions counts the named files' functions, against all the package's tests", async () => {
  const { summaries } = await reviewFixture("test-functions", { paths: ["src/shapes.rs"] });
  expect(summaries).toMatchObject([{ figures: { functions: 10, reached: 5, percent: 50 } }]);
});

test("test-functions says once that a crate has no tests, and still counts its functions", async () => {
  const { findings, summaries } = await review(folder(FIXTURES.find(({ name }) => name.endsWith(".untested")).files), [
    "test-functions",
  ]);
  expect(findings.map(({ message }) => message)).toEqual([
    "the crate `example` has no tests, so none reaches `double` or its other public functions",
  ]);
  expect(summaries).toMatchObject([{ figures: { functions: 3, reached: 0 } }]);
});

test("inherent-and-transitive-mt sorts the modules, and shows the calls that lead to the work", async () => {
  const { summaries, findings } = await reviewFixture("inherent-and-transitive-mt");
  expect(summaries[0].figures).toEqual({
    inherent: ["src/base_mt.rs"],
    transitive: ["src/top_mt.rs"],
    nonParallel: ["src/plain_mt.rs"],
  });
  expect(findings.find(({ path }) => path === "src/top_mt.rs").chain.map(({ message }) => message)).toEqual([
    "`far_away` calls `pass_on`",
    "`pass_on` calls `by_a_neighbour`",
    "`by_a_neighbour` calls `threads`",
    "`threads` calls `std::thread::spawn`",
  ]);
});

test("mt-per adds up the files that build on a persistent module", async () => {
  const { summaries } = await reviewFixture("mt-per");
  expect(summaries[0].figures).toEqual({ files: ["src/SortMtPer.rs"], lines: 6 });
});

test.each([
  ["ghost code", "proof { model(); }", 1],
  ["exec code", "make();", 0],
])("test-functions does not put a type in use unless exec code handles it: %s", async (_kind, statement, missed) => {
  const code = `verus! {
    pub struct Guard;
    impl Drop for Guard { fn drop(&mut self) {} }
    spec fn model() -> Guard { Guard }
    fn make() -> Guard { Guard }
    #[test] fn runs() { ${statement} }
  }`;
  const { findings } = await review(folder({ "src/lib.rs": code }), ["test-functions"]);
  expect(findings).toHaveLength(missed);
});
