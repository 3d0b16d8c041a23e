import { UsageError } from "../../common/problem.js";
import { trustDot } from "../../report/trust/dot.js";
import { trustJson } from "../../report/trust/json.js";
import { trustShort } from "../../report/trust/short.js";
import { trustText } from "../../report/trust/text.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";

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
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.trust({ ...sources, of: args.of, with: args.with });
    return {
      render(format, style) {
        if (format === "json") return trustJson(report);
        if (format === "dot") return trustDot(report);
        return format === "short" ? trustShort(report) : trustText(report, style, args.top);
      },
      problems: report.problems,
    };
  },
});
