import { UsageError, causeOf } from "../../common/problem.js";
import type { Environment } from "../../project/environment.js";
import { auditJson } from "../../report/audit/json.js";
import { auditMarkdown } from "../../report/audit/markdown.js";
import { isStale, stalenessText } from "../../report/audit/staleness.js";
import { auditText } from "../../report/audit/text.js";
import { styleFor, type Style } from "../../report/terminal.js";
import { defineCommand, formatOfFile } from "./support/command.js";
import { openProject } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS, TRUSTED_OPTION } from "./support/options.js";

const FORMATS = ["text", "json", "markdown"] as const;

export default defineCommand({
  formats: FORMATS,
  options: {
    of: {
      type: "string",
      array: true,
      requiresArg: true,
      describe: "The theorems: NAME, a::NAME, 'a::*' or FILE:LINE",
      defaultDescription: "those of tainted-theorem, or else the whole project",
    },
    with: { ...REPEATABLE, describe: "Also read this crate's source, such as vstd's" },
    ...TRUSTED_OPTION,
    source: { type: "boolean", describe: "Show each definition's source in text and Markdown" },
    check: { type: "string", requiresArg: true, describe: "Fail if this file is not what -o would write to it" },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  notes: "--of takes all the names that follow it, so put paths before it.",
  async run({ environment, args, words }) {
    const { check } = args;
    const saved = check === undefined ? undefined : readSaved(environment, check);
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.audit({ ...sources, of: args.of, with: args.with, trusted: args.trusted });
    const { problems } = report;
    const render = (format: string, style: Style): string => {
      if (format === "json") return auditJson(report);
      return format === "markdown" ? auditMarkdown(report, args.source) : auditText(report, style, args.source);
    };
    if (check === undefined) return { render, problems };
    const present = render(formatOfFile(FORMATS, check, args), styleFor(false));
    return {
      render: (_, style) => stalenessText(check, saved, present, style),
      problems,
      failed: isStale(saved, present),
    };
  },
});

function readSaved({ disk, outputs }: Environment, path: string): string | undefined {
  outputs.protect(path, "an input");
  try {
    return disk.exists(path) ? disk.read(path).text : undefined;
  } catch (error) {
    throw new UsageError(`cannot be read: ${causeOf(error)}`, path);
  }
}
