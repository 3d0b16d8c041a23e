/** What a run has seen of a project, as the baseline needs to know it. */
import { hasErrors } from "../../common/problem.js";
import type { Coverage } from "../../engine/baseline/entry.js";
import type { CodeFacts } from "../../engine/baseline/matching.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { discover } from "../../workspace/discover.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { notCheckedOutFinder } from "../../workspace/git/snapshots.js";
import { openSource } from "../scan/source-task.js";
import { attempt } from "../scan/task.js";
import { selectionOf, type Selection } from "../selection/selection.js";
import { lintSelection, type LintRun, type RuleFilter } from "./lint-plan.js";

/** An entry is covered if its rule ran on its file to the end, or if that file was deleted from a searched folder. */
export function coverageOf({ selection, runs, plan, crates, result }: LintRun): Coverage {
  const { fileSystem, roots } = selection;
  const profiles = new Map([...plan.inputs, ...plan.companions].map(({ path, profile }) => [path, profile]));
  const isNotCheckedOut = notCheckedOutFinder(fileSystem);
  const isIncomplete = hasErrors(result.problems);
  return ({ path, rule, restsOn }) => {
    // Any file that was not read may hold a link of the chain from a theorem to its site.
    if ((restsOn && isIncomplete) || !runs(rule)) return false;
    if (result.completed.has(path)) return profiles.get(path)?.settings.some(({ id }) => id === rule) ?? false;
    const isGone = roots.some((root) => fileSystem.root.contains(root, path)) && !fileSystem.exists(path);
    return isGone && !profiles.has(path) && !crates.unread.mayHold(path) && !isNotCheckedOut(path);
  };
}

/** Reads each file that it is asked about once. A file that cannot be read may hold any item. */
export function itemFinder({ fileSystem, config }: Selection): CodeFacts["hasItem"] {
  const itemsByFile = new Map<string, ReadonlySet<string> | undefined>();
  const itemsIn = (path: string): Set<string> | undefined => {
    const outcome = attempt(() => openSource({ path, text: fileSystem.read(path).text, dialect: config.dialect }));
    return "result" in outcome ? new Set(outcome.result.outline.items.map(qualifiedName)) : undefined;
  };
  return (path, item) => {
    if (!fileSystem.exists(path)) return false;
    if (item === "") return true;
    if (!itemsByFile.has(path)) itemsByFile.set(path, itemsIn(path));
    return itemsByFile.get(path)?.has(item) ?? true;
  };
}

/** Repeats some of a run's rules on all of these folders, in its version of the files or in another. */
export async function lintFolders(
  disk: FileSystem,
  { selection, choice }: LintRun,
  folders: readonly string[],
  runs: RuleFilter,
  fileSystem = selection.fileSystem,
): Promise<LintRun> {
  const options = { ...selection.options, repositories: undefined, staged: undefined };
  const found = { ...discover(fileSystem, { paths: folders }), fileSystem };
  const whole = await selectionOf({ ...selection, disk }, options, found, { configOf: selection.configOf });
  return lintSelection(whole, choice, runs);
}
