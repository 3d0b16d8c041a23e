import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { classifyLines } from "../../src/features/counts/lines/classify.js";
import { lastOfEach } from "../../src/features/history/periods.js";
import { Project } from "../../src/project/project.js";
import { timeAxis, valueTicks } from "../../src/report/history/axes.js";
import { totalsOf } from "../../src/report/holes/report.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { folder, git, linkTo, manifest, run, writeFiles } from "../support/project.js";

vi.mock("../../src/features/counts/lines/classify.js", { spy: true });

const verus = (code) => `verus! {\n${code}\n}\n`;
const admits = (count) => verus(`proof fn f() { ${"admit(); ".repeat(count)}}`);
const projectAt = (root) => new Project(new Disk(root));
const historyOf = (root, options = {}) => projectAt(root).history({ jobs: 1, ...options });
const holesOf = ({ points }) => points.map(({ holes }) => holes);

/** A text of `null` removes the file. */
function commit(root, files, subject = "Change") {
  for (const path of Object.keys(files)) rmSync(join(root, path), { force: true });
  writeFiles(root, Object.fromEntries(Object.entries(files).filter(([, text]) => text !== null)));
  git(root, "add", "-A");
  git(root, "commit", "--allow-empty", "-qm", subject);
}

function repository(...changes) {
  const root = folder();
  git(root, "init", "-q", "-b", "main");
  for (const files of changes) commit(root, files);
  return root;
}

