// What the fixtures cannot show: other line ends, other crates, and what the fixed code does.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fix, read } from "../support/fixing.js";
import { FIXTURES, withoutMarkers } from "../support/fixtures.js";
import { crate, run } from "../support/project.js";
import { needs } from "../support/tools.js";

function filesOf(name) {
  const { files } = FIXTURES.find((fixture) => fixture.name === name);
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, withoutMarkers(text)]));
}

function succeed(root, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

async function fixedLibrary(context, name, rule) {
  const rustc = needs(context, "rustc");
  const root = crate(filesOf(name));
  await fix(root, [rule], { unsafe: true });
  succeed(root, rustc, "--edition=2021", "--crate-type=lib", "--crate-name=example", "src/lib.rs");
  return { root, rustc };
}

test.for([
  ["structure/impl-order.rs", "impl-order"],
  ["structure/pub-mod", "pub-mod"],
  ["structure/stub-delegation", "stub-delegation"],
  ["structure/duplicate-methods", "duplicate-methods"],
  ["tests/doctests.imports.rs", "doctests"],
  ["meta/logging", "logging"],
])("%s is fixed alike with CRLF", async ([name, rule]) => {
  const files = filesOf(name);
  const withCrlf = (text) => text.replaceAll("\n", "\r\n");
  const unix = crate(files);
  const windows = crate(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, withCrlf(text)])));
  for (const root of [unix, windows]) await fix(root, [rule], { unsafe: true });
  const paths = Object.keys(files);
  expect(paths.some((path) => read(unix, path) !== files[path])).toBe(true);
  for (const path of paths) expect(read(windows, path)).toBe(withCrlf(read(unix, path)));
});

test("impl-order moves an impl below a last line that has no end", async () => {
  const root = crate({ "src/lib.rs": "struct S;\ntrait T {}\nimpl Unpin for S {}\nimpl T for S {}" });
  await fix(root, ["impl-order"]);
  expect(read(root)).toBe("struct S;\ntrait T {}\nimpl T for S {}\nimpl Unpin for S {}\n");
});

test("impl-order leaves line numbers alone unless asked", async () => {
  const code =
    "struct S;\ntrait T { const AT: u32; }\nimpl Unpin for S {}\nimpl T for S { const AT: u32 = line!(); }\n";
  const root = crate({ "src/lib.rs": code });
  await fix(root, ["impl-order"]);
  expect(read(root)).toBe(code);
  await fix(root, ["impl-order"], { unsafe: true });
  expect(read(root)).not.toBe(code);
});

test("an integration test passes after duplicate-methods has rewritten its calls", async (context) => {
  const { root, rustc } = await fixedLibrary(context, "structure/duplicate-methods", "duplicate-methods");
  expect(read(root, "tests/outside.rs")).toContain("stack.weight(2)");
  succeed(root, rustc, "--edition=2021", "--test", "--extern=example=libexample.rlib", "tests/outside.rs");
  expect(succeed(root, join(root, "outside"))).toContain("1 passed");
});

test("duplicate-methods changes nothing that a file with an unclosed brace may call", async () => {
  const files = { ...filesOf("structure/duplicate-methods"), "tests/broken.rs": "fn unclosed() {\n" };
  const root = crate(files);
  await fix(root, ["duplicate-methods"], { unsafe: true });
  expect(read(root, "src/stack.rs")).toBe(files["src/stack.rs"]);
});

test("rustdoc passes the examples once doctests has added their imports", async (context) => {
  const rustdoc = needs(context, "rustdoc");
  const { root } = await fixedLibrary(context, "tests/doctests.imports.rs", "doctests");
  const library = ["--edition=2021", "--crate-name=example", "--extern=example=libexample.rlib"];
  expect(succeed(root, rustdoc, "--test", ...library, "src/lib.rs")).toContain("7 passed");
}, 60_000);

test("a program that logging has fixed prints as before, and writes the same to its log", async (context) => {
  const rustc = needs(context, "rustc");
  const root = crate(filesOf("meta/logging"));
  await fix(root, ["logging"], { unsafe: true });
  succeed(root, rustc, "--edition=2021", "src/bin/count.rs");
  expect(succeed(root, join(root, "count"))).toBe("3 files\n\n");
  expect(read(root, "logs/count.log")).toBe("3 files\n\n");
});

test("a pattern of variable-naming that is no regular expression is a usage error", () => {
  const root = crate({ "src/lib.rs": "", "proofsweep.toml": '[rules.variable-naming]\npatterns = ["("]\n' });
  const { status, stderr } = run(root, ["review", "variable-naming"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/proofsweep\.toml:2.*not a valid regular expression/);
});

test("a fix that would also edit a file with text that is not Rust is refused whole", async () => {
  const files = {
    "src/lib.rs":
      "pub mod user;\npub struct S;\npub trait T { fn f(&self); }\nimpl T for S {\n    fn f(&self) {}\n}\npub fn f(s: &S) { s.f() }\n",
    "src/user.rs": "pub fn g(s: &crate::S) { crate::f(s); }\n",
  };
  const whole = crate(files);
  await fix(whole, ["duplicate-methods"], { unsafe: true });
  expect(read(whole, "src/user.rs")).toContain("s.f()");

  const root = crate({ ...files, "src/user.rs": `${files["src/user.rs"]}stray;\n` });
  const outcome = await fix(root, ["duplicate-methods"], { unsafe: true });
  expect(read(root)).toBe(files["src/lib.rs"]);
  expect(JSON.stringify(outcome)).toContain("also edits src/user.rs, and it holds text that is not Rust");
});

test("duplicate-methods keeps a function whose shorthand fields take other parameters than the method's", async () => {
  const library = (parameters) => `pub struct P { pub x: u8, pub y: u8 }
impl P {
    pub fn make(x: u8, y: u8) -> P { P { x, y } }
}
pub fn make(${parameters}) -> P { P { ${parameters.replaceAll(": u8", "")} } }
`;
  const [same, swapped] = ["x: u8, y: u8", "y: u8, x: u8"].map((each) => crate({ "src/lib.rs": library(each) }));
  for (const root of [same, swapped]) await fix(root, ["duplicate-methods"], { unsafe: true });
  expect(read(same)).not.toContain("\npub fn make");
  expect(read(swapped)).toBe(library("y: u8, x: u8"));
});
