// The command that writes the HTML report. The page itself is tested in page.test.ts.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, crate, folder, run } from "../support/project.js";

const DEMO = join(ROOT, "fixtures/demo");

describe("the command", () => {
  test("writes the same page every time", () => {
    const [a, b] = ["a.html", "b.html"].map((name) => join(folder(), name));
    expect(run(DEMO, ["report", "-o", a]).stdout).toMatch(/^Wrote .*a\.html: \d+ functions/);
    run(DEMO, ["report", "-o", b, "--jobs", "1"]);
    expect(readFileSync(a, "utf8")).toBe(readFileSync(b, "utf8"));
  });

  test.each([
    [[], "-o FILE.html"],
    [["-o", "src/lib.rs"], "is a source file"],
    [["-o", "src"], "cannot be written"],
    [["-o", "page.html", "nowhere"], "nowhere"],
    [["-o", "page.html", "--of", "g"], "no function is named `g`"],
    [["-o", "page.html", "--history", "week"], "git"],
    [["-o", "page.html", "--since", "2025-01-01"], "--since needs --history"],
    [["-o", "page.html", "--history", "week", "-m", "lib"], "--history cannot be used with"],
  ])("refuses %j", (args, naming) => {
    const root = crate({ "src/lib.rs": "fn f() {}" });
    const { status, stderr } = run(root, ["report", ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(naming)]);
    expect([readFileSync(join(root, "src/lib.rs"), "utf8"), existsSync(join(root, "page.html"))]).toEqual([
      "fn f() {}",
      false,
    ]);
  });
});
