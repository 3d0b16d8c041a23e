import { describe, expect, test } from "vitest";
import { diffFindings } from "../../src/report/diff/findings.js";
import { MOST_BYTES, diffMarkdown } from "../../src/report/diff/markdown.js";
import { wrapped } from "../../src/report/diff/wrap.js";
import { diffOf, verus } from "../support/diff.js";

/** What a reader of Markdown does not take for code. */
function outsideCode(markdown) {
  return markdown.replace(/^(`{3,})diff\n[^]*?\n\1$/gm, "").replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "");
}

describe("the Markdown of a diff", () => {
  test("has the verdict, then growth, then the rest folded", async () => {
    const old =
      "spec fn ok(x: int) -> bool {\n    x > 0\n}\naxiom fn ax(x: int) ensures ok(x);\nproof fn f() { admit(); }";
    const report = await diffOf(old, old.replace("x > 0", "x > 1").replace("admit();", ""));
    expect(diffMarkdown(report).split("\n\n")).toEqual([
      "**This change may trust more**: 1 definition changed under assumptions; 1 assumption closed.",
      "### Definitions under assumptions",
      "`ok` changed, under 1 assumption · `new/src/lib.rs:3`",
      "```diff\n  spec fn ok(x: int) -> bool {\n-     x > 0\n+     x > 1\n  }\n```",
      "Alters: `ax` (axiom)",
      "<details><summary>Closed assumptions: 1</summary>",
      "`f`: admit · `old/src/lib.rs:7`",
      "```diff\n- proof fn f()\n```",
      "</details>\n",
    ]);
  });

  test("keeps source text as text", async () => {
    const text = "``` ` | <img src=x> @octocat [a](b) </details>";
    const code = `proof fn f() {\n// proofsweep: allow(assume) -- ${text}\nassume(g("${text}\n\`\`\`\`\n# @octocat")); }`;
    const now = { "src/lib.rs": "", "src/<b>@octocat`.rs": verus(code) };
    const markdown = diffMarkdown(await diffOf({ "src/lib.rs": "" }, now));
    expect(markdown.split(text)).toHaveLength(3);
    expect(outsideCode(markdown)).not.toMatch(/[<>@|`[]/);
  });

  test("fits in a comment, and says how much it leaves out", async () => {
    const axioms = Array.from({ length: 1500 }, (_, index) => `axiom fn ax_${index}(é: int) ensures é > ${index};`);
    const markdown = diffMarkdown(await diffOf("", axioms.join("\n")));
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(MOST_BYTES);
    const omitted = Number(/And ([\d,]+) more/.exec(markdown)[1].replace(",", ""));
    expect(markdown.match(/^`ax_\d+`/gm)).toHaveLength(1500 - omitted);
    expect(markdown.match(/<details>/g)).toHaveLength(markdown.match(/<\/details>/g).length);
  });

  test("does not call a change clean that was not read", async () => {
    const markdown = diffMarkdown(await diffOf({ "src/lib.rs": "" }, { "src/lib.rs": "mod gone;" }));
    expect(markdown).toMatch(/^\*\*Not all of this change could be read\*\*[^]*`new\/src\/lib\.rs:1`/);
  });
});

test("only what fails becomes a finding, and one about a configuration has a place", async () => {
  const version = (code, toml) => ({ "src/lib.rs": verus(code), "proofsweep.toml": toml });
  const now = version("axiom fn b() ensures false;", 'fail-on = "never"');
  const { findings } = diffFindings(await diffOf(version("axiom fn a();", ""), now));
  expect(findings).toMatchObject([
    { rule: "diff/config", path: "new/proofsweep.toml", line: 1 },
    { rule: "diff/added", path: "new/src/lib.rs", line: 3, column: 10, endColumn: 11 },
  ]);
});

test("a long condition is broken at its loosest operators, and then inside its brackets", () => {
  const name = "a_rather_long_name_for_a_function::<A, B>(x, y)";
  expect(wrapped(`  p(x) ==> match r { Some(v) => ${name} && v > 0, None => ${name} || "a, (" == s },`)).toEqual([
    "  p(x)",
    "  ==> match r {",
    `      Some(v) => ${name} && v > 0,`,
    `      None => ${name} || "a, (" == s`,
    "  },",
  ]);
});
