import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { readRepositoryList, withoutCredentials } from "../../src/features/stdlib/repository-list.js";
import { runBatch } from "../../src/cli/commands/stdlib/batch.js";
import { folder, git, run, runJson, writeFiles } from "../support/project.js";

function repositories(...names) {
  const root = folder();
  for (const name of names) {
    const home = join(root, "hosts", name);
    writeFiles(home, { "name.txt": name });
    git(home, "init", "-q");
    git(home, "add", ".");
    git(home, "commit", "-qm", "One");
    git(home, "commit", "-qm", "Two", "--allow-empty");
  }
  return root;
}

const download = (root, ...args) => runJson(root, ["stdlib", "download", "-i", "list", "-o", "out", ...args]);
const statuses = (report) => report.repositories.map(({ path, status }) => `${path} ${status}`);
const commits = (path) => Number(git(path, "rev-list", "--count", "HEAD"));

function read(text) {
  const problems = [];
  return { entries: readRepositoryList({ path: "list", text }, (path) => path, problems), problems };
}

describe("a list of repositories", () => {
  test.each([
    ["github:ann/tool # a note", "https://github.com/ann/tool", "ann/tool"],
    ["gitlab:group/sub/tool", "https://gitlab.com/group/sub/tool", "sub/tool"],
    ["https://host.invalid/ann/tool.git/\r", "https://host.invalid/ann/tool.git/", "ann/tool"],
    ["git@host.invalid:ann/tool.git", "git@host.invalid:ann/tool.git", "ann/tool"],
    ["/srv/ann/tool/.git", "/srv/ann/tool/.git", "ann/tool"],
  ])("reads %s", (line, source, place) => {
    expect(read(line)).toMatchObject({ entries: [{ source, folder: place }], problems: [] });
  });

  test.each([
    "--upload-pack=a/b",
    "ext::program a/b",
    "github:../up",
    "github:ann/..",
    "github:ann/.git",
    "github:ann/-x",
    "github:alone",
    "ssh://-oOption/ann/tool",
    "file:///a/..\\..",
    "github:ann/$(name)",
    "github:ann/a\u001bb",
  ])("refuses %j", (line) => {
    expect(read(`\n${line}`)).toMatchObject({ entries: [], problems: [{ line: 2, severity: "error" }] });
  });

  test("takes a repeated entry once, and refuses another source for its folder", () => {
    const { entries, problems } = read("github:a/b\nhttps://github.com/A/b.git\ngitlab:a/b\n");
    expect(entries).toHaveLength(1);
    expect(problems).toMatchObject([{ line: 3 }]);
  });

  test("keeps a password out of reports", () => {
    expect(withoutCredentials("at https://me:word@host.invalid/a/b")).toBe("at https://host.invalid/a/b");
  });
});

describe("stdlib download", { timeout: 120_000 }, () => {
  test("makes shallow clones by owner, goes on after a failure, and resumes", () => {
    const root = repositories("ann/tool", "bob/tool");
    const list = ["./hosts/none/tool", pathToFileURL(join(root, "hosts/ann/tool")).href, "./hosts/bob/tool"];
    writeFiles(root, { list: list.join("\n"), "out/bob/.tool.proofsweep-partial/half": "" });
    const first = download(root);
    expect(statuses(first)).toEqual(["out/none/tool failed", "out/ann/tool cloned", "out/bob/tool cloned"]);
    expect(first.status).toBe(1);
    expect(readdirSync(join(root, "out/bob"))).toEqual(["tool"]);
    expect(readFileSync(join(root, "out/bob/tool/name.txt"), "utf8")).toBe("bob/tool");
    expect(commits(join(root, "out/bob/tool"))).toBe(1);

    expect(statuses(download(root, "--start-at", "1", "--max-repos", "1"))).toEqual(["out/ann/tool present"]);
    expect(download(root, "--start-at", "2", "--overwrite", "--full").status).toBe(0);
    expect(commits(join(root, "out/bob/tool"))).toBe(2);
  });

  test("--overwrite loses neither a clone that it did not make, nor one whose source is gone", () => {
    const root = repositories("ann/tool", "bob/gone");
    writeFiles(root, { list: "./hosts/bob/gone" });
    download(root);
    rmSync(join(root, "hosts/bob"), { recursive: true });
    git(root, "clone", "-q", "hosts/ann/tool", "out/ann/tool");
    writeFiles(root, { list: "./hosts/ann/tool\n./hosts/bob/gone", "out/ann/tool/mine": "" });
    expect(statuses(download(root, "--overwrite"))).toEqual(["out/ann/tool failed", "out/bob/gone failed"]);
    expect(["ann/tool/mine", "bob/gone/name.txt"].map((path) => existsSync(join(root, "out", path)))).toEqual([
      true,
      true,
    ]);
  });

  test("a dry run needs no git and writes nothing; a real one says that it needs git", () => {
    const root = folder({ list: "github:ann/tool\ngitlab:bob/tool\n", local: "./ann/tool" });
    const env = { PATH: folder() };
    const dry = (...args) => runJson(root, ["stdlib", "download", "list", "out", "--dry-run", ...args], { env });
    expect(statuses(dry())).toEqual(["out/ann/tool planned", "out/bob/tool skipped"]);
    expect(dry("--include-all").totals.planned).toBe(2);
    expect(existsSync(join(root, "out"))).toBe(false);
    expect(run(root, ["stdlib", "download", "local", "out"], { env })).toMatchObject({
      status: 2,
      stderr: "proofsweep: error: this needs git, which is not on the PATH\n",
    });
  });

  test("runs no more at once than it is told to", async () => {
    let [running, most] = [0, 0];
    const inputs = Array.from({ length: 9 }, (_, index) => ({ path: String(index) }));
    const results = await runBatch("Test", inputs, 3, async ({ path }) => {
      most = Math.max(most, ++running);
      await Promise.resolve();
      running--;
      return path;
    });
    expect([most, results.join("")]).toEqual([3, "012345678"]);
  });
});