describe("history", () => {
  it("gives at each commit what `holes` gave there", async () => {
    const wrapper = (body) => verus(`pub proof fn trust_me(b: bool) ensures b { ${body} }`);
    const changes = [
      {
        "Cargo.toml": manifest(),
        "src/lib.rs": "mod a;\nmod b;\n",
        "src/a.rs": admits(1),
        "src/b.rs": wrapper(""),
        "src/c.in": admits(3),
      },
      { "src/a.rs": verus("proof fn f() { crate::b::trust_me(false); }") },
      // The sites of a.rs change, though the file does not.
      { "src/b.rs": wrapper("admit();") },
      {},
      { "src/lib.rs": 'mod a;\nmod b;\ninclude!("c.in");\n' },
      { "src/c.in": admits(4) },
      { "src/link.rs": linkTo("c.in") },
      { "src/c.in": admits(2) },
      { "src/b.rs": wrapper("") },
      { "src/link.rs": null, "src/a.rs": verus("axiom fn a() ensures false;") },
    ];
    const root = repository();
    const expected = [];
    for (const files of changes) {
      commit(root, files);
      const { holes, kinds, axioms } = totalsOf((await projectAt(root).holes({ jobs: 1 })).files);
      expected.push({ holes, kinds, axioms, incomplete: 0 });
    }
    const report = await historyOf(root);
    expect(report.points).toMatchObject(expected);
    expect(holesOf(report).slice(0, 6)).toEqual([1, 0, 2, 2, 5, 6]);
  });

  it("parses each distinct file once, through renames and reverts", async () => {
    const root = repository(
      { "a.rs": admits(1) },
      { "a.rs": admits(2) },
      { "a.rs": null, "b.rs": admits(2) },
      { "b.rs": admits(1) },
    );
    classifyLines.mockClear();
    expect(holesOf(await historyOf(root))).toEqual([1, 2, 2, 1]);
    expect(classifyLines).toHaveBeenCalledTimes(2);
  });

  it("follows first parents, within a range or the last few", async () => {
    const root = repository({ "a.rs": admits(1) });
    git(root, "checkout", "-qb", "side");
    commit(root, { "a.rs": admits(9) });
    commit(root, { "a.rs": admits(2) });
    git(root, "checkout", "-q", "main");
    git(root, "merge", "-q", "--no-ff", "-m", "Merge", "side");
    expect(holesOf(await historyOf(root))).toEqual([1, 2]);
    expect(holesOf(await historyOf(root, { revisions: "main~1..side" }))).toEqual([9, 2]);
    expect(holesOf(await historyOf(root, { last: 1 }))).toEqual([2]);
  });

  it("counts nothing before a folder exists, but refuses one that never does", async () => {
    const root = repository({ "README.md": "" }, { "core/a.rs": admits(1), "b.rs": admits(5) });
    for (const report of [await historyOf(root, { paths: ["core"] }), await historyOf(join(root, "core"))])
      expect([holesOf(report), report.problems]).toEqual([[0, 1], []]);
    expect((await historyOf(root, { paths: ["cor"] })).problems).toMatchObject([{ path: "cor", severity: "error" }]);
  });

  it("applies the working tree's configuration to every commit", async () => {
    const root = repository({ "a.rs": admits(1), "vendor/b.rs": admits(5) });
    writeFiles(root, { "proofsweep.toml": 'exclude = ["vendor"]' });
    expect(await historyOf(root)).toMatchObject({ points: [{ holes: 1, lines: { proof: 1 } }], excluded: 1 });
  });

  it("marks the commits that could not be read, and tells each cause once", async () => {
    const root = repository({ "a.rs": admits(1) }, { "a.rs": "verus! { fn f() {" }, {}, { "a.rs": admits(1) });
    const { points, problems } = await historyOf(root);
    expect(points.map(({ incomplete }) => incomplete)).toEqual([0, 1, 1, 0]);
    expect(problems[0]).toMatchObject({ path: "a.rs", severity: "error" });
    expect(problems[0].message).toContain(`at ${points[1].commit.slice(0, 8)} and 1 later commit: `);
    expect(run(root, ["history", "--format", "svg"])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("A red mark"),
    });
  });

  it("warns of a shallow clone, and refuses bad options", async () => {
    const root = repository({ "a.rs": admits(1) }, { "a.rs": admits(2) });
    const clone = folder();
    git(clone, "clone", "-q", "--depth", "1", `file://${root}`, ".");
    expect((await historyOf(clone)).problems).toMatchObject([{ message: expect.stringContaining("shallow") }]);
    await expect(historyOf(root, { revisions: "--all" })).rejects.toThrow("no commit");
    await expect(historyOf(root, { revisions: "nowhere" })).rejects.toThrow("no commit");
    await expect(historyOf(root, { since: "2025-02-30" })).rejects.toThrow("--since");
    await expect(historyOf(root, { since: "2999-01-01" })).rejects.toThrow("no commit");
    await expect(historyOf(folder({ "a.rs": "" }))).rejects.toThrow("not a git repository");
  });

  it("writes text, CSV and SVG, and keeps a subject as text", () => {
    const root = repository({ "a.rs": admits(1) });
    commit(root, { "a.rs": admits(4) }, "=SUM(1) <b>");
    expect(run(root, ["history", "-o", "chart.svg"]).stdout).toMatch(/^holes +1 +▂█ +4 +4$[^]*\+3 +4 +=SUM/m);
    const chart = readFileSync(join(root, "chart.svg"), "utf8");
    expect(chart).toContain("Holes went from 1 to 4");
    expect(chart).not.toMatch(/<b>|NaN/);
    expect(run(root, ["history", "--format", "csv"]).stdout).toMatch(
      /,\d{4}-\d\d-\d\d \d\d:\d\d:\d\d,4,.*,"'=SUM\(1\) <b>"\n$/,
    );
  });
});

it("keeps the last commit of each day or week in UTC", () => {
  const dates = [
    "2025-03-01T10:00:00Z",
    "2025-03-02T10:00:00Z",
    "2030-01-01T00:00:00Z",
    "2025-03-02T23:00:00-02:00",
    "2025-03-03T09:00:00Z",
  ];
  const kept = (period) =>
    lastOfEach(
      dates.map((date, index) => ({ date, index })),
      period,
    ).map(({ index }) => index);
  expect([kept("day"), kept("week")]).toEqual([
    [0, 1, 4],
    [1, 4],
  ]);
});

it("puts a chart's ticks at round values and dates", () => {
  expect([valueTicks(0), valueTicks(3), valueTicks(343)]).toEqual([
    [0, 1],
    [0, 1, 2, 3],
    [0, 100, 200, 300, 400],
  ]);
  const { ticks } = timeAxis([{ date: "2024-11-20T00:00:00Z" }, { date: "2025-03-10T00:00:00Z" }]);
  expect(ticks.map(({ label }) => label)).toEqual(["2024-12", "2025-01", "2025-02", "2025-03"]);
});
