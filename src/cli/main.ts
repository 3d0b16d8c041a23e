import { UsageError, causeOf } from "../common/problem.js";
import { asksForHelp, parseArguments } from "./arguments.js";
import { INCOMPLETE, deliver, printProblems } from "./deliver.js";
import { withStandardSpelling } from "./spellings.js";

/** Returns the exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    const words = withStandardSpelling(argv);
    if (!asksForHelp(words)) return await deliver(await parseArguments(words));
    await (await import("./help.js")).printHelp(words);
    return 0;
  } catch (error) {
    if (process.env.PROOFSWEEP_DEBUG) console.error(error);
    const { path, line, message, details } =
      error instanceof UsageError
        ? error
        : new UsageError(`internal error: ${causeOf(error)}; set PROOFSWEEP_DEBUG=1 to see where`);
    printProblems([{ path, ...(line === undefined ? {} : { line }), severity: "error", message }], details);
    return INCOMPLETE;
  }
}
