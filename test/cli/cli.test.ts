import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, crate, folder, run, runJson } from "../support/project.js";
import { CLEAN, ONE_HOLE, ONE_NOTE } from "../support/samples.js";

const DEMO = join(ROOT, "fixtures/demo");

describe("review", () => {
  test("shows a finding with its item, frame and advice", () => {
    const { stdout, status } = run(crate({ "src/lib.rs": ONE_HOLE }), ["review"]);
    expect(stdout).toBe(
      [
        "error[admit]: `admit()` accepts the rest of this path without proof",
        " --> src/lib.rs:4:5 in `f`",
        "  |",
        "4 |     admit();",
        "  |     ^^^^^^^",
        "  = help: finish the proof; if the claim is meant to be trusted, declare it as an `axiom fn`",
        "",
        "1 error in 1 file.",
        "",
      ].join("\n"),
    );
    expect(status).toBe(1);
  });

  test("counts notes, and lists them on request or by name", () => {
    const root = crate({ "src/lib.rs": ONE_NOTE });
    expect(run(root, ["review"]).stdout).toMatch(/^Notes.*\n +1 {2}external-body\n/);
    for (const words of [["review", "--notes"], ["review", "external-body"], ["review-external-body"]]) {
      expect(run(root, words).stdout).toMatch(/^note\[external-body\]/);
    }
  });

  test("short is one line that an editor can follow", () => {
    const { stdout } = run(crate({ "src/lib.rs": ONE_HOLE }), ["review", "--format", "short"]);
    expect(stdout).toBe(
      "src/lib.rs:4:5: error[admit]: `admit()` accepts the rest of this path without proof (in `f`)\n",
    );
  });

  test("json counts columns in UTF-16 units", () => {
    const said = runJson(crate({ "src/lib.rs": "verus! { proof fn f() { /* 🦀 */ admit(); } }" }), ["review"]);
    expect(said).toMatchObject({
      version: 1,
      problems: [],
      findings: [
        {
          rule: "admit",
          severity: "error",
          path: "src/lib.rs",
          line: 1,
          column: 34,
          endLine: 1,
          endColumn: 41,
          item: "f",
        },
      ],
    });
  });

  test("an external-body proof fn and an external trait impl are warnings", () => {
    const text =
      "verus! { #[verifier::external_body] proof fn p() {} #[verifier::external] impl A for B {} #[verifier::external] impl B {} }";
    expect(runJson(crate({ "src/lib.rs": text }), ["review"]).findings.map(({ severity }) => severity)).toEqual([
      "warning",
      "warning",
      "note",
    ]);
  });

  test.for([
    [CLEAN, [], 0],
    [ONE_NOTE, [], 0],
    [ONE_NOTE, ["--fail-on", "note"], 1],
    [ONE_HOLE, ["--fail-on", "never"], 0],
    [ONE_HOLE, ["--ignore", "admit,axiom"], 0],
    [ONE_HOLE, ["verus-proof-holes", "src"], 1],
    [ONE_HOLE.slice(0, -2), ["--fail-on", "never"], 2],
  ])("exit status, case %#", ([text, words, status]) => {
    expect(run(crate({ "src/lib.rs": text }), ["review", ...words]).status).toBe(status);
  });

  test("--statistics gives cumulative shares", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE.repeat(3) + ONE_NOTE });
    expect(run(root, ["review", "--statistics"]).stdout).toMatch(
      /3 +75\.0% +75\.0% +admit\n +1 +25\.0% +100\.0% +external-body/,
    );
  });

  test("--output writes the format to a file and text to the terminal; --log copies", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    const { stdout, status } = run(root, ["review", "--output", "out/a.json", "--log", "run.log"]);
    expect([status, stdout]).toEqual([1, run(root, ["review"]).stdout]);
    expect(JSON.parse(readFileSync(join(root, "out/a.json"), "utf8")).findings).toHaveLength(1);
    expect(readFileSync(join(root, "run.log"), "utf8")).toBe(stdout);
  });

  test("--stdin-filename reads standard input under that name", () => {
    const said = runJson(crate({ "src/lib.rs": CLEAN }), ["review", "--stdin-filename", "src/lib.rs"], {
      input: ONE_HOLE,
    });
    expect(said.findings).toMatchObject([{ path: "src/lib.rs", line: 4 }]);
  });

  test("colour needs a terminal or FORCE_COLOR, and NO_COLOR wins", () => {
    const hasColour = (env) => run(DEMO, ["review"], { env }).stdout.includes("\u001b[");
    expect([hasColour({}), hasColour({ FORCE_COLOR: "1" }), hasColour({ FORCE_COLOR: "1", NO_COLOR: "1" })]).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a gap in the grammar is a warning that names the lines", () => {
    const said = runJson(crate({ "src/lib.rs": "extern crate a;\nfn f() { let = = 1; }\n" }), [
      "review",
      "no-extern-crate",
    ]);
    expect(said.problems).toMatchObject([{ severity: "warning", message: expect.stringContaining("line 2") }]);
    expect([said.findings.length, said.status]).toEqual([1, 1]);
  });
});

