import { readdirSync } from "node:fs";
import { causeOf, compareText, type Problem } from "../../analysis/problem.js";
import { childPath } from "../paths.js";

export const MANIFEST = "Cargo.toml";

/** The outermost folders at or below the root that hold a manifest, sorted. Hidden folders and links are skipped. */
export function findProjects(root: string, problems: Problem[]): string[] {
  const projects: string[] = [];
  const pending = [root];
  for (let directory = pending.pop(); directory !== undefined; directory = pending.pop()) {
    try {
      const entries = readdirSync(directory, { withFileTypes: true });
      if (entries.some(({ name }) => name === MANIFEST)) {
        projects.push(directory);
        continue;
      }
      for (const entry of entries) {
        if (entry.isDirectory() && !entry.name.startsWith(".")) pending.push(childPath(directory, entry.name));
      }
    } catch (error) {
      problems.push({ path: directory, severity: "error", message: `cannot list this folder: ${causeOf(error)}` });
    }
  }
  return projects.sort(compareText);
}
