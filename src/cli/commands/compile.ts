import { sortProblems, type Problem } from "../../common/problem.js";
import { isAtLeast, type Summary } from "../../engine/finding.js";
import { FINDING_FORMATS } from "../../report/findings/formats.js";
import { numeral } from "../../report/terminal.js";
import { Compilation } from "./compile/compilation.js";
import { planBuilds } from "./compile/plan.js";
import { defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { FAIL_ON_OPTION, REPEATABLE, SOURCE_OPTIONS } from "./support/options.js";
import { progressBar } from "./support/progress.js";
import { jobsOf } from "../../project/selection/selection.js";

const { codebase, dir, file, module, repositories, project, language, jobs } = SOURCE_OPTIONS;
const group = "Cargo:";
const SWITCHES = ["release", "all-features", "no-default-features", "offline", "locked"] as const;

const options = {
  codebase: { ...codebase, describe: "Compile every target of the project here" },
  dir: { ...dir, describe: "Compile the targets of these folders" },
  file: { ...file, describe: "Compile the target that holds this file" },
  module: { ...module, describe: "Compile this module's target, with its tests and benches" },
  repositories: { ...repositories, describe: "Compile each project in this folder" },
  project: { ...project, hidden: true },
  language,
  test: { group, type: "boolean", describe: "Also run the tests, doctests included" },
  "all-targets": { group, type: "boolean", describe: "Also compile tests, benches and examples" },
  release: { group, type: "boolean", describe: "Use the release profile" },
  features: { group, ...REPEATABLE, describe: "Switch on these features (comma list)" },
  "all-features": { group, type: "boolean", describe: "Switch on every feature" },
  "no-default-features": { group, type: "boolean", describe: "Switch off the default features" },
  offline: { group, type: "boolean", describe: "Do not use the network" },
  locked: { group, type: "boolean", describe: "Do not change Cargo.lock" },
  jobs: { ...jobs, group, describe: "Compilers to run at once" },
  "fail-on": { ...FAIL_ON_OPTION["fail-on"], defaultDescription: "error" },
} as const;

export default defineCommand({
  formats: FINDING_FORMATS,
  options,
  notes: "This runs cargo, and so the project's build scripts and procedural macros.",
  async run({ environment, args, words }) {
    const cargoFlags = [
      ...SWITCHES.filter((name) => args[name]).map((name) => `--${name}`),
      ...(args.features ?? []).map((list) => `--features=${list}`),
      ...(args.jobs === undefined ? [] : [`--jobs=${jobsOf(args)}`]),
    ];
    const problems: Problem[] = [];
    const builds = await planBuilds(environment.disk, args, words, problems);
    const compilation = new Compilation(environment.disk, cargoFlags, problems);
    for (const [index, build] of builds.entries()) {
      const progress = progressBar("Compiling", 0);
      progress.update(index, builds.length, build.package.name);
      const compiled = await compilation
        .check(build, args["all-targets"] ?? args.codebase ?? false)
        .finally(progress.clear);
      if (args.test && compiled) await compilation.test(build);
      else if (args.test) compilation.untested.push(build.package.name);
    }

    const { findings, sources } = compilation.collector;
    const report = {
      findings,
      sources,
      problems: sortProblems(problems),
      rules: [],
      fileCount: compilation.compiled.size,
      unit: "target",
      summaries: args.test ? [testSummary(compilation)] : [],
    };
    const failOn = args["fail-on"] ?? "error";
    return findingsOutcome(
      environment.disk,
      report,
      failOn !== "never" && findings.some(({ severity }) => isAtLeast(severity, failOn)),
    );
  },
});

function testSummary({ counts, untested }: Compilation): Summary {
  const { passed, failed, ignored } = counts;
  const lines = [
    `${numeral(passed)} passed, ${numeral(failed)} failed, ${numeral(ignored)} ignored.`,
    ...untested.map((name) => `The tests of \`${name}\` were not run, since it did not compile.`),
  ];
  return { rule: "tests", lines, figures: { ...counts, untested } };
}
