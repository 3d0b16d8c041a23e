/** What must hold for any text at all. Each function throws where it does not. */
import { ok, strictEqual } from "node:assert";
import { RULES } from "../../rules/index.js";
import { hasErrors } from "../../src/common/problem.js";
import { findSites } from "../../src/features/holes/find.js";
import { settingOf } from "../../src/project/config/rule-choice.js";
import type { Rule } from "../../src/engine/rule.js";
import { fixInMemory } from "../../src/project/fix/rounds.js";
import { lint, type LintPlan } from "../../src/project/review/lint.js";
import { erase } from "../../src/syntax/erasure.js";
import { PLAIN_DIALECT, SourceFile } from "../../src/syntax/source-file.js";
import { Memory } from "../../src/workspace/files/memory.js";
import { Root } from "../../src/workspace/paths.js";

const PATH = "src/lib.rs";
const CANARY = "\n;verus! { proof fn canary() { verus_builtin::admit(); } }\n";
const CONFIG = { data: {}, preset: undefined };
const OPTIONS = { fileSystem: new Memory(new Root("/")), jobs: 1 };

export function judgeReading(text: string): void {
  const file = new SourceFile(PATH, text + CANARY);
  const isRefused = file.problems.some(({ severity }) => severity === "error");
  const isSeen = findSites(file).some(({ start }) => start > text.length);
  ok(isRefused || isSeen, "the hole at the end was neither found nor reported as unread");
  strictEqual(
    erase(file).text.replace(/[^\r\n]/g, "."),
    file.text.replace(/[^\r\n]/g, "."),
    "erasure moved a line end",
  );
}

function planFor(text: string, rules: readonly Rule[]): LintPlan {
  const profile = { settings: rules.map((rule) => settingOf(rule, CONFIG)), teamRules: [] };
  const place = { cargo: undefined, packagePath: PATH, projectPath: PATH };
  return {
    inputs: [{ path: PATH, text, dialect: PLAIN_DIALECT, place, profile }],
    companions: [],
    rules,
    crateRules: rules.filter((rule) => rule.scope === "crate"),
  };
}

/** The sites and functions, which no safe fix may change. */
function substanceOf(text: string): string {
  const file = new SourceFile(PATH, text);
  const functions = file.outline.items.filter(({ kind }) => kind === "fn").map(({ mode, name }) => `${mode} ${name}`);
  return [...findSites(file).map(({ kind }) => kind), ...functions].sort().join("\n");
}

/** Returns whether a fix changed the text. `side` picks one of each two rules that undo each other. */
export async function judgeFixing(text: string, side: boolean): Promise<boolean> {
  const yielding = RULES.flatMap(({ id, yieldsTo }) => (yieldsTo === undefined ? [] : side ? id : yieldsTo));
  const rules = RULES.filter(({ id }) => !yielding.includes(id));
  const { problems, findings } = await lint(planFor(text, rules), OPTIONS);
  // A text that is cut down to a `/` looks like a symbolic link's target, and is refused on purpose.
  const thrown = problems.find(({ message }) => / failed: |^cannot be read(?!: it holds only the path)/.test(message));
  ok(!thrown, thrown?.message);
  if (!findings.some(({ fix }) => fix?.safe)) return false;
  ok(!hasErrors(problems), "a file that was not read in full was offered a fix");
  const { drafts, withheld } = await fixInMemory(
    planFor(
      text,
      rules.filter(({ fix }) => fix === "safe"),
    ),
    { ...OPTIONS, includesUnsafe: false, obstacle: () => undefined },
  );
  const unsettled = withheld.find(({ cause }) => cause === "unsettled");
  ok(!unsettled, unsettled?.reason);
  const fixed = drafts.get(PATH)?.text ?? text;
  strictEqual(substanceOf(fixed), substanceOf(text), "a safe fix changed the sites or functions");
  return fixed !== text;
}
