import { UsageError } from "../../common/problem.js";
import { serve } from "../../server/server.js";
import { defineCommand } from "./support/command.js";

export default defineCommand({
  formats: ["text"],
  // Some clients add these to the command that they are given.
  options: {
    stdio: { type: "boolean", describe: "Use standard input and output, as it does anyway" },
    clientProcessId: { type: "number", requiresArg: true, describe: "End when this process does" },
  },
  idleOptions: () => ["stdio", "output", "log"],
  notes: "An editor starts this command. It takes its settings from each project's configuration.",
  run({ args, words }) {
    if (words.length > 0 || "output" in args || "log" in args)
      throw new UsageError("server takes no paths and writes no files; the editor tells it what to read");
    return serve(process.stdin, process.stdout);
  },
});
