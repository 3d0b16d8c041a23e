import { UsageError } from "../analysis/problem.js";
import { defineCommand } from "./support/command.js";

export default defineCommand({
  formats: ["text"],
  options: {},
  run() {
    throw new UsageError("`guard` is not built yet");
  },
});
