import { describe, expect, test } from "vitest";
import { Editor } from "../support/editor.js";
import { crate, folder } from "../support/project.js";

const LIB = "src/lib.rs";
const STEPS = "src/steps.rs";
const FILES = {
  [LIB]: `mod steps;
verus! {
spec fn meaning() -> bool { true }
proof fn theorem() { steps::middle(); }
fn program() { proof { theorem(); } }
proof fn apart() {}
}
fn plain() {}
`,
  [STEPS]: "verus! {\npub proof fn middle() { last(1); }\nproof fn last(x: int) {\n    /* body */\n}\n}\n",
};

async function opened(files = FILES) {
  const editor = await Editor.start(crate(files));
  for (const path of Object.keys(files)) editor.open(path);
  return editor;
}

describe("lens", () => {
  test("stands over each exec and proof function, and follows edits in other files", async () => {
    const editor = await opened();
    expect((await editor.lenses(LIB)).theorem).toBe("clean: rests on 0 sites");
    editor.replace(STEPS, "/* body */", "assume(x > 0);\n    admit();");
    expect(await editor.lenses(LIB)).toEqual({
      theorem: "tainted: rests on 2 sites",
      program: "tainted: rests on 2 sites",
      apart: "clean: rests on 0 sites",
      plain: "unverified: Verus does not check it",
    });
    expect((await editor.lenses(STEPS)).last).toBe("holed: rests on 2 sites");
  });

  test.for(["let y = ;", "last(", '"open', "/* open", "}"])(
    "calls nothing clean in a file with `%s`",
    async (typed) => {
      const editor = await opened();
      editor.replace(STEPS, "/* body */", typed);
      expect(JSON.stringify(await editor.lenses(STEPS))).not.toContain("clean");
      expect(await editor.hover(STEPS, "middle")).not.toContain("clean");
    },
  );

  test("is absent from a crate without Verus code", async () => {
    expect(await (await opened({ [LIB]: "pub fn plain() {}\n" })).lenses(LIB)).toEqual({});
  });

  test("is refreshed when another file changes", async () => {
    const capabilities = { workspace: { codeLens: { refreshSupport: true } } };
    const editor = await Editor.start(crate(FILES), { capabilities });
    editor.open(LIB);
    const refreshes = () => editor.messages.filter(({ method }) => method === "workspace/codeLens/refresh").length;
    await editor.until(refreshes);
    editor.open(STEPS, "");
    expect(await editor.until(() => refreshes() > 1)).toBe(true);
  });

  test("finds the root of a crate that has no manifest and no usual name", async () => {
    const editor = await Editor.start(
      folder({
        "top.rs": "mod a;\nmod b;\n",
        "a/mod.rs": "mod inner;\n",
        "a/inner.rs": "verus! { proof fn user() { crate::b::given(); } }\n",
        "b.rs": "verus! { pub proof fn given() { admit(); } }\n",
      }),
    );
    editor.open("a/inner.rs");
    expect(await editor.lenses("a/inner.rs")).toEqual({ user: "tainted: rests on 1 site" });
  });
});

describe("hover", () => {
  test("on a function gives a chain of links to each site", async () => {
    const editor = await opened();
    editor.replace(STEPS, "/* body */", "assume(x > 0);");
    const steps = editor.uri(STEPS);
    expect((await editor.hover(LIB, "theorem")).split(/ *\n+/)).toEqual([
      "`example::theorem` is **tainted**: rests on 1 site",
      `- **assume** at [\`src/steps.rs:4\`](${steps}#L4): \`x > 0\``,
      `  calls [\`example::steps::middle\`](${steps}#L2), which calls [\`example::steps::last\`](${steps}#L3)`,
      "Not read: `vstd`",
    ]);
    expect(await editor.hover(LIB, "verus")).toBeUndefined();
  });

  test("names the unread code that a function may reach", async () => {
    const hover = await (await opened({ [LIB]: FILES[LIB] })).hover(LIB, "theorem");
    expect(hover).toContain("**possibly-tainted**: may reach unread code");
    expect(hover).toMatch(/may call \[`unread .*steps/);
  });

  test("on a site gives its statement and its reach, which follows other files", async () => {
    const editor = await opened();
    editor.replace(STEPS, "/* body */", "assume(x>0);");
    const hover = await editor.hover(STEPS, "assume");
    expect(hover).toContain("```rust\nx > 0\n```");
    expect(hover).toContain("Reach: 4 functions");
    editor.replace(LIB, "steps::middle();", "");
    expect(await editor.hover(STEPS, "assume")).toContain("Reach: 2 functions");
  });

  test("shows the user's text as text", async () => {
    const editor = await opened();
    editor.replace(STEPS, "/* body */", 'assume(f("`[a](b)```")); // proofsweep: allow(assume) -- <b>[c](d)');
    const hover = await editor.hover(STEPS, "assume");
    expect(hover).toContain('````rust\nf("`[a](b)```")\n````');
    expect(hover).toContain("Waived: \\<b\\>\\[c\\](d)");
    expect(await editor.hover(LIB, "theorem")).toContain('````f("`[a](b)```")````');
  });
});
