import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { styleFor } from "../../report/terminal.js";
import { analyze } from "./stdlib/analyze.js";
import { download } from "./stdlib/download.js";
import { mirify } from "./stdlib/mirify.js";
import { STDLIB_OPTIONS, othersOptions, rejectOthersOptions } from "./stdlib/options.js";
import { defineCommand, whole } from "./support/command.js";

const ACTIONS = new Map(Object.entries({ download, mirify, analyze }));

export default defineCommand({
  formats: ["text", "json"],
  options: STDLIB_OPTIONS,
  idleOptions: (word) => (ACTIONS.has(word) ? othersOptions(word) : []),
  notes: [
    "download -i LIST -o FOLDER   clones each repository into FOLDER/owner/name",
    "mirify [FOLDER ...]          has cargo emit each project's MIR",
    "analyze [FOLDER ...]         counts the crates that use each part of std",
    "",
    "mirify runs the projects' build scripts and procedural macros, with your rights.",
    "Use a container or a throwaway machine for code that you do not trust.",
  ].join("\n"),
  async run({ environment, args, words: [name = "", ...words], format }) {
    const action = ACTIONS.get(name);
    if (!action)
      throw new UsageError(`\`stdlib\` takes download, mirify or analyze${suggestion(name, [...ACTIONS.keys()])}`);
    rejectOthersOptions(name, args);
    const outcome = await action(environment, args, words);
    if (action === download || args.output === undefined) return outcome;
    // Since download has its own use for --output, the usual one falls to this command.
    const saved = outcome.render(args.output.endsWith(".json") ? "json" : format, styleFor(false), false);
    await environment.outputs.write(args.output, whole(saved));
    return { ...outcome, render: (_format, ...rest) => outcome.render("text", ...rest) };
  },
});
