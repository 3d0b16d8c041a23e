import { UsageError } from "../../common/problem.js";
import { FINDING_FORMATS } from "../../report/findings/formats.js";
import { defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { splitWords } from "./support/rule-words.js";
import { openProject } from "./support/open.js";
import {
  FAIL_ON_OPTION,
  REPEATABLE,
  SELECTION_OPTIONS,
  SOURCE_OPTIONS,
  TEXT_SOURCE_OPTIONS,
  WITH_OPTION,
} from "./support/options.js";

const group = "Baseline:";
const options = {
  ...SOURCE_OPTIONS,
  ...TEXT_SOURCE_OPTIONS,
  ...WITH_OPTION,
  ...SELECTION_OPTIONS,
  ...FAIL_ON_OPTION,
  notes: { type: "boolean", describe: "List notes instead of counting them" },
  statistics: { type: "boolean", describe: "Count the findings of each rule instead of listing them" },
  "show-suppressed": { type: "boolean", describe: "Also show waived and baselined findings" },
  "no-waivers": { type: "boolean", describe: "Let waivers in the source count for nothing" },
  baseline: { group, type: "string", requiresArg: true, describe: "Report only what this baseline lacks" },
  "no-baseline": { group, type: "boolean", describe: "Do not use the configured baseline" },
  "write-baseline": { group, type: "string", describe: "Record the findings in this file, or in the configured one" },
  "prune-baseline": { group, type: "boolean", describe: "Drop the baseline's entries that are fixed" },
  accept: { group, ...REPEATABLE, describe: "Record only this: PATH:LINE, ITEM or PATH:ITEM" },
  "fail-on-fixed": { group, type: "boolean", describe: "Fail while the baseline holds findings that are fixed" },
} as const;

export default defineCommand({
  formats: FINDING_FORMATS,
  options,
  async run({ environment, args, words }) {
    const { paths, choice } = splitWords(environment.disk, words, args);
    const { project, sources } = await openProject(environment, args, paths);
    const { "write-baseline": written, "prune-baseline": prunes, accept, notes, statistics } = args;
    if (written !== undefined && prunes)
      throw new UsageError("--write-baseline already drops what is fixed; leave out --prune-baseline");
    if (accept && (written !== undefined || prunes))
      throw new UsageError("--accept changes nothing else in the baseline; write or prune it in a run of its own");
    const named = args["no-baseline"] ? false : args.baseline;
    const report = await project.review({
      ...sources,
      rules: choice,
      baseline: written === undefined || written === "" ? named : written,
      baselineAction: written !== undefined ? "write" : prunes ? "prune" : accept && "accept",
      accepted: accept,
      failOnFixed: args["fail-on-fixed"],
      waivers: args["no-waivers"] ? false : undefined,
      failOn: args["fail-on"],
      showSuppressed: args["show-suppressed"],
      notes,
      statistics,
    });
    return findingsOutcome(environment.disk, report, report.failed);
  },
});
