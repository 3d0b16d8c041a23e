import { UsageError, type Problem } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { analyseTrust } from "../../features/trust/analysis.js";
import { assumptionsOf } from "../../features/trust/assumptions.js";
import { at, type TrustAnalysis } from "../../features/trust/model.js";
import { functionsNamed } from "../../features/trust/naming.js";
import { trustDot } from "../../report/trust/dot.js";
import { trustJson } from "../../report/trust/json.js";
import type { TrustReport } from "../../report/trust/report.js";
import { trustShort } from "../../report/trust/short.js";
import { trustText } from "../../report/trust/text.js";
import trustTask from "../../project/scan/tasks/trust.js";
import { loadCodebase } from "../../project/codebase.js";
import { defineCommand } from "./support/command.js";
import { dependencyFiles } from "../../project/selection/dependencies.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { openProject } from "../../project/selection/selected-files.js";

const MOST_CANDIDATES = 30;

export default defineCommand({
  formats: ["text", "short", "json", "dot"],
  options: {
    of: { type: "string", requiresArg: true, describe: "Show what this function rests on: NAME, a::NAME or FILE:LINE" },
    with: { ...REPEATABLE, describe: "Also read this crate's source, such as vstd's" },
    top: { type: "number", requiresArg: true, default: 20, describe: "How many sites the text ranks" },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words }) {
    if (!Number.isInteger(args.top) || args.top < 0) throw new UsageError("--top takes a whole number");
    const project = await openProject(environment, args, words);
    const extra = dependencyFiles(project, args.with ?? []);
    const { codebase, isTarget, projects, excluded, problems } = await loadCodebase(project, trustTask, extra);
    const analysis = analyseTrust(codebase, isTarget);
    const root = args.of === undefined ? undefined : chooseFunction(analysis, args.of, isTarget, problems);
    const assumptions = root === undefined ? undefined : assumptionsOf(analysis, root);
    const report: TrustReport = { analysis, assumptions, isTarget, projects, excluded, problems };
    return {
      render(format, style) {
        if (format === "json") return trustJson(report);
        if (format === "dot") return trustDot(report);
        return format === "short" ? trustShort(report) : trustText(report, style, args.top);
      },
      problems,
    };
  },
});

/** A function in the files that were asked about comes before its namesakes elsewhere. */
function chooseFunction(
  analysis: TrustAnalysis,
  name: string,
  isTarget: (path: string) => boolean,
  problems: readonly Problem[],
): number {
  const { nodes } = analysis;
  const all = functionsNamed(analysis, name);
  const asked = all.filter((node) => isTarget(at(nodes, node).path));
  const candidates = asked.length > 0 ? asked : all;
  const [first] = candidates;
  if (first === undefined) {
    const names = new Set(analysis.functions.map((node) => at(nodes, node).name));
    const hint = suggestion(name.split("::").at(-1) ?? name, [...names]);
    // It may be in a file that could not be read.
    const causes = problems
      .filter(({ severity }) => severity === "error")
      .map(({ path, message }) => `${path}: ${message}`);
    throw new UsageError(`no function is named \`${name}\`${hint}`, "", undefined, causes);
  }
  if (candidates.length === 1) return first;
  const listed = candidates.slice(0, MOST_CANDIDATES).map((node) => {
    const { fullName, path, line } = at(nodes, node);
    return `${fullName}  ${path}:${line}`;
  });
  const rest = candidates.length > listed.length ? [`and ${candidates.length - listed.length} more`] : [];
  const message = `\`${name}\` names ${candidates.length} functions; give more of its path, or FILE:LINE`;
  throw new UsageError(message, "", undefined, [...listed, ...rest]);
}
