import { UsageError } from "../../common/problem.js";
import { ALLOWABLE, guard, type GuardOptions } from "../../project/guard/guard.js";
import { FINDING_FORMATS } from "../../report/findings/formats.js";
import { guardJson } from "../../report/guard/json.js";
import { asFindings } from "../../report/guard/report.js";
import { guardText } from "../../report/guard/text.js";
import { answerLines } from "./guard/batch.js";
import { commaList, defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { sourceOptionsOf } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: FINDING_FORMATS,
  options: {
    base: { type: "string", requiresArg: true, describe: "Compare the working tree with this git revision" },
    task: {
      ...REPEATABLE,
      describe: "These functions are the solver's to write, and must end on no hole (comma list)",
    },
    "keep-asserts": { type: "boolean", describe: "The old version's asserts are part of the claim" },
    ignore: { ...REPEATABLE, describe: "Leave these items out of the comparison, such as main (comma list)" },
    allow: { ...REPEATABLE, describe: `Let these changes pass (comma list): ${ALLOWABLE.join(", ")}` },
    batch: { type: "boolean", describe: "Judge the pair on each JSON line of standard input" },
    ...SOURCE_OPTIONS,
  },
  idleOptions: () => ["jobs"],
  notes: "Exit status: 0 only proofs changed, 1 something else changed, 2 not everything could be compared.",
  async run({ environment, args, words, format }) {
    const { base, batch } = args;
    if (base === undefined && (args.codebase ?? args.dir ?? args.file ?? args.module ?? args.repositories))
      throw new UsageError("-c, -d, -f, -m and -r go with --base; OLD and NEW already say what to compare");
    // In `guard old.rs new.rs --task f g`, the parser cannot tell that `g` is no path.
    const isTaskName = (word: string): boolean =>
      args.task !== undefined && /^[\w:*]+$/.test(word) && !environment.disk.exists(environment.disk.place(word));
    const paths = words.filter((word) => !isTaskName(word));
    const options: GuardOptions = {
      ...sourceOptionsOf(args, paths),
      tasks: args.task && [...(commaList(args.task) ?? []), ...words.filter(isTaskName)],
      keepAsserts: args["keep-asserts"],
      ignore: commaList(args.ignore),
      allow: commaList(args.allow),
    };
    if (batch) {
      if (
        paths.length > 0 ||
        base !== undefined ||
        "output" in args ||
        "log" in args ||
        !["text", "json"].includes(format)
      )
        throw new UsageError("--batch takes its pairs from standard input, and answers in JSON on standard output");
      return { render: () => [], problems: await answerLines(environment.disk, options) };
    }
    if (base === undefined && paths.length !== 2) throw new UsageError("guard takes OLD and NEW, or --base REV");
    const versions = base === undefined ? { old: paths[0], new: paths[1] } : { base };
    const report = await guard(environment, {
      ...options,
      ...versions,
      keepsTexts: format !== "text" && format !== "json",
    });
    const outcome = findingsOutcome(environment.disk, asFindings(report), report.changes.length > 0);
    return {
      ...outcome,
      render(format, style) {
        if (format === "text") return guardText(report, style);
        return format === "json" ? guardJson(report) : outcome.render(format, style);
      },
    };
  },
});
