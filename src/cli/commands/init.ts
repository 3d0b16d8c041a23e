import { UsageError, hasErrors, type Problem } from "../../common/problem.js";
import type { Baseline } from "../../engine/baseline/entry.js";
import { candidatesOf } from "../../engine/baseline/update.js";
import { unfolded } from "../../engine/folding.js";
import { DEFAULT_BASELINE, initText, starterConfig, type InitReport } from "../../report/init.js";
import { CONFIG_FILE, configIn } from "../../workspace/config/locate.js";
import { writeOutput } from "../../workspace/write.js";
import { writeBaseline } from "../../project/review/baseline-file.js";
import { commaList, defineCommand } from "./support/command.js";
import { lintSelection } from "../../project/review/lint-plan.js";
import { SOURCE_OPTIONS } from "./support/options.js";
import { sourceOptionsOf } from "./support/open.js";
import { selectFiles, type Selection } from "../../project/selection/selection.js";

const { project: preset, wrappers, exclude, jobs } = SOURCE_OPTIONS;

export default defineCommand({
  formats: ["text"],
  options: { project: preset, wrappers, exclude, jobs },
  notes: "Works in the current folder, and overwrites nothing. The options given here go into the configuration.",
  async run({ environment, args, words }) {
    if (words.length > 0) throw new UsageError("init takes no paths; run it in the project's folder");
    const { disk } = environment;
    const selection = await selectFiles(environment, sourceOptionsOf(args, []));
    const existing = configIn(".", selection.manifests)?.file.path;
    const own = await selection.configOf(".");
    if (existing === undefined && own.root !== ".") {
      throw new UsageError("already holds the configuration for this folder; run init there", own.root);
    }
    const baseline = own.baseline ?? DEFAULT_BASELINE;
    const isNew = !disk.exists(baseline);
    const { rules, entries, problems } = isNew
      ? await currentEntries(selection)
      : { rules: [], entries: [], problems: selection.problems };
    if (hasErrors(problems)) {
      return {
        render: () => "Nothing was written. Mend these files, or leave them out with --exclude GLOB.\n",
        problems,
      };
    }
    const writesConfig = existing === undefined && !disk.exists(CONFIG_FILE);
    environment.outputs.protect(baseline, "a baseline");
    if (isNew) environment.outputs.check(baseline, "a baseline");
    if (isNew) writeBaseline(disk, baseline, { rules, entries });
    if (writesConfig)
      writeOutput(
        disk.root.absolute(CONFIG_FILE),
        starterConfig({ preset: own.preset?.name, wrappers: commaList(args.wrappers), exclude: args.exclude }),
        CONFIG_FILE,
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

async function currentEntries(selection: Selection): Promise<Omit<Baseline, "version"> & { problems: Problem[] }> {
  const { plan, result } = await lintSelection(selection, {});
  const entries = candidatesOf(unfolded(result.findings), result.sources).map(({ entry }) => entry);
  return { rules: plan.rules.map(({ id }) => id), entries, problems: result.problems };
}
