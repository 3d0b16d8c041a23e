/** Reads the two versions that `guard` compares. Their tokens are needed side by side, so this stays on one thread. */
import type { CargoPackage } from "../analysis/cargo-package.js";
import type { Inputs } from "../analysis/guard/comparison.js";
import type { VersionFile } from "../analysis/guard/version.js";
import { asContextProblem, causeOf, hasErrors, type Problem } from "../analysis/problem.js";
import { SourceFile, type Dialect } from "../syntax/source-file.js";
import { readText } from "../workspace/decode.js";
import { syntaxProblems } from "./source-task.js";

export interface Text {
  /** The path to show. */
  readonly label: string;
  /** Throws where it cannot be read. */
  readonly read: () => string;
}

/** One path of the new version, with what each version has there. */
export interface Slot {
  readonly path: string;
  readonly dialect: Dialect;
  readonly cargo: CargoPackage | undefined;
  readonly before: Text | undefined;
  readonly after: Text | undefined;
  readonly isContext: boolean;
}

export function onDisk(path: string): Text {
  return { label: path, read: () => readText(path).text };
}

/** A file that cannot be read in full in either version is left out of both, with an error. */
export function readVersions(slots: readonly Slot[]): { inputs: Inputs; problems: Problem[] } {
  const inputs: Record<keyof Inputs, VersionFile[]> = { before: [], after: [], context: [] };
  const problems: Problem[] = [];
  for (const { path, dialect, cargo, before, after, isContext } of slots) {
    const own: Problem[] = [];
    const open = (text: Text | undefined, twin?: SourceFile): SourceFile | undefined => {
      if (!text) return undefined;
      try {
        const content = text.read();
        if (content === twin?.text) return twin;
        const source = new SourceFile(text.label, content, dialect);
        for (const problem of syntaxProblems(source)) own.push(problem);
        return source;
      } catch (error) {
        own.push({ path: text.label, severity: "error", message: `cannot be read: ${causeOf(error)}` });
        return undefined;
      }
    };
    const now = open(after);
    const old = open(before, now);
    // What the outline skipped is compared with nothing, so in an edited file any complaint is an error.
    const found = own.map((problem): Problem =>
      isContext || old === now ? problem : { ...problem, severity: "error" },
    );
    for (const problem of isContext ? found.flatMap(asContextProblem) : found) problems.push(problem);
    if (hasErrors(found)) continue;
    if (now) inputs[isContext ? "context" : "after"].push({ path, source: now, cargo });
    if (old) inputs.before.push({ path, source: old, cargo });
  }
  return { inputs, problems };
}
