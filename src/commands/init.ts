import { lstatSync } from "node:fs";
import { UsageError, hasErrors, sortProblems, type Problem } from "../analysis/problem.js";
import { updatedBaseline } from "../engine/baseline.js";
import { DEFAULT_BASELINE, initText, starterConfig, type InitReport } from "../report/init.js";
import { lint } from "../scan/lint.js";
import { CONFIG_FILE, configIn } from "../workspace/config/locate.js";
import { writeOutput } from "../workspace/write.js";
import { configuredBaseline, writeBaseline } from "./support/baseline-file.js";
import { commaList, defineCommand } from "./support/command.js";
import { planLint } from "./support/lint-plan.js";
import { SOURCE_OPTIONS } from "./support/options.js";
import { progressBar } from "./support/progress.js";
import { openProject, type Project } from "./support/project.js";

const { project: preset, wrappers, exclude, jobs } = SOURCE_OPTIONS;

export default defineCommand({
  formats: ["text"],
  options: { project: preset, wrappers, exclude, jobs },
  notes: "Works in the current folder, and overwrites nothing. The options given here go into the configuration.",
  async run({ args, words }) {
    if (words.length > 0) throw new UsageError("init takes no paths; run it in the project's folder");
    const project = await openProject(args, []);
    const existing = configIn(".", project.manifests)?.file.path;
    const own = await project.configs.of(".");
    if (existing === undefined && own.root !== ".") {
      throw new UsageError("already holds the configuration for this folder; run init there", own.root);
    }
    const baseline = configuredBaseline(own) ?? DEFAULT_BASELINE;
    const isNew = !exists(baseline);
    const { entries, problems } = isNew ? await currentEntries(project) : { entries: [], problems: project.problems };
    if (hasErrors(problems)) {
      return {
        render: () => "Nothing was written. Mend these files, or leave them out with --exclude GLOB.\n",
        problems,
      };
    }
    const writesConfig = existing === undefined && !exists(CONFIG_FILE);
    if (isNew) writeBaseline(baseline, entries);
    if (writesConfig)
      writeOutput(
        CONFIG_FILE,
        starterConfig({ preset: own.preset?.name, wrappers: commaList(args.wrappers), exclude: args.exclude }),
      );
    const report: InitReport = {
      config: {
        path: existing ?? CONFIG_FILE,
        isNew: writesConfig,
        namesBaseline: writesConfig || own.data.baseline !== undefined,
      },
      baseline: { path: baseline, isNew, findings: entries.length },
    };
    return { render: (_format, style) => initText(report, style), problems };
  },
});

/** A dangling link counts, since writing would replace it. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

async function currentEntries(
  project: Project,
): Promise<{ entries: ReturnType<typeof updatedBaseline>; problems: Problem[] }> {
  const plan = await planLint(project, {});
  const { findings, sources, problems } = await lint(plan, {
    jobs: project.jobs,
    onProgress: progressBar("Reviewing").update,
  });
  return {
    entries: updatedBaseline(findings, sources, [], () => true),
    problems: sortProblems([...project.problems, ...problems]),
  };
}
