import { expect, test } from "vitest";
import { folder, run, runJson } from "../support/project.js";

const FILES = { "good.rs": "verus! { const C: T = a@; }\n", "bad.rs": "fn f() {\n    let a = ;\n}\n" };
const ERROR = "bad.rs:2:13: warning[parse]: expected an expression\n";

test("`parse --verus` lists each node with its range, and the text of each leaf", () => {
  const { stdout, status } = run(folder(FILES), ["parse", "--verus", "good.rs"]);
  expect(status).toBe(0);
  expect(stdout).toBe(`good.rs
file 0..27
  macro-item 0..27
    macro-call 0..27
      path 0..5
        path-segment 0..5 verus
      const 9..25
        name 15..16 C
        path 18..19
          path-segment 18..19 T
        postfix 22..24
          path 22..23
            path-segment 22..23 a
0 of 1 file with errors in the tree.
`);
});

test("with `--errors` it lists only the errors, those in bodies included", () => {
  const root = folder(FILES);
  expect(run(root, ["parse", "--verus", "--errors"])).toMatchObject({
    stdout: `${ERROR}1 of 2 files with errors in the tree.\n`,
    status: 0,
  });
  expect(run(root, ["parse", "--verus", "--errors", "--format", "short"]).stdout).toBe(ERROR);
  expect(runJson(root, ["parse", "--verus", "--errors"]).files).toEqual([
    {
      path: "bad.rs",
      errors: [{ line: 2, column: 13, endLine: 2, endColumn: 14, message: "expected an expression" }],
    },
    { path: "good.rs", errors: [] },
  ]);
});

test("its JSON nests the nodes", () => {
  const node = (kind, start, end, ...children) => ({ kind, start, end, children });
  expect(runJson(folder({ "a.rs": "mod a; mod b;" }), ["parse", "--verus"]).files[0].tree).toEqual(
    node("file", 0, 13, node("mod", 0, 6, node("name", 4, 5)), node("mod", 7, 13, node("name", 11, 12))),
  );
});

test("a tree of any depth can be shown", () => {
  const root = folder({ "a.rs": `const C: T = a${" + a".repeat(20_000)};` });
  expect(run(root, ["parse", "--verus"]).stdout.match(/binary/g)).toHaveLength(20_000);
  expect(runJson(root, ["parse", "--verus"]).files[0].tree.kind).toBe("file");
});

test("a file that cannot be read to its end exits 2, and `--erased` is refused", () => {
  expect(run(folder({ "a.rs": "fn f() {" }), ["parse", "--verus"]).status).toBe(2);
  const { status, stderr } = run(folder(FILES), ["parse", "--verus", "--erased"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("erased")]);
});
