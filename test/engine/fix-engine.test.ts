import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { keepPassing } from "../../src/engine/fixing/bisect.js";
import { damageOf } from "../../src/engine/fixing/damage.js";
import { Draft } from "../../src/engine/fixing/draft.js";
import { MAX_ROUNDS_PER_RULE, fixAll } from "../../src/engine/fixing/fixer.js";
import { Sources } from "../../src/engine/sources.js";
import { patchText } from "../../src/report/fix/patch.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { read } from "../support/fixing.js";
import { folder, git, writeFiles } from "../support/project.js";
import { needs } from "../support/tools.js";

function editOf(text, old, replacement, more = {}) {
  const start = text.indexOf(old);
  return { start, end: start + old.length, text: replacement, ...more };
}

/** A rule that replaces a word wherever it stands. */
const replacing = (word, replacement, extra = () => []) =>
  function* (text, path, texts) {
    for (const { index: start } of text.matchAll(new RegExp(word, "g")))
      yield [{ start, end: start + word.length, text: replacement }, ...extra(texts, path)];
  };

/** Runs the fixer with made-up rules, each of which yields the edits of its fixes. */
async function fixWith(files, rules, host = {}) {
  const textsOf = (drafts) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, drafts.get(path)?.text ?? text]));
  let reviews = 0;
  const fixed = await fixAll({
    rules: Object.keys(rules),
    includesUnsafe: false,
    obstacle: () => undefined,
    async review(drafts) {
      reviews++;
      const [texts, sources, findings] = [textsOf(drafts), new Sources(), []];
      for (const [path, text] of Object.entries(texts)) {
        sources.add(path, text);
        for (const [rule, find] of Object.entries(rules))
          for (const edits of find(text, path, texts))
            findings.push({ rule, path, start: edits[0].start, message: "", fix: { safe: true, edits } });
      }
      return { findings, sources };
    },
    async damage(edits, sources) {
      const harms = new Map();
      for (const [path, list] of edits) harms.set(path, await damageOf(new SourceFile(path, sources.text(path)), list));
      return new Map([...harms].filter(([, harm]) => harm));
    },
    ...host,
    passes: host.passes && (async (drafts) => host.passes(textsOf(drafts))),
  });
  return { ...fixed, reviews, texts: textsOf(fixed.drafts), reasons: fixed.withheld.map(({ reason }) => reason) };
}