describe("holes", () => {
  test("keeps holes, axioms and sound constructs apart", () => {
    const { totals, files, sites, status } = runJson(DEMO, ["holes"]);
    expect(totals).toMatchObject({
      holes: 4,
      axioms: 1,
      waived: 1,
      proofFunctions: { clean: 2, holed: 1 },
      opaque: 0,
      uninterp: 1,
    });
    expect(files.map((file) => file.status)).toEqual(["holed", "clean", "holed", "holed"]);
    expect(sites[2]).toMatchObject({
      kind: "external-body",
      path: "src/storage.rs",
      line: 15,
      column: 5,
      item: "Disk::append",
      waived: true,
    });
    expect(status).toBe(0);
  });

  test("never calls a file clean that it could not read", () => {
    const { stdout, stderr, status } = run(folder({ "a.rs": `/* ${ONE_HOLE}`, "b.rs": ONE_HOLE }), ["holes"]);
    expect(stdout).toMatch(/^incomplete a\.rs\nholed {2}b\.rs/);
    expect(stdout).toContain("0 clean, 1 holed, 1 incomplete");
    expect([status, stderr]).toEqual([2, expect.stringContaining("a.rs:1: error: this block comment is never closed")]);
  });

  test("-r gives a row for each project", () => {
    const root = folder({ "all/one/src/lib.rs": ONE_HOLE, "all/two/src/lib.rs": CLEAN });
    expect(runJson(root, ["holes", "-r", "all"]).projects).toMatchObject([
      { path: "all/one", holes: 1 },
      { path: "all/two", holes: 0 },
    ]);
    expect(run(root, ["review", "-r", "all"]).stdout).toMatch(/all\/one +1 +1 +0 +0\nall\/two +1 +0 +0 +0/);
  });
});

test("outline and parse show the two views", () => {
  const root = folder({ "a.rs": ONE_HOLE, "b.rs": "fn f() { let = = 1; }" });
  expect(runJson(root, ["outline", "a.rs"]).functions).toMatchObject([
    { name: "f", path: "a.rs", line: 3, mode: "proof" },
  ]);
  expect(run(root, ["parse", "a.rs"]).stdout).toContain("(function_item");
  expect(runJson(root, ["parse", "--errors"]).files.map(({ path, errors }) => [path, errors[0]?.line])).toEqual([
    ["a.rs", undefined],
    ["b.rs", 1],
  ]);
});

test("rules lists and explains", () => {
  const root = folder();
  expect(runJson(root, ["rules"]).rules).toContainEqual(
    expect.objectContaining({ id: "admit", group: "holes", default: "error", fix: null }),
  );
  expect(run(root, ["rules", "admit"]).stdout).toMatch(/^# admit\n[^]*## Example/);
});

test.for([
  [["reviw"], "did you mean `review`?"],
  [["review", "admitt"], "did you mean `admit`?"],
  [["review", "--selct", "admit"], "did you mean `--select`?"],
  [["review", "--format", "xml"], "xml"],
  [["review", "--format", "json", "--format", "text"], "more than once"],
  [["review", "--jobs", "0"], "--jobs"],
  [["review", "-p", "other"], "APAS"],
  [["review", "-l", "Go"], "Rust or Verus"],
  [["review", "-m", "lbi"], "did you mean `lib`?"],
  [["review", "-f", "nowhere.rs"], "nowhere.rs: error: cannot be read"],
  [["review", "--ignore", "all"], "no rule is selected"],
  [["review", "--output", "src/lib.rs/x"], "src/lib.rs/x: error: cannot be written"],
  [[], "name a command"],
])("%j is refused with a reason", ([words, reason]) => {
  const { stderr, status } = run(crate({ "src/lib.rs": CLEAN }), words);
  expect(stderr).toContain(reason);
  expect(stderr).not.toContain("    at ");
  expect(status).toBe(2);
});

describe("a command's help", () => {
  const partsOf = (command) =>
    run(folder(), [...command.split(" "), "--help"])
      .stdout.split("Of no use here:")
      .map((part) => part.match(/(?<= )--[\w-]+/g));

  test.for([
    ["review", "--jobs", ["--language"]],
    ["guard", "--task", ["--jobs", "--language"]],
    ["report", "--output", ["--format"]],
    ["server", "--clientProcessId", ["--stdio", "--format", "--output", "--log"]],
    ["count loc", "--paper", ["--language"]],
    ["count vec", "--by", ["--paper", "--trusted"]],
    ["stdlib download", "--overwrite", ["--clean", "--vstd"]],
  ])("%s describes %s, and only names %j", ([command, useful, idle]) => {
    const [shown, named] = partsOf(command);
    expect(named).toEqual(expect.arrayContaining(idle));
    expect(shown).toContain(useful);
    expect(shown.filter((option) => idle.includes(option))).toEqual([]);
  });

  test.for([
    ["holes", "--language Verus"],
    ["guard src/lib.rs src/lib.rs", "--jobs 2 -l Rust"],
    ["report -o page.html", "--format text"],
  ])("%s still accepts %s, which changes nothing", ([command, idle]) => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    const { stdout } = run(root, command.split(" "));
    expect(run(root, `${command} ${idle}`.split(" "))).toMatchObject({ status: 0, stdout, stderr: "" });
  });
});

test("help, version and completion", () => {
  const root = folder();
  const said = (...words) => {
    const { stdout, status } = run(root, words);
    expect(status).toBe(0);
    return stdout;
  };
  expect(said("--help")).toContain("proofsweep guard");
  expect(said("review", "-h")).toContain("--write-baseline");
  expect(said("--version")).toBe(`${JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version}\n`);
  expect(said("completion")).toContain("--get-yargs-completions");
  expect(said("--get-yargs-completions", "proofsweep", "ho")).toContain("holes");
  expect(said("--get-yargs-completions", "proofsweep", "review", "--wr")).toContain("--write-baseline");
});
