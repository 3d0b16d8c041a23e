import { UsageError } from "../analysis/problem.js";
import { defineCommand } from "./support/command.js";

export default defineCommand({
  formats: ["text"],
  options: {},
  run() {
    throw new UsageError("`stdlib` is not built yet");
  },
});
