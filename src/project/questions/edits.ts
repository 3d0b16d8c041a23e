/** Edits for one file, which an editor applies. Nothing here writes. */
import { catalogWith } from "../../../rules/index.js";
import type { Edit, Finding } from "../../engine/finding.js";
import { waiverEdit } from "../../engine/waiver-edit.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Environment } from "../environment.js";
import { checkedFixes, fixInMemory } from "../fix/rounds.js";
import { planLint } from "../review/lint-plan.js";
import { openSource } from "../scan/source-task.js";
import { selectFiles, type Selection } from "../selection/selection.js";

export interface Remedy {
  readonly finding: Finding;
  /** The edits of its fix, unless `fix` would withhold them. */
  readonly fix: readonly Edit[] | undefined;
  readonly waiver: Edit | undefined;
}

/** What organising imports means even where the configuration does not select it. */
const ORGANIZING_RULES = ["duplicate-import", "unused-imports", "import-order"];

function select(environment: Environment, path: string): Promise<Selection> {
  return selectFiles(environment, { paths: [path], forceExclude: true });
}

/** `chosen` are among `findings`, which are all that the file has in its present text. */
export async function remedies(
  environment: Environment,
  path: string,
  chosen: readonly Finding[],
  findings: readonly Finding[],
): Promise<Remedy[]> {
  const selection = await select(environment, path);
  const [entry] = selection.files;
  if (!entry) return [];
  const { fileSystem } = selection;
  const file = openSource({ path, text: fileSystem.read(path).text, dialect: selection.dialectOf(entry) });
  const fixes = chosen.some(({ fix }) => fix)
    ? await checkedFixes((await planLint(selection, {}, "Fixing")).plan, fileSystem, file, chosen)
    : [];
  const catalog = catalogWith(entry.config.teamRules);
  return chosen.map((finding, index) => {
    const isWaivable = !file.dialect.ignoresWaivers && catalog.rule(finding.rule)?.scope !== "engine";
    return {
      finding: fixes[index]?.finding ?? finding,
      fix: fixes[index]?.edits,
      waiver: isWaivable ? waiverEdit(file, finding, findings) : undefined,
    };
  });
}

/** What `fix` does to the file, with the configured rules or with those that tidy imports. */
export async function safeFixes(environment: Environment, path: string, scope: "all" | "imports"): Promise<Edit[]> {
  const selection = await select(environment, path);
  if (selection.files.length === 0) return [];
  const { fileSystem, jobs } = selection;
  let planned = await planLint(selection, {}, "Fixing");
  if (scope === "imports") {
    const { data, teamRules } = await selection.configOf(directoryOf(path));
    const ignored = data.ignore?.flatMap((name) => catalogWith(teamRules).expand(name).map(idOf)) ?? [];
    const configured = planned.plan.rules.filter(({ group }) => group === "imports").map(idOf);
    const rules = [...configured, ...ORGANIZING_RULES.filter((id) => !ignored.includes(id))];
    if (rules.length === 0) return [];
    planned = await planLint(selection, { select: rules }, "Fixing");
  }
  const { drafts } = await fixInMemory(planned.plan, {
    fileSystem,
    jobs,
    includesUnsafe: false,
    scanned: planned.crates.scanned,
    obstacle: (each) => (each === path ? undefined : "it is another file"),
  });
  return drafts.get(path)?.edits() ?? [];
}

function idOf({ id }: { id: string }): string {
  return id;
}