describe("rounds", () => {
  test("go on until no fix is left", async () => {
    const rules = { second: replacing("two", "three"), first: replacing("one", "two") };
    const { texts, applied } = await fixWith({ "a.rs": "use one;\n" }, rules);
    expect(texts["a.rs"]).toBe("use three;\n");
    expect(applied.map(({ finding, offset }) => `${finding.rule}@${offset}`)).toEqual(["first@4", "second@4"]);
  });

  test("never mix two rules, each of which relies on what the other removes", async () => {
    const removing = (own, other) =>
      function* (text, _path, texts) {
        if (text.includes(own) && Object.values(texts).join().includes(other)) yield [editOf(text, own, "")];
      };
    const rules = { left: removing("use a;", "use b;"), right: removing("use b;", "use a;") };
    expect((await fixWith({ "a.rs": "use a;", "b.rs": "use b;" }, rules)).texts).toEqual({
      "a.rs": "",
      "b.rs": "use b;",
    });
  });

  test("put off a fix that overlaps another", async () => {
    function* unwrap(text) {
      for (const { index: start } of text.matchAll(/\((?=\w*\()|\((?=\w+\))/g)) {
        const end = text.lastIndexOf(")") + 1 - (start - text.indexOf("("));
        yield [{ start, end, text: text.slice(start + 1, end - 1) }];
      }
    }
    const { texts, reviews } = await fixWith({ "a.rs": "const A: u8 = ((b));" }, { unwrap });
    expect([texts["a.rs"], reviews]).toEqual(["const A: u8 = b;", 3]);
  });

  test("make a shared edit once, and put new lines at one place in order", async () => {
    function* importing(text) {
      for (const { index: start, 1: name } of text.matchAll(/: m::(\w)/g))
        yield [
          { start, end: start + 5, text: ": " },
          { start: 0, end: 0, text: `use m::${name};\n` },
        ];
    }
    const { texts, reviews } = await fixWith({ "a.rs": "fn f(x: m::B, y: m::A, z: m::B) {}" }, { importing });
    expect([texts["a.rs"], reviews]).toEqual(["use m::A;\nuse m::B;\nfn f(x: B, y: A, z: B) {}", 2]);
  });

  test("take any number of separate fixes at once", async () => {
    const { applied, reviews } = await fixWith(
      { "a.rs": "use one;\n".repeat(30_000) },
      { rule: replacing("one", "two") },
    );
    expect([applied.length, reviews]).toEqual([30_000, 2]);
  });

  test("stop at a bound, and name the rule", async () => {
    const rules = { forth: replacing("one", "two"), back: replacing("two", "one") };
    const { reasons } = await fixWith({ "a.rs": "use one;" }, rules);
    expect(reasons).toEqual([`\`forth\` did not settle in ${MAX_ROUNDS_PER_RULE} rounds`]);
  });

  test("drop a harmful rule's fixes in that file only, and name it", async () => {
    const files = { "a.rs": "use one; use red; // one\n", "b.rs": "use one;" };
    const { texts, reasons } = await fixWith(files, { bad: replacing("one", "two"), good: replacing("red", "blue") });
    expect(texts).toEqual({ "a.rs": "use one; use blue; // one\n", "b.rs": "use two;" });
    expect(new Set(reasons)).toEqual(new Set(["the fixes of `bad` would lose a comment"]));
  });

  test.for([
    ["past the end", [{ start: 4, end: 99, text: "" }]],
    ["that change nothing", [{ start: 0, end: 3, text: "use" }]],
    ["that overlap", [editOf("use one;", "one", "a"), editOf("use one;", "ne", "b")]],
  ])("refuse edits %s", async ([, edits]) => {
    const { texts, reasons } = await fixWith({ "a.rs": "use one;" }, { odd: () => [edits] });
    expect([texts["a.rs"], reasons]).toEqual(["use one;", [expect.stringContaining("`odd` gave edits")]]);
  });
});

describe("a fix across files", () => {
  const files = { "a.rs": "fn old() {}", "b.rs": "use name;" };
  const renaming = (text) => ({
    rename: replacing("old", "new", () => [editOf(files["b.rs"], "name", text, { path: "b.rs" })]),
  });

  test("edits them all", async () => {
    expect((await fixWith(files, renaming("new"))).texts).toEqual({ "a.rs": "fn new() {}", "b.rs": "use new;" });
  });

  test("edits none if one cannot be written", async () => {
    const obstacle = (path) => (path === "b.rs" ? "it is read-only" : undefined);
    const { texts, reasons } = await fixWith(files, renaming("new"), { obstacle });
    expect([texts, reasons]).toEqual([files, ["the fix also edits b.rs, and it is read-only"]]);
  });

  test("edits none if one would be harmed", async () => {
    expect((await fixWith(files, renaming("("))).texts).toEqual(files);
  });
});

describe("the check on a round", () => {
  const text = `verus! {
/// Doc.
fn f(x: u8) -> (r: u8)
    ensures r == x,
{
    proof { use a::b; lemma(x); } /* why */
    x + 0
}
}`;
  const harmOf = (...edits) => damageOf(new SourceFile("a.rs", text), edits);

  test.for([
    ["x + 0", "(x", "add a syntax error"],
    ["x + 0", "x + + 0", "add a syntax error"],
    ["x + 0", '"x', "add a syntax error"],
    ["/* why */", "", "lose a comment"],
    ["/// Doc.\n", "/// Doc. ", "add a syntax error|lose a comment"],
    ["ensures r == x,", "", "lose ghost code"],
    ["lemma(x);", "", "lose ghost code"],
    ["(r: u8)", "u8", "lose ghost code"],
  ])("sees that changing %j to %j would %s", async ([old, replacement, harm]) => {
    expect(await harmOf(editOf(text, old, replacement))).toMatch(new RegExp(harm));
  });

  test("allows moves, imports in proofs, and what an edit says that it discards", async () => {
    expect(await harmOf(editOf(text, "/* why */\n    x + 0", "x /* why */"))).toBeUndefined();
    expect(await harmOf(editOf(text, "use a::b;", ""))).toBeUndefined();
    expect(await harmOf(editOf(text, "lemma(x); } /* why */", "}", { discards: true }))).toBeUndefined();
  });

  test("lets one edit's `discards` cover no other", async () => {
    const edits = [editOf(text, "/// Doc.", "", { discards: true }), editOf(text, "/* why */", "")];
    expect(await harmOf(...edits)).toBe("lose a comment");
  });
});

describe("bisecting", () => {
  test("keeps exactly the items that pass", async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.boolean(), { minLength: 1, maxLength: 40 }), async (goods) => {
        const items = goods.map((isGood, id) => ({ isGood, id }));
        const kept = await keepPassing(items, async (some) => some.every(({ isGood }) => isGood));
        expect(kept).toEqual(items.filter(({ isGood }) => isGood));
      }),
    );
  });

  test("finds one bad item in a thousand with about twenty runs", async () => {
    let runs = 0;
    await keepPassing([...Array(1024).keys()], async (some) => ++runs > 0 && !some.includes(300));
    expect(runs).toBeLessThanOrEqual(21);
  });

  test("does not try a rejected fix again after other edits have moved it", async () => {
    let tries = 0;
    const passes = (texts) => !(texts["a.rs"].includes("two") && ++tries);
    const rules = { bad: replacing("one", "two"), good: replacing("red", "yellow") };
    const { texts, withheld } = await fixWith({ "a.rs": "use red; use one;" }, rules, { passes });
    expect([texts["a.rs"], withheld.map(({ cause }) => cause), tries]).toEqual(["use yellow; use one;", ["verify"], 1]);
  });
});

test("git applies the patch of any rounds of edits, and gets the same text", (context) => {
  needs(context, "git");
  const root = folder();
  const texts = (size) =>
    fc.array(fc.constantFrom("a", "b\n", "c\n", "\n", "\r\n", "é"), { maxLength: size, size: "max" });
  const rounds = fc.array(fc.array(fc.tuple(fc.nat(40), fc.nat(4), texts(3)), { maxLength: 4 }), { maxLength: 3 });
  fc.assert(
    fc.property(texts(80), rounds, fc.constantFrom("", "\uFEFF"), (pieces, plans, prefix) => {
      let draft = new Draft(pieces.join(""));
      for (const plan of plans) {
        let at = 0;
        const advance = (by) => (at = Math.min(at + by, draft.text.length));
        draft = draft.edited(
          plan.map(([gap, length, text]) => ({ start: advance(gap), end: advance(length), text: text.join("") })),
        );
      }
      fc.pre(draft.text !== draft.original);
      writeFiles(root, { "a.rs": prefix + draft.original, patch: patchText([{ name: "a.rs", prefix, draft }]) });
      git(root, "apply", "patch");
      expect(read(root, "a.rs")).toBe(prefix + draft.text);
    }),
    { numRuns: 200, seed: 1 },
  );
});
